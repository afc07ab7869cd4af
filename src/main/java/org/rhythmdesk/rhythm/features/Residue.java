package org.rhythmdesk.rhythm.features;

import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.rhythmdesk.dsp.Butterworth;
import org.rhythmdesk.dsp.MonitorBand;
import org.rhythmdesk.dsp.Sample;
import org.rhythmdesk.dsp.Windows;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.recording.Span;

/** What is left of the signal once the median beat is taken from each beat: noise, and the small waves of AF. */
final class Residue {
    private static final int SECOND = (int) MonitorBand.RATE_HZ;
    private static final int BEFORE = 38;
    private static final int AFTER = 58;
    private static final int QRS_REACH = 8;
    private static final double CERTAIN = 0.7;
    private static final Butterworth SLOW = Butterworth.lowPass(2, SECOND, 3.5);
    private static final Butterworth NOT_QUICK = Butterworth.lowPass(2, SECOND, 10);

    private final double[] whole;
    private final double[] slow;
    private final double[] atrial;
    private final double[] quick;
    private final float[] atrialBand;

    /** The signal is in the monitor's band and in beat heights. */
    Residue(float[] signal, Beats beats, IntPredicate usual) {
        float[] left = withoutBeats(signal, beats, usual);
        float[] low = SLOW.zeroPhase(left);
        float[] middle = NOT_QUICK.zeroPhase(left);
        atrialBand = difference(middle, low);
        whole = sizePerSecond(left);
        slow = sizePerSecond(low);
        atrial = sizePerSecond(atrialBand);
        quick = sizePerSecond(difference(left, middle));
    }

    void describe(FeatureRow row, Span span) {
        int from = (int) Math.min(whole.length - 1, Math.round(span.startSeconds()));
        int to = (int) Math.max(from + 1, Math.min(whole.length, Math.round(span.endSeconds())));
        Sample sizes = Sample.of(from, to, s -> whole[s]);
        Sample waves = Sample.of(from, to, s -> atrial[s]);
        row.put("residueLow", sizes.quantile(0.15), 0);
        row.put("residue", sizes.median(), 0);
        row.put("residueHigh", sizes.quantile(0.85), 0);
        row.put("quietShare", sizes.shareBelow(0.08), 0);
        row.put("fWavesLow", waves.quantile(0.15), 0);
        row.put("fWaves", waves.median(), 0);
        row.put("fWavesToSlow", Sample.of(from, to, s -> atrial[s] / slow[s]).median(), 0);
        row.put("fWavesToQuick", Sample.of(from, to, s -> atrial[s] / quick[s]).median(), 0);
        row.put("fWavesPeriodic", periodicity(from, to), 0);
    }

    /** The best correlation with itself at the lag of 4 to 9 waves a second, each second counting alike. */
    private double periodicity(int from, int to) {
        double best = 0;
        for (int lag = 14; lag <= 32; lag += 2) {
            double sum = 0;
            for (int s = from; s < to; s++) {
                float product = 0;
                for (int i = s * SECOND + lag; i < Math.min(atrialBand.length, (s + 1) * SECOND); i += 2) {
                    product += atrialBand[i] * atrialBand[i - lag];
                }
                sum += product / (atrial[s] * atrial[s] * (SECOND - lag) / 2 + 1e-9);
            }
            best = Math.max(best, sum / (to - from));
        }
        return best;
    }

    /** A certain beat of another shape is no noise, and is blanked; so is each QRS complex, which never cancels exactly. */
    private static float[] withoutBeats(float[] signal, Beats beats, IntPredicate usual) {
        double[] at =
                Arrays.stream(beats.seconds()).map(seconds -> seconds * SECOND).toArray();
        float[] template = Stretches.median(
                IntStream.range(0, at.length)
                        .filter(usual)
                        .mapToObj(b -> {
                            float[] beat = Stretches.cut(signal, at[b] - BEFORE, BEFORE + AFTER);
                            Arrays.fill(beat, 0, (int) (BEFORE - reachBack(at, b)), Float.NaN);
                            Arrays.fill(beat, (int) (BEFORE + reachOn(at, b)), beat.length, Float.NaN);
                            return beat;
                        })
                        .toArray(float[][]::new),
                BEFORE + AFTER);
        float[] left = signal.clone();
        for (int b = 0; b < at.length; b++) {
            boolean known = usual.test(b);
            if (known || beats.confidence()[b] > CERTAIN) {
                int from = (int) Math.max(0, Math.ceil(at[b] - reachBack(at, b)));
                int to = (int) Math.min(left.length, Math.ceil(at[b] + reachOn(at, b)));
                float[] expected = Stretches.cut(template, BEFORE + from - at[b], Math.max(0, to - from));
                for (int i = from; i < to; i++) {
                    double away = known ? Math.abs(i - at[b]) : at[b] - i;
                    left[i] = (float)
                            ((left[i] - expected[i - from]) * Math.max(0, Math.min(1, (away - QRS_REACH + 3) / 4)));
                }
            }
        }
        return left;
    }

    private static double reachBack(double[] at, int beat) {
        return beat == 0 ? BEFORE : Math.min(BEFORE, 0.35 * (at[beat] - at[beat - 1]));
    }

    private static double reachOn(double[] at, int beat) {
        return beat + 1 == at.length
                ? AFTER - 1
                : Math.min(AFTER - 1, at[beat + 1] - at[beat] - reachBack(at, beat + 1));
    }

    private static float[] difference(float[] first, float[] second) {
        float[] difference = new float[first.length];
        for (int i = 0; i < difference.length; i++) {
            difference[i] = first[i] - second[i];
        }
        return difference;
    }

    private static double[] sizePerSecond(float[] signal) {
        return IntStream.range(0, Math.max(1, signal.length / SECOND))
                .mapToObj(s -> Windows.cut(signal, s * SECOND, SECOND))
                .mapToDouble(second -> Math.sqrt(Windows.dot(second, second) / SECOND))
                .toArray();
    }
}
