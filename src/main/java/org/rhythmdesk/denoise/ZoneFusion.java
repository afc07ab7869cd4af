package org.rhythmdesk.denoise;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.rhythmdesk.dsp.Quantiles;

/**
 * Takes out of a stretch what its beats have in common: first each QRS, then each P, then each T, each from the
 * remainder that the earlier ones leave. The signals have noise of variance 1.
 *
 * <p>A zone is fused only with the same zone of beats of the same kind and timing, and only if a likelihood-ratio test
 * favours that over smoothing it alone. So a beat in AF borrows no P wave, and a pause no part of a next beat.
 */
final class ZoneFusion {
    private static final int FEWEST_ALIKE = 3;
    private static final double ON_TIME_SHARE = 0.18;
    private static final double IRREGULAR_SHARE = 0.1;
    private static final int NEIGHBOURS = 4;
    /** The log-likelihood ratio by which a beat alone can show that it lacks its group's wave. */
    private static final double ABSENT_LOG_RATIO = -2;
    /** The level and slope of a zone, in each lead, are baseline and no wave. */
    private static final int BASELINE_COSINES = 2;

    private enum Timing {
        ON_TIME,
        EARLY,
        LATE,
        IRREGULAR
    }

    private final float[][] rest;
    private final double rateHz;
    private final int[] peaks;
    private final int[] kinds;
    private final float[] errorVariance;
    private final BeatFusion[] outcomes;
    private final float[] priorShape;
    private final float[] priorVariation;
    private final int priorPeak;

    /** @param rest the signals, from which the fused shapes are then subtracted */
    ZoneFusion(float[][] rest, float[][] smoothed, double rateHz, int[] detected) {
        this.rest = rest;
        this.rateHz = rateHz;
        BeatKinds sorted = BeatKinds.of(rest, rateHz, detected);
        peaks = sorted.peaks();
        kinds = sorted.kinds();
        errorVariance = new float[rest[0].length];
        outcomes = Arrays.stream(detected)
                .mapToObj(peak -> new BeatFusion(peak / rateHz, 0, 1, Double.NaN))
                .toArray(BeatFusion[]::new);
        priorPeak = (int) Math.ceil(0.4 * rateHz) + 2;
        priorShape = new float[priorPeak + (int) Math.ceil(0.6 * rateHz) + 2];
        priorVariation = new float[priorShape.length];
        if (peaks.length < 2) {
            return;
        }
        double[] intervals = IntStream.range(1, peaks.length)
                .mapToDouble(b -> (detected[b] - detected[b - 1]) / rateHz)
                .toArray();
        double usual = Quantiles.median(intervals);
        // Wide enough in frequency for a pacing spike.
        var qrs = new Zone(-0.11, 0.13, 150, 0.04, rateHz);
        fuse(qrs, beat -> Timing.ON_TIME, true);
        for (int beat = 0; beat < peaks.length; beat++) {
            // A QRS that is left in the signal would distort its neighbours' P and T zones.
            for (int lead = 0;
                    lead < rest.length && outcomes[beat].kind() == 0 && qrs.fits(peaks[beat], rest[0].length);
                    lead++) {
                int from = peaks[beat] + qrs.offset();
                qrs.add(Arrays.copyOfRange(smoothed[lead], from, from + qrs.length()), -1, rest[lead], peaks[beat]);
            }
        }
        fuse(
                new Zone(-Math.max(0.15, Math.min(0.38, 0.45 * usual)), -0.03, 25, 0.04, rateHz),
                beat -> timing(intervals, beat - 1),
                false);
        fuse(
                new Zone(0.05, Math.max(0.2, Math.min(0.58, 0.68 * usual)), 20, 0.04, rateHz),
                beat -> timing(intervals, beat),
                false);
    }

