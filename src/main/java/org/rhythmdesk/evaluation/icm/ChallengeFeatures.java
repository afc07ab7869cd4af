package org.rhythmdesk.evaluation.icm;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.descriptive.DescriptiveStatistics;
import org.rhythmdesk.detect.vote.Vote;
import org.rhythmdesk.dsp.Butterworth;
import org.rhythmdesk.dsp.MonitorBand;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.scoring.BeatScore;

/**
 * Features from the families that Andreotti et al. used in the 2017 challenge: variability of the intervals, signal quality
 * and the shape of the mean beat. Their 169 also include summaries over a whole recording, and spectra of its intervals,
 * which 10 s cannot give.
 */
final class ChallengeFeatures {
    private static final double RATE_HZ = MonitorBand.RATE_HZ;
    private static final double[] BAND_EDGES_HZ = {0.5, 2, 5, 10, 15, 25, 40};
    private static final int BEFORE_SAMPLES = 32;
    private static final int BEAT_SAMPLES = 88;

    /** Where the P wave, the PR segment, the QRS complex, the ST segment and the T wave start in the mean beat. */
    private static final int[] WAVE_EDGES = {0, 20, 25, 40, 50, BEAT_SAMPLES};

    private static final double SAME_BEAT_SECONDS = 0.1;

    private ChallengeFeatures() {}

    /** A feature that cannot be measured is 0. */
    static double[] of(float[] samples, Span span, Vote.Result vote) {
        Beats beats = vote.beats().within(span).shifted(-span.startSeconds());
        DoubleStream.Builder row = DoubleStream.builder();
        intervals(beats, row);
        quality(samples, row);
        vote.members().values().stream()
                .map(member -> member.within(span).shifted(-span.startSeconds()))
                .forEach(member ->
                        row.add(BeatScore.of(beats, member, SAME_BEAT_SECONDS).f1()));
        shape(samples, beats, row);
        return row.build().map(value -> Double.isFinite(value) ? value : 0).toArray();
    }

    private static void intervals(Beats beats, DoubleStream.Builder row) {
        double[] rr = beats.intervalsSeconds();
        double[] changes = IntStream.range(1, rr.length)
                .mapToDouble(i -> Math.abs(rr[i] - rr[i - 1]))
                .toArray();
        var all = new DescriptiveStatistics(rr);
        var change = new DescriptiveStatistics(changes);
        double alongDiagonal = new DescriptiveStatistics(IntStream.range(1, rr.length)
                        .mapToDouble(i -> rr[i] + rr[i - 1])
                        .toArray())
                .getStandardDeviation();
        DoubleStream.of(
                        beats.count(),
                        all.getMean(),
                        all.getPercentile(50),
                        all.getMin(),
                        all.getMax(),
                        all.getStandardDeviation(),
                        all.getStandardDeviation() / all.getMean(),
                        all.getPercentile(75) - all.getPercentile(25),
                        all.getSkewness(),
                        all.getKurtosis(),
                        change.getQuadraticMean(),
                        change.getPercentile(50),
                        change.getPercentile(50) / all.getMean(),
                        change.getMax(),
                        alongDiagonal,
                        change.getQuadraticMean() / alongDiagonal,
                        share(changes, 0.02),
                        share(changes, 0.05),
                        share(rr, 1.5),
                        1 - share(rr, 0.5),
                        Math.log((1.0 + matches(rr, 1)) / (1.0 + matches(rr, 2))))
                .forEach(row);
    }

    private static double share(double[] values, double above) {
        return Arrays.stream(values).filter(value -> value > above).count() / (double) values.length;
    }

    /** The pairs of runs of intervals that agree within 30 ms, whose counts give the sample entropy. */
    private static long matches(double[] rr, int length) {
        return IntStream.rangeClosed(0, rr.length - length)
                .mapToLong(a -> IntStream.range(0, a)
                        .filter(b -> IntStream.range(0, length).allMatch(k -> Math.abs(rr[a + k] - rr[b + k]) < 0.03))
                        .count())
                .sum();
    }

    private static void quality(float[] samples, DoubleStream.Builder row) {
        DescriptiveStatistics all = statistics(samples, 0, samples.length);
        row.add(all.getStandardDeviation())
                .add(Math.abs(all.getSkewness()))
                .add(Math.log(3 + all.getKurtosis()))
                .add(all.getMax() - all.getMin());
        row.add(IntStream.range(1, samples.length)
                        .filter(i -> Math.abs(samples[i] - samples[i - 1]) < 1e-3)
                        .count()
                / (double) samples.length);
        for (int band = 1; band < BAND_EDGES_HZ.length; band++) {
            float[] part = Butterworth.bandPass(2, RATE_HZ, BAND_EDGES_HZ[band - 1], BAND_EDGES_HZ[band])
                    .zeroPhase(samples);
            row.add(statistics(part, 0, part.length).getStandardDeviation() / all.getStandardDeviation());
        }
    }

    private static void shape(float[] samples, Beats beats, DoubleStream.Builder row) {
        List<float[]> cut = Arrays.stream(beats.seconds())
                .mapToInt(seconds -> (int) Math.round(seconds * RATE_HZ) - BEFORE_SAMPLES)
                .filter(from -> from >= 0 && from + BEAT_SAMPLES <= samples.length)
                .mapToObj(from -> Arrays.copyOfRange(samples, from, from + BEAT_SAMPLES))
                .toList();
        float[] mean = new float[BEAT_SAMPLES];
        cut.forEach(beat -> IntStream.range(0, BEAT_SAMPLES).forEach(i -> mean[i] += beat[i] / cut.size()));
        for (int wave = 1; wave < WAVE_EDGES.length; wave++) {
            int from = WAVE_EDGES[wave - 1];
            int to = WAVE_EDGES[wave];
            DescriptiveStatistics own = statistics(mean, from, to);
            row.add(own.getMax() - own.getMin());
            // The share of the beats' variance there that their mean keeps.
            row.add(own.getVariance()
                    * cut.size()
                    / cut.stream()
                            .mapToDouble(beat -> statistics(beat, from, to).getVariance())
                            .sum());
        }
    }

    private static DescriptiveStatistics statistics(float[] samples, int from, int to) {
        return new DescriptiveStatistics(
                IntStream.range(from, to).mapToDouble(i -> samples[i]).toArray());
    }
}
