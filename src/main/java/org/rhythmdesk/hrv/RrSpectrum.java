package org.rhythmdesk.hrv;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;

/**
 * The Lomb-Scargle spectrum of the kept intervals, which needs no resampling and so invents nothing in a gap. A long
 * series is cut into parts of about five minutes, whose spectra are averaged.
 *
 * @param densityMs2PerHz element {@code i} is the band from {@code i} to {@code i + 1} times {@link #STEP_HZ}
 */
public record RrSpectrum(double[] densityMs2PerHz) {
    public static final double STEP_HZ = 0.001;

    private static final int BINS = 500;
    private static final double PART_SECONDS = 300;
    private static final int FEWEST_INTERVALS = 10;

    /** All NaN if there are too few intervals. */
    static RrSpectrum of(List<Interval> kept) {
        double[] density = new double[BINS];
        int used = 0;
        if (!kept.isEmpty()) {
            double start = kept.get(0).endSeconds();
            double length = kept.get(kept.size() - 1).endSeconds() - start + 1e-6;
            long parts = Math.max(1, Math.round(length / PART_SECONDS));
            for (List<Interval> part : kept.stream()
                    .collect(
                            Collectors.groupingBy(interval -> (int) ((interval.endSeconds() - start) / length * parts)))
                    .values()) {
                if (part.size() >= FEWEST_INTERVALS) {
                    add(part, density);
                    used += part.size();
                }
            }
        }
        for (int bin = 0; bin < BINS; bin++) {
            density[bin] /= used;
        }
        return new RrSpectrum(density);
    }

    public static double frequencyHz(int bin) {
        return (bin + 0.5) * STEP_HZ;
    }

    public double powerMs2(double fromHz, double toHz) {
        return STEP_HZ
                * Arrays.stream(densityMs2PerHz, (int) Math.round(fromHz / STEP_HZ), (int) Math.round(toHz / STEP_HZ))
                        .sum();
    }

    /** Adds a part's density times its count. The density integrates to the variance. */
    private static void add(List<Interval> part, double[] density) {
        int n = part.size();
        double meanMs =
                part.stream().mapToDouble(Interval::milliseconds).average().orElseThrow();
        double[][] sums = new double[BINS][4];
        for (Interval interval : part) {
            double value = interval.milliseconds() - meanMs;
            double turn =
                    2 * Math.PI * STEP_HZ * (interval.endSeconds() - part.get(0).endSeconds());
            double turnCos = Math.cos(turn);
            double turnSin = Math.sin(turn);
            double cos = Math.cos(turn / 2);
            double sin = Math.sin(turn / 2);
            for (double[] sum : sums) {
                sum[0] += value * cos;
                sum[1] += value * sin;
                sum[2] += cos * cos;
                sum[3] += cos * sin;
                double nextCos = cos * turnCos - sin * turnSin;
                sin = sin * turnCos + cos * turnSin;
                cos = nextCos;
            }
        }
        for (int bin = 0; bin < BINS; bin++) {
            double[] sum = sums[bin];
            double sines = n - sum[2];
            // The sum of squares that the best sinusoid explains: twice Lomb's power, without his time shift.
            double explained = (sines * sum[0] * sum[0] - 2 * sum[3] * sum[0] * sum[1] + sum[2] * sum[1] * sum[1])
                    / Math.max(1e-9, sum[2] * sines - sum[3] * sum[3]);
            density[bin] += n * explained * meanMs / 1000;
        }
    }
}
