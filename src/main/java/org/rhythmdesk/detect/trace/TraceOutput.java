package org.rhythmdesk.detect.trace;

/** What the trace network reports for each frame. The order is that of its output channels, and model files name them. */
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
    LOST,
    /** High during a junctional rhythm. */
    JUNCTIONAL,
    /** High while an ectopic atrial focus leads at under 100 bpm. */
    ECTOPIC_ATRIAL,
    /** High during second-degree block in which the PR interval grows before a beat is dropped. */
    WENCKEBACH,
    /** High during Mobitz II, 2:1 or high-grade block. */
    SECOND_DEGREE_BLOCK,
    /** High while no P wave is conducted and an escape rhythm leads. */
    COMPLETE_BLOCK
}
