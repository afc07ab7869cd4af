package org.rhythmdesk.detect.unet;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.rhythmdesk.dsp.MonitorBand;
import org.rhythmdesk.dsp.Peaks;
import org.rhythmdesk.dsp.Quantiles;
import org.rhythmdesk.dsp.Windows;
import org.rhythmdesk.io.source.Range;
import org.rhythmdesk.recording.Beats;

/** Measures the waves at and around candidate beats, in a signal in the monitor's band. */
record Waves(float[] band) {
    private static final int QRS_REACH = 12;
    private static final int T_FROM = 18;
    private static final int T_SAMPLES = 46;
    private static final int P_FROM = -42;
    private static final int P_SAMPLES = 35;
    private static final int P_REACH = 9;
    private static final int P_SLACK = 5;

    /** How one wave compares with another: their correlation, and its size as a multiple of the other's. */
    record Match(double likeness, double size) {
        static Match of(float[] wave, float[] other) {
            return new Match(
                    Windows.dot(Windows.standardised(wave), Windows.standardised(other)),
                    Range.of(wave).width() / Range.of(other).width());
        }
    }

    double height(double seconds) {
        return Range.of(Windows.cut(band, index(seconds) - QRS_REACH, 2 * QRS_REACH + 1))
                .width();
    }

    /** The median of the steepest step in each, as a share of its height. */
    double steepness(Beats beats) {
        return Quantiles.median(Arrays.stream(beats.seconds())
                .map(seconds -> Peaks.magnitude(steps(seconds), 0, 2 * QRS_REACH + 1) / height(seconds))
                .toArray());
    }

    /** The swing of the mean beat where its T wave would be. */
    double tWave(Beats beats) {
        return Range.of(mean(beats, T_FROM, T_SAMPLES)).width();
    }

    /** With the most alike of some complexes. */
    double qrsLikeness(double seconds, Beats others) {
        float[] shape = Windows.standardised(steps(seconds));
        return Arrays.stream(others.seconds())
                .map(other -> Windows.dot(shape, Windows.standardised(steps(other))))
                .max()
                .orElse(0);
    }

    /** What follows a candidate, against the T wave of some beats. */
    Match asTWave(double seconds, Beats others) {
        return Match.of(Windows.levelled(band, index(seconds) + T_FROM, T_SAMPLES), mean(others, T_FROM, T_SAMPLES));
    }

    /** A candidate, against the P wave of some beats. */
    Match asPWave(double seconds, Beats others) {
        float[] before = mean(others, P_FROM, P_SAMPLES);
        int peak = IntStream.range(0, before.length)
                .reduce(0, (best, i) -> Math.abs(before[i]) > Math.abs(before[best]) ? i : best);
        float[] pWave = Windows.cut(before, peak - P_REACH, 2 * P_REACH + 1);
        return IntStream.rangeClosed(-P_SLACK, P_SLACK)
                .mapToObj(lag -> Match.of(Windows.cut(band, index(seconds) + lag - P_REACH, pWave.length), pWave))
                .reduce((best, match) -> match.likeness > best.likeness ? match : best)
                .orElseThrow();
    }

    private float[] mean(Beats beats, int from, int length) {
        float[] mean = new float[length];
        for (double seconds : beats.seconds()) {
            float[] wave = Windows.levelled(band, index(seconds) + from, length);
            for (int i = 0; i < length; i++) {
                mean[i] += wave[i] / beats.count();
            }
        }
        return mean;
    }

    /** The steps from sample to sample, in which a sharp complex and a smooth wave differ most. */
    private float[] steps(double seconds) {
        float[] around = Windows.cut(band, index(seconds) - QRS_REACH, 2 * QRS_REACH + 2);
        float[] steps = new float[around.length - 1];
        for (int i = 0; i < steps.length; i++) {
            steps[i] = around[i + 1] - around[i];
        }
        return steps;
    }

    private static int index(double seconds) {
        return (int) Math.round(seconds * MonitorBand.RATE_HZ);
    }
}
