package org.rhythmdesk.analysis;

import org.rhythmdesk.recording.Span;
import org.rhythmdesk.rhythm.Suggestion;

/**
 * Ten seconds of an episode, analysed.
 *
 * @param span its place in the recording; the last one can be shorter, or up to 15 s long
 * @param features the measurements that an atlas is trained on. Their number and meaning depend on the atlas.
 * @param suggestion the suggested label, with its evidence
 */
public record SubEpisode(Span span, float[] features, Suggestion suggestion) {}