    private void fuse(Zone zone, IntFunction<Timing> timing, boolean reported) {
        List<List<Integer>> groups = IntStream.range(0, peaks.length)
                .filter(beat -> kinds[beat] > 0 && zone.fits(peaks[beat], rest[0].length))
                .boxed()
                .collect(Collectors.groupingBy(
                        beat -> kinds[beat] * Timing.values().length
                                + timing.apply(beat).ordinal(),
                        TreeMap::new,
                        Collectors.toList()))
                .values()
                .stream()
                .filter(group -> group.size() >= FEWEST_ALIKE)
                .sorted(Comparator.comparingInt(group -> -group.size()))
                .toList();
        for (int g = 0; g < groups.size(); g++) {
            List<Integer> group = groups.get(g);
            List<double[]> shapes =
                    group.stream().map(beat -> zone.describe(rest, peaks[beat])).toList();
            var model = new ShapeModel(shapes);
            boolean[] present = wavePresent(shapes, model.mean());
            float[] variance = new float[zone.length()];
            Arrays.fill(variance, (float) (model.freedom() / zone.length() / rest.length));
            for (int i = 0; i < group.size(); i++) {
                int beat = group.get(i);
                double[] fused = model.fuse(shapes.get(i));
                for (int lead = 0; lead < rest.length && present[i]; lead++) {
                    zone.add(zone.shape(fused, lead), -1, rest[lead], peaks[beat]);
                }
                zone.add(variance, present[i] ? 1 : 0, errorVariance, peaks[beat]);
                if (reported) {
                    double[] left = IntraBeatSmoother.minus(shapes.get(i), fused);
                    outcomes[beat] = new BeatFusion(
                            outcomes[beat].seconds(),
                            present[i] ? kinds[beat] : 0,
                            present[i] ? model.freedom() / left.length : 1,
                            ShapeModel.dot(left, left, 0) / Math.max(1, left.length - model.freedom()));
                }
            }
            if (g == 0) {
                zone.add(zone.shape(model.mean(), 0), 1, priorShape, priorPeak);
                zone.add(model.variation(zone), 1, priorVariation, priorPeak);
            }
        }
    }

    /** The test of "this beat has the group's wave" against "it has none". Where one beat cannot tell, its neighbours help. */
    private boolean[] wavePresent(List<double[]> shapes, double[] mean) {
        int from = BASELINE_COSINES * rest.length;
        double energy = ShapeModel.dot(mean, mean, from);
        double[] logRatio = shapes.stream()
                .mapToDouble(shape -> ShapeModel.dot(shape, mean, from) - energy / 2)
                .toArray();
        boolean[] present = new boolean[logRatio.length];
        for (int i = 0; i < present.length; i++) {
            double around = Arrays.stream(logRatio, Math.max(0, i - 2), Math.min(present.length, i + 3))
                    .sum();
            present[i] = logRatio[i] > ABSENT_LOG_RATIO && Math.max(logRatio[i], around) > 0;
        }
        return present;
    }

    private static Timing timing(double[] intervals, int index) {
        if (index < 0 || index >= intervals.length) {
            return Timing.LATE;
        }
        double[] near = Arrays.copyOfRange(
                intervals, Math.max(0, index - NEIGHBOURS), Math.min(intervals.length, index + NEIGHBOURS + 1));
        double[] steps = IntStream.range(1, near.length)
                .mapToDouble(i -> Math.abs(near[i] - near[i - 1]))
                .sorted()
                .toArray();
        Arrays.sort(near);
        double usual = near[near.length / 2];
        double departure = intervals[index] / usual - 1;
        if (steps.length > 0 && steps[steps.length / 2] > IRREGULAR_SHARE * usual) {
            return Timing.IRREGULAR;
        }
        return departure > ON_TIME_SHARE ? Timing.LATE : departure < -ON_TIME_SHARE ? Timing.EARLY : Timing.ON_TIME;
    }

    float[] errorVariance() {
        return errorVariance;
    }

    List<BeatFusion> outcomes() {
        return List.of(outcomes);
    }

    /** @param noise the first lead's, in millivolts */
    BeatPrior prior(double noise) {
        float[] shape = new float[priorShape.length];
        float[] variation = new float[shape.length];
        for (int i = 0; i < shape.length; i++) {
            shape[i] = (float) (noise * priorShape[i]);
            variation[i] = (float) (noise * priorVariation[i]);
        }
        return peaks.length < 2 ? BeatPrior.NONE : new BeatPrior(-priorPeak / rateHz, shape, variation);
    }
}
