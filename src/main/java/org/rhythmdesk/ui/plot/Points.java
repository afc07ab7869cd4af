package org.rhythmdesk.ui.plot;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.report.Series;
import org.rhythmdesk.ui.chart.Trace;

/** The numbers of a line or of dots, which can be thinned for drawing without losing a peak. */
final class Points {
    /** Beyond twice this many samples in a pixel, the extremes of blocks of this size stand in for the samples. */
    private static final int BLOCK_SAMPLES = 256;

    private final Series series;
    private final @Nullable Trace samples;
    private @Nullable Trace blocks;

    /** What is drawn. NaN among the {@code ys} leaves a gap. */
    record View(double[] xs, double[] ys) {
        static final View EMPTY = new View(new double[0], new double[0]);
    }

    /** @param samples the same points if they are evenly spaced; only those are ever thinned */
    Points(Series series, @Nullable Trace samples) {
        this.series = series;
        this.samples = samples;
    }

    Series series() {
        return series;
    }

    boolean isSampled() {
        return samples != null;
    }

    /** Keeps the lowest and the highest sample of each pixel column, so that no QRS can drop out. */
    View view(double left, double right, double pixels) {
        if (samples == null) {
            return new View(
                    IntStream.range(0, series.length()).mapToDouble(series.x()).toArray(),
                    IntStream.range(0, series.length())
                            .mapToDouble(series.value())
                            .toArray());
        }
        double secondsPerPixel = (right - left) / Math.max(1, pixels);
        Trace source = secondsPerPixel * samples.rateHz() >= 2 * BLOCK_SAMPLES ? blocks(samples) : samples;
        DoubleStream.Builder xs = DoubleStream.builder();
        DoubleStream.Builder ys = DoubleStream.builder();
        source.visit(
                Math.max(0, source.index(left) - 1),
                Math.min(source.length(), source.index(right) + 2),
                (int) (secondsPerPixel * source.rateHz()),
                (index, value, connected) -> {
                    double x = source.startSeconds() + index / source.rateHz();
                    if (!connected) {
                        xs.add(x);
                        ys.add(Double.NaN);
                    }
                    xs.add(x);
                    ys.add(value);
                });
        return new View(xs.build().toArray(), ys.build().toArray());
    }

    /** Does now what the first wide view would do, which takes a noticeable time on a day of samples. */
    void prepare() {
        if (samples != null) {
            blocks(samples);
        }
    }

    private Trace blocks(Trace all) {
        if (blocks == null) {
            float[] extremes = new float[2 * ((all.length() + BLOCK_SAMPLES - 1) / BLOCK_SAMPLES)];
            Arrays.fill(extremes, Float.NaN);
            all.visit(0, all.length(), BLOCK_SAMPLES, (index, value, connected) -> {
                int first = 2 * (index / BLOCK_SAMPLES);
                extremes[first] = Float.isNaN(extremes[first]) ? (float) value : extremes[first];
                extremes[first + 1] = (float) value;
            });
            blocks = Trace.of(extremes, 2 * all.rateHz() / BLOCK_SAMPLES, all.startSeconds(), all.ink());
        }
        return blocks;
    }

    /** The index of the point whose x is nearest; -1 if there is none, or if x lies beyond a sampled signal. */
    int nearest(double x) {
        if (samples != null) {
            long index = Math.round((x - samples.startSeconds()) * samples.rateHz());
            return index >= 0 && index < samples.length() ? (int) index : -1;
        }
        return IntStream.range(0, series.length())
                .filter(i -> !Double.isNaN(series.value().applyAsDouble(i)))
                .boxed()
                .min(Comparator.comparingDouble(i -> Math.abs(series.x().applyAsDouble(i) - x)))
                .orElse(-1);
    }

    /** The indices of the points from one x to another. */
    IntStream within(double from, double to) {
        return samples != null
                ? IntStream.range(samples.index(from), samples.index(Math.nextUp(to)))
                : IntStream.range(0, series.length())
                        .filter(i -> series.x().applyAsDouble(i) >= from
                                && series.x().applyAsDouble(i) <= to);
    }
}
