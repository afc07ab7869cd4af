package org.rhythmdesk.detect;

import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.recording.Lead;

/** Finds heartbeats. A detector is immutable and safe to share between threads. */
@FunctionalInterface
public interface BeatDetector {
    /** Takes a lead of any rate and length, with or without missing samples. */
    Beats detect(Lead lead);
}
