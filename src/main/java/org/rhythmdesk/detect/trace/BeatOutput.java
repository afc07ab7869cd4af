package org.rhythmdesk.detect.trace;

import java.util.List;

/** What the beat network reports for each beat. The order is that of its output channels, and model files name them. */
public enum BeatOutput {
    /** The candidate is a heartbeat, and not a P wave, a T wave or noise. */
    HEARTBEAT,
    VENTRICULAR,
    SUPRAVENTRICULAR,
    PACED,
    /** The beat falls in atrial fibrillation. */
    ATRIAL_FIBRILLATION,
    /** The beat falls in atrial flutter. */
    ATRIAL_FLUTTER,
    /** The beat falls in a junctional rhythm. */
    JUNCTIONAL,
    /** The beat falls in an ectopic atrial rhythm. */
    ECTOPIC_ATRIAL,
    /** The beat falls in a Wenckebach period. */
    WENCKEBACH,
    /** The beat falls in Mobitz II, 2:1 or high-grade block. */
    SECOND_DEGREE_BLOCK,
    /** The beat is an escape beat in complete block. */
    COMPLETE_BLOCK;

    /** The rhythms that are told by their P waves. */
    public static final List<BeatOutput> RARE_RHYTHMS =
            List.of(JUNCTIONAL, ECTOPIC_ATRIAL, WENCKEBACH, SECOND_DEGREE_BLOCK, COMPLETE_BLOCK);

    /** Every rhythm that is read around a beat. Never write to it. */
    public static final BeatOutput[] RHYTHMS = {
        ATRIAL_FIBRILLATION, ATRIAL_FLUTTER, JUNCTIONAL, ECTOPIC_ATRIAL, WENCKEBACH, SECOND_DEGREE_BLOCK, COMPLETE_BLOCK
    };

    /** Returns the trace network's output for the same thing. */
    public TraceOutput inTrace() {
        return this == HEARTBEAT ? TraceOutput.QRS : TraceOutput.valueOf(name());
    }
}
