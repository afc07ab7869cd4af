package org.rhythmdesk.detect.unet;

import java.util.BitSet;
import org.rhythmdesk.dsp.Sample;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.recording.Span;

/**
 * Lets the rhythm decide among doubtful candidates, by the best path through them: each beat earns by its confidence,
 * and each interval pays for straying from the usual one nearby. The payment is capped, so a confident beat always
 * stands however early it comes, and no beat is made up.
 *
 * @param evenConfidence at which a candidate earns nothing
 * @param rhythmWeight what an interval pays for each unit of its logarithm's distance from the usual one
 */
record RhythmChoice(double evenConfidence, double rhythmWeight) {
    static final RhythmChoice STANDARD = new RhythmChoice(0.19, 0.7);

    private static final double MOST_STRAYING = 0.7;
    private static final double CONFIDENT = 0.6;
    private static final double NEARBY_SECONDS = 15;

    Beats choose(Beats candidates) {
        int n = candidates.count();
        double[] at = candidates.seconds();
        float[] confidence = candidates.confidence();
        Beats likely = candidates.keeping(i -> confidence[i] >= 0.4);
        double[] best = new double[n + 1];
        int[] before = new int[n + 1];
        int lastConfident = -1;
        for (int i = 0; i <= n; i++) {
            // Between two confident beats in a row there is nothing to choose.
            boolean forced = lastConfident == i - 1 && (i == n || confidence[i] >= CONFIDENT);
            double usual = forced || i == n
                    ? Double.NaN
                    : Sample.of(likely.within(new Span(at[i] - NEARBY_SECONDS, at[i] + NEARBY_SECONDS))
                                    .intervalsSeconds())
                            .median();
            best[i] = Double.NEGATIVE_INFINITY;
            for (int j = lastConfident; j < i; j++) {
                double straying = j < 0 || Double.isNaN(usual)
                        ? 0
                        : Math.min(MOST_STRAYING, Math.abs(Math.log((at[i] - at[j]) / usual)));
                double score = (j < 0 ? 0 : best[j]) - rhythmWeight * straying;
                if (score > best[i]) {
                    best[i] = score;
                    before[i] = j;
                }
            }
            if (i < n) {
                best[i] += Math.log(confidence[i] / (1.05 - confidence[i]))
                        - Math.log(evenConfidence / (1.05 - evenConfidence));
                lastConfident = confidence[i] >= CONFIDENT ? i : lastConfident;
            }
        }
        BitSet chosen = new BitSet();
        for (int i = before[n]; i >= 0; i = before[i]) {
            chosen.set(i);
        }
        return candidates.keeping(chosen::get);
    }
}
