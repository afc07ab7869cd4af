package org.rhythmdesk.rhythm.features;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.rhythmdesk.dsp.Butterworth;
import org.rhythmdesk.dsp.Gaps;
import org.rhythmdesk.dsp.MonitorBand;
import org.rhythmdesk.dsp.Peaks;
import org.rhythmdesk.dsp.Windows;
import org.rhythmdesk.recording.Beats;

/** What the beats of a stretch look like: how alike their QRS complexes are, and whether a P wave precedes them. */
final class BeatShapes {
    private static final double RATE_HZ = MonitorBand.RATE_HZ;
    private static final int QRS_REACH = 12;
    private static final int NEIGHBOURS = 5;
    private static final double USUAL_LIKENESS = 0.85;

    /** The samples before the R-peak in which a P wave is sought: near, and far for a long PR interval. */
    private static final int[][] P_WINDOWS = {{28, 8}, {42, 12}};

    private final Beats beats;
    private final float[][] shapes;
    private final double[] heights;
    private final double[] widths;
    private final double[] likeness;
    private final double[] repeat;
    private final double[] wholeRepeat;
    private final double[] hiss;
    private final double[] ripple;
    private final float[][][] atrial = new float[P_WINDOWS.length][][];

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
        hiss = new double[n];
        ripple = new double[n];
        for (int b = 0; b < n; b++) {
            float[] complex = cut(signal, at[b] - QRS_REACH, 2 * QRS_REACH + 1);
            shapes[b] = Windows.standardised(complex);
            wholes[b] = Windows.standardised(cut(signal, at[b] - 16, 60));
            heights[b] = Peaks.magnitude(complex, 0, complex.length);
            widths[b] = Math.abs(Windows.dot(complex, shapes[b])) / Math.sqrt(stepEnergy(complex, 0, complex.length));
            int from = (int) (b == 0 ? Math.max(0, at[b] - 50) : Math.max(at[b - 1] + 14, at[b] - 120));
            int to = (int) Math.min(signal.length, at[b] - 10);
            hiss[b] = to - from < 6 ? Double.NaN : Math.sqrt(bendEnergy(signal, from, to) / (to - from));
            ripple[b] =
                    to - from < 60 ? Double.NaN : Math.sqrt(stepEnergy(smooth, from + 40, to - 16) / (to - from - 56));
        }
        repeat = bestNeighbour(shapes);
        wholeRepeat = bestNeighbour(wholes);
        float[] usual = usualShape();
        likeness = IntStream.range(0, n)
                .mapToDouble(b -> Windows.dot(shapes[b], usual))
                .toArray();
        for (int w = 0; w < atrial.length; w++) {
            int[] window = P_WINDOWS[w];
            atrial[w] = Arrays.stream(at)
                    .mapToObj(peak -> detrended(cut(smooth, peak - window[0], window[0] - window[1])))
                    .toArray(float[][]::new);
        }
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
        Sample noise = Sample.of(from, to, b -> hiss[b]);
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
        row.put("hiss", noise.median() / height.median(), 1);
        row.put("hissHigh", noise.quantile(0.85) / height.median(), 1);
        row.put("ripple", Sample.of(from, to, b -> ripple[b]).median() / height.median(), 0);
        for (int w = 0; w < atrial.length; w++) {
            describePWaves(row, w, from, to, height.median());
        }
    }

    /** Only usual beats count, and of those the ones that come late enough for the T wave to have ended. */
    private void describePWaves(FeatureRow row, int window, int from, int to, double height) {
        double[] at = beats.seconds();
        double typical =
                Sample.of(Math.max(1, from), to, b -> at[b] - at[b - 1]).median();
        float[][] waves = IntStream.range(Math.max(1, from), to)
                .filter(b -> isUsual(b) && at[b] - at[b - 1] > Math.min(0.7, 0.9 * typical))
                .mapToObj(b -> atrial[window][b])
                .toArray(float[][]::new);
        float[] template = new float[P_WINDOWS[window][0] - P_WINDOWS[window][1]];
        for (int i = 0; waves.length > 0 && i < template.length; i++) {
            int sample = i;
            template[i] =
                    (float) Sample.of(0, waves.length, b -> waves[b][sample]).median();
        }
        double energy = Windows.dot(template, template);
        float[][] unit = Arrays.stream(waves).map(Windows::standardised).toArray(float[][]::new);
        Sample pairs = Sample.of(1, unit.length, b -> Windows.dot(unit[b], unit[b - 1]));
        double residual = Sample.of(
                        0,
                        waves.length,
                        b -> Windows.dot(waves[b], waves[b]) - 2 * Windows.dot(waves[b], template) + energy)
                .median();
        String name = window == 0 ? "p" : "farP";
        row.put(name + "Repeat", pairs.median(), 0);
        row.put(name + "RepeatMean", pairs.mean(), 0);
        row.put(name + "Clarity", waves.length < 3 ? 0 : Math.log1p(energy / (residual + 1e-9)), 0);
        row.put(name + "Size", Math.sqrt(energy / template.length) / height, 0);
        row.put(
                name + "Sharpness",
                bendEnergy(template, 0, template.length) / stepEnergy(template, 0, template.length),
                0);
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

    private static float[] cut(float[] signal, double from, int length) {
        int whole = (int) Math.floor(from);
        float part = (float) (from - whole);
        float[] around = Windows.cut(signal, whole, length + 1);
        float[] out = new float[length];
        for (int i = 0; i < length; i++) {
            out[i] = around[i] + part * (around[i + 1] - around[i]);
        }
        return out;
    }

    private static float[] detrended(float[] x) {
        double middle = (x.length - 1) / 2.0;
        double mean = 0;
        double moment = 0;
        double spread = 0;
        for (int i = 0; i < x.length; i++) {
            mean += x[i] / x.length;
            moment += (i - middle) * x[i];
            spread += (i - middle) * (i - middle);
        }
        for (int i = 0; i < x.length; i++) {
            x[i] -= (float) (mean + (i - middle) * moment / spread);
        }
        return x;
    }

    private static double stepEnergy(float[] x, int from, int to) {
        double energy = 0;
        for (int i = from + 1; i < to; i++) {
            energy += (x[i] - x[i - 1]) * (x[i] - x[i - 1]);
        }
        return energy;
    }

    private static double bendEnergy(float[] x, int from, int to) {
        double energy = 0;
        for (int i = from + 2; i < to; i++) {
            double bend = x[i] - 2 * x[i - 1] + x[i - 2];
            energy += bend * bend;
        }
        return energy;
    }
}
