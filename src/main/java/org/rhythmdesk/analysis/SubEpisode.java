package org.rhythmdesk.analysis;

import org.rhythmdesk.recording.Span;
import org.rhythmdesk.rhythm.Suggestion;

/**
 * Ten seconds of an episode, analysed.
 *
 * @param features as computed from the signal, before any learned projection; what an atlas is trained on
 */
public record SubEpisode(Span span, float[] features, Suggestion suggestion) {}
