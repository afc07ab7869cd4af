package org.rhythmdesk.detect.trace;

/** What the trace network reports for each frame. The order is that of its output channels, and so of model files. */
public enum TraceOutput {
    /** Peaks at the mark of each QRS complex. */
    QRS,
    /** Peaks at each P wave, conducted or not. */
    P_WAVE,
    /** High from the onset of a QRS complex to its end. */
    INSIDE_QRS,
    /** High from the onset of a P wave to its end. */
    INSIDE_P_WAVE,
    /** High at a beat that looks ventricular. It has no meaning between beats, and nor have the next two. */
    VENTRICULAR,
    /** High at a beat that looks like a supraventricular ectopic beat. */
    SUPRAVENTRICULAR,
    /** High at a paced beat. */
    PACED,
    /** High during ventricular fibrillation or ventricular flutter. */
    VENTRICULAR_FIBRILLATION,
    /** High during atrial fibrillation. */
    ATRIAL_FIBRILLATION,
    /** High during atrial flutter. */
    ATRIAL_FLUTTER,
    /** High where noise hides the rhythm. */
    UNREADABLE,
    /** High where the amplifier is saturated or recovering, so that the trace holds no ECG. */
    LOST
}
