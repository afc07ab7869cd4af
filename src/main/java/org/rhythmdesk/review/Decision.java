package org.rhythmdesk.review;

import java.time.Instant;
import org.rhythmdesk.recording.Label;

/**
 * One reviewer's label for one sub-episode.
 *
 * @param settles whether it was made to end a conflict, and so outranks the decisions before it
 * @param revision orders decisions reliably, even if the reviewers' clocks differ
 */
public record Decision(
        Label label, Origin origin, String reviewer, Instant decidedAt, boolean settles, long revision) {}
