package org.rhythmdesk.detect.trace;

/** What the beat network reports for each beat. The order is that of its output channels, and so of model files. */
public enum BeatOutput {
    /** The candidate is a heartbeat, and not a P wave, a T wave or noise. */
    HEARTBEAT,
    VENTRICULAR,
    SUPRAVENTRICULAR,
    PACED,
    /** The beat falls in atrial fibrillation. */
    ATRIAL_FIBRILLATION,
    /** The beat falls in atrial flutter. */
    ATRIAL_FLUTTER
}
