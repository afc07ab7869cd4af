package org.rhythmdesk.rhythm.features;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.rhythmdesk.dsp.Butterworth;
import org.rhythmdesk.dsp.Gaps;
import org.rhythmdesk.dsp.MonitorBand;
import org.rhythmdesk.dsp.Peaks;
import org.rhythmdesk.dsp.Sample;
import org.rhythmdesk.dsp.Windows;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.rhythm.measure.Measurement;

/** What the beats of a stretch look like: how alike their QRS complexes are, and whether a P wave precedes them. */
final class BeatShapes {
    private static final double RATE_HZ = MonitorBand.RATE_HZ;
    private static final int QRS_REACH = 12;
    private static final int NEIGHBOURS = 5;
    private static final int RUN_BEATS = 8;
    private static final double USUAL_LIKENESS = 0.85;

    private final Beats beats;
    private final float[][] shapes;
    private final double[] heights;
    private final double[] widths;
    private final double[] likeness;
    private final double[] repeat;
    private final double[] wholeRepeat;
    private final double[] noiseRms;
    private final double[] ripple;
    private final List<PWaves> atrial;

    /** The signal is in the monitor's band and in beat heights; the beats count time from its start. */
    BeatShapes(float[] signal, Beats beats) {
        this.beats = beats;
        int n = beats.count();
        double[] at =
                Arrays.stream(beats.seconds()).map(seconds -> seconds * RATE_HZ).toArray();
        float[] smooth = Butterworth.lowPass(2, RATE_HZ, 14).zeroPhase(withoutComplexes(signal, at));
        shapes = new float[n][];
        float[][] wholes = new float[n][];
        heights = new double[n];
        widths = new double[n];
        noiseRms = new double[n];
        ripple = new double[n];
        for (int b = 0; b < n; b++) {
            float[] complex = Stretches.cut(signal, at[b] - QRS_REACH, 2 * QRS_REACH + 1);
            shapes[b] = Windows.standardised(complex);
            wholes[b] = Windows.standardised(Stretches.cut(signal, at[b] - 16, 60));
            heights[b] = Peaks.magnitude(complex, 0, complex.length);
            widths[b] = Math.abs(Windows.dot(complex, shapes[b]))
                    / Math.sqrt(Stretches.stepEnergy(complex, 0, complex.length));
            int from = (int) (b == 0 ? Math.max(0, at[b] - 50) : Math.max(at[b - 1] + 14, at[b] - 120));
            int to = (int) Math.min(signal.length, at[b] - 10);
            noiseRms[b] = to - from < 6 ? Double.NaN : Math.sqrt(Stretches.bendEnergy(signal, from, to) / (to - from));
            ripple[b] = to - from < 60
                    ? Double.NaN
                    : Math.sqrt(Stretches.stepEnergy(smooth, from + 40, to - 16) / (to - from - 56));
        }
        repeat = bestNeighbour(shapes);
        wholeRepeat = bestNeighbour(wholes);
        float[] usual = usualShape();
        likeness = IntStream.range(0, n)
                .mapToDouble(b -> Windows.dot(shapes[b], usual))
                .toArray();
        // Near the R-peak, and far from it for a long PR interval.
        atrial = List.of(
                new PWaves("p", 28, 8, smooth, beats, this::isUsual),
                new PWaves("farP", 42, 12, smooth, beats, this::isUsual));
    }

    /** Whether a beat is surely one, and has the commonest shape. */
    boolean isUsual(int beat) {
        return likeness[beat] > USUAL_LIKENESS && beats.confidence()[beat] > 0.55;
    }

    void describe(FeatureRow row, int from, int to) {
        Sample confidence = Sample.of(from, to, b -> beats.confidence()[b]);
        Sample alike = Sample.of(from, to, b -> likeness[b]);
        Sample repeated = Sample.of(from, to, b -> repeat[b]);
        Sample height = Sample.of(from, to, b -> heights[b]);
        Sample noise = Sample.of(from, to, b -> noiseRms[b]);
        row.put("confidence", confidence.median(), 0);
        row.put("confidenceLow", confidence.quantile(0.15), 0);
        row.put("qrsLikeness", alike.median(), 0);
        row.put("qrsLikenessLow", alike.quantile(0.2), 0);
        row.put("qrsRepeat", repeated.median(), 0);
        row.put("qrsRepeatLow", repeated.quantile(0.2), 0);
        row.put("beatRepeat", Sample.of(from, to, b -> wholeRepeat[b]).quantile(0.35), 0);
        row.put("qrsWidth", Sample.of(from, to, b -> widths[b]).median(), 0);
        row.put("height", height.median(), 0);
        row.put("heightSpread", (height.quantile(0.85) - height.quantile(0.15)) / height.median(), 0);
        row.put("noiseRms", noise.median() / height.median(), 1);
        row.put("noiseRmsHigh", noise.quantile(0.85) / height.median(), 1);
        row.put("ripple", Sample.of(from, to, b -> ripple[b]).median() / height.median(), 0);
        row.put("confidenceHigh", confidence.quantile(0.8), 0);
        row.put("usualBeats", Sample.of(from, to, b -> isUsual(b) ? 1 : 0).mean(), 0);
        row.put("noiseRmsLow", noise.quantile(0.15) / height.median(), 1);
        row.put("clearestRun", clearestRun(from, to), 0);
        atrial.forEach(waves -> waves.describe(row.about(Measurement.P_WAVES), from, to, height.median()));
    }

    /** How sure and alike the best eight beats in a row are: a rhythm can be read from those alone. */
    private double clearestRun(int from, int to) {
        int run = Math.min(RUN_BEATS, to - from);
        return Sample.of(
                        from,
                        to - run + 1,
                        first -> Sample.of(first, first + run, b -> beats.confidence()[b] * wholeRepeat[b])
                                .mean())
                .quantile(1);
    }

    /** The complex that most others resemble. */
    private float[] usualShape() {
        float[] best = new float[2 * QRS_REACH + 1];
        double bestSupport = -1;
        for (int candidate = 0; candidate < shapes.length; candidate += 1 + shapes.length / 25) {
            double support = 0;
            for (float[] other : shapes) {
                support += Math.max(0, Windows.dot(shapes[candidate], other) - 0.7);
            }
            if (support > bestSupport) {
                bestSupport = support;
                best = shapes[candidate];
            }
        }
        return best;
    }

    private static double[] bestNeighbour(float[][] shapes) {
        double[] best = new double[shapes.length];
        for (int b = 0; b < shapes.length; b++) {
            for (int other = b + 1; other <= Math.min(shapes.length - 1, b + NEIGHBOURS); other++) {
                double correlation = Windows.dot(shapes[b], shapes[other]);
                best[b] = Math.max(best[b], correlation);
                best[other] = Math.max(best[other], correlation);
            }
        }
        return best;
    }

    /** Bridges each QRS complex, so that smoothing cannot smear it into the P wave's place. */
    private static float[] withoutComplexes(float[] signal, double[] peaks) {
        float[] out = signal.clone();
        for (double peak : peaks) {
            Arrays.fill(
                    out,
                    (int) Math.max(0, Math.min(out.length, peak - 7)),
                    (int) Math.min(out.length, peak + 11),
                    Float.NaN);
        }
        return Gaps.bridged(out);
    }
}
