package org.rhythmdesk.rhythm.measure;

/** What a group of features measures. The evidence for a suggestion is given in these terms. */
public enum Measurement {
    RATE,
    /** The longest stretch without a beat. */
    GAP,
    IRREGULARITY,
    P_WAVES,
    /** Whether the networks read atrial fibrillation or flutter. */
    ATRIAL_RHYTHM,
    ECTOPY,
    /** Whether the networks read ventricular fibrillation. */
    VENTRICULAR_WAVES,
    QUALITY,
    /** The rate, irregularity and P waves before and after the sub-episode. */
    RHYTHM_AROUND,
    /** The signal's quality before and after the sub-episode. */
    QUALITY_AROUND
}
