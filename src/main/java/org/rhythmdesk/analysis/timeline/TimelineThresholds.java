package org.rhythmdesk.analysis.timeline;

/**
 * The thresholds by which rhythms are read. The probabilities were fixed on {@code more/patch} and on the held-out training
 * patients; the counts and durations are the field's usual definitions.
 *
 * @param atrial for AF and flutter together
 * @param block for the three kinds of AV block together
 * @param noise for the trace network's reading that the rhythm is hidden
 * @param fibrillation for its reading of ventricular fibrillation
 * @param leastNoiseSeconds shorter noise is shaded, but does not interrupt a rhythm
 * @param leastFibrillationSeconds a shorter burst of fibrillation waves is named a ventricular run
 * @param leastSwing a baseline that swings by less than this share of the usual beat is asystole, not fibrillation
 * @param leastRepetition waves that correlate this well with themselves one cycle later are monomorphic
 * @param lastingAfSeconds AF counts toward a burden from this length on
 * @param lastingAfAtEdgeSeconds the same where the recording starts or ends in it
 * @param bridgedSeconds an interruption does not end AF if it shows another atrial rhythm for less than this
 */
record TimelineThresholds(
        Level atrial,
        Level block,
        Level junctional,
        Level ectopicAtrial,
        Level noise,
        Level fibrillation,
        double leastNoiseSeconds,
        double leastFibrillationSeconds,
        double leastSwing,
        double leastRepetition,
        double lastingAfSeconds,
        double lastingAfAtEdgeSeconds,
        double bridgedSeconds) {
    /**
     * A stretch lasts while a probability stays above one level, and counts if that reaches another.
     *
     * @param fewest the least number of beats in it; it does not apply to what is read between beats
     */
    record Level(double staysAbove, double reaches, int fewest) {}

    static final TimelineThresholds STANDARD = new TimelineThresholds(
            new Level(0.2, 0.45, 6),
            new Level(0.25, 0.5, 2),
            new Level(0.2, 0.4, 3),
            new Level(0.2, 0.38, 3),
            new Level(0.2, 0.4, 0),
            new Level(0.3, 0.7, 0),
            1.25,
            2.5,
            0.09,
            0.95,
            30,
            10,
            5);
}
