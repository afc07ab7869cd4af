package org.rhythmdesk.rhythm.features;

import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.rhythmdesk.dsp.MonitorBand;
import org.rhythmdesk.dsp.Sample;
import org.rhythmdesk.dsp.Windows;
import org.rhythmdesk.recording.Beats;

/** Whether the same small wave comes before each beat, as it does in sinus rhythm and does not in AF. */
final class PWaves {
    private final String name;
    private final double[] at;
    private final IntPredicate usual;
    private final int length;
    private final float[][] waves;
    private final float[][] shapes;
    private final double[] likeness;

    /**
     * Looks between so many samples before each R-peak.
     *
     * @param smooth the signal without its QRS complexes
     */
    PWaves(String name, int farthest, int nearest, float[] smooth, Beats beats, IntPredicate usual) {
        this.name = name;
        this.usual = usual;
        at = beats.seconds();
        length = farthest - nearest;
        waves = Arrays.stream(at)
                .mapToObj(peak -> detrended(Stretches.cut(smooth, peak * MonitorBand.RATE_HZ - farthest, length)))
                .toArray(float[][]::new);
        shapes = Arrays.stream(waves).map(Windows::standardised).toArray(float[][]::new);
        float[] commonest = Windows.standardised(template(clear(0, at.length)));
        likeness = Arrays.stream(shapes)
                .mapToDouble(shape -> Windows.dot(shape, commonest))
                .toArray();
    }

    void describe(FeatureRow row, int from, int to, double height) {
        int[] clear = clear(from, to);
        float[] template = template(clear);
        double energy = Windows.dot(template, template);
        Sample pairs = Sample.of(1, clear.length, i -> Windows.dot(shapes[clear[i]], shapes[clear[i - 1]]));
        double residual = Sample.of(0, clear.length, i -> {
                    float[] wave = waves[clear[i]];
                    return Windows.dot(wave, wave) - 2 * Windows.dot(wave, template) + energy;
                })
                .median();
        row.put(name + "Repeat", pairs.median(), 0);
        row.put(name + "RepeatMean", pairs.mean(), 0);
        row.put(name + "Clarity", clear.length < 3 ? 0 : Math.log1p(energy / (residual + 1e-9)), 0);
        row.put(name + "Size", Math.sqrt(energy / length) / height, 0);
        row.put(
                name + "Sharpness",
                Stretches.bendEnergy(template, 0, length) / Stretches.stepEnergy(template, 0, length),
                0);
        row.put(
                name + "Likeness",
                Sample.of(0, clear.length, i -> likeness[clear[i]]).quantile(0.4),
                0);
        row.put(name + "Halves", Windows.dot(half(clear, 0), half(clear, 1)), 0);
        row.put(name + "Turns", Stretches.stepEnergy(template, 0, length) / energy, 0);
    }

    /** The usual beats that come late enough for the T wave before them to have ended. */
    private int[] clear(int from, int to) {
        double typical =
                Sample.of(Math.max(1, from), to, b -> at[b] - at[b - 1]).median();
        return IntStream.range(Math.max(1, from), to)
                .filter(b -> usual.test(b) && at[b] - at[b - 1] > Math.min(0.7, 0.9 * typical))
                .toArray();
    }

    private float[] template(int[] beats) {
        return Stretches.median(Arrays.stream(beats).mapToObj(b -> waves[b]).toArray(float[][]::new), length);
    }

    /** The mean shape of every other beat. Noise averages out of it, so two halves agree where single beats do not. */
    private float[] half(int[] beats, int first) {
        float[] sum = new float[length];
        for (int b = first; b < beats.length; b += 2) {
            for (int i = 0; i < length; i++) {
                sum[i] += shapes[beats[b]][i];
            }
        }
        return Windows.standardised(sum);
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
}
