package org.rhythmdesk.hrv;

import java.util.List;
import org.rhythmdesk.recording.Span;

/** The variability of one span. A figure that too few intervals support is NaN. */
public record HrvFigures(
        Span span, int kept, int leftOut, double heartRateBpm, double rmssdMs, double sdnnMs, RrSpectrum spectrum) {
    /** The names of {@link #values()}, as exported. */
    public static final List<String> COLUMNS =
            List.of("heart_rate_bpm", "rmssd_ms", "sdnn_ms", "lf_ms2", "hf_ms2", "lf_hf");

    private static final int FEWEST_INTERVALS = 5;

    /** @param intervals successive intervals, including those that are not kept */
    static HrvFigures of(Span span, List<Interval> intervals) {
        List<Interval> kept = intervals.stream().filter(Interval::kept).toList();
        int leftOut = intervals.size() - kept.size();
        if (kept.size() < FEWEST_INTERVALS) {
            return new HrvFigures(
                    span, kept.size(), leftOut, Double.NaN, Double.NaN, Double.NaN, RrSpectrum.of(List.of()));
        }
        double meanMs =
                kept.stream().mapToDouble(Interval::milliseconds).average().orElseThrow();
        double squares = kept.stream()
                .mapToDouble(interval -> Math.pow(interval.milliseconds() - meanMs, 2))
                .sum();
        double meanSquareStep = Hrv.successivePairsMs(intervals).stream()
                .mapToDouble(pair -> Math.pow(pair[1] - pair[0], 2))
                .average()
                .orElse(Double.NaN);
        return new HrvFigures(
                span,
                kept.size(),
                leftOut,
                60_000 / meanMs,
                Math.sqrt(meanSquareStep),
                Math.sqrt(squares / (kept.size() - 1)),
                RrSpectrum.of(kept));
    }

    public double lfMs2() {
        return spectrum.powerMs2(0.04, 0.15);
    }

    public double hfMs2() {
        return spectrum.powerMs2(0.15, 0.4);
    }

    /** NaN for a rhythm so steady that both powers are rounding error. */
    public double lfToHf() {
        return hfMs2() > 1e-6 ? lfMs2() / hfMs2() : Double.NaN;
    }

    public double[] values() {
        return new double[] {heartRateBpm, rmssdMs, sdnnMs, lfMs2(), hfMs2(), lfToHf()};
    }
}
