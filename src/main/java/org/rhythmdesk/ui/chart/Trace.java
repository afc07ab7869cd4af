package org.rhythmdesk.ui.chart;

import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.rhythmdesk.recording.Lead;

/**
 * Evenly spaced samples as a line. NaN leaves a gap. Where samples outnumber pixels, each pixel column is drawn from
 * its minimum to its maximum, so that no QRS can drop out.
 */
public record Trace(
        IntToDoubleFunction samples, int length, double rateHz, double startSeconds, Ink ink, double lineWidth)
        implements Layer {
    private static final double USUAL_WIDTH = 1.2;

    public static Trace of(double[] samples, double rateHz, double startSeconds, Ink ink) {
        return new Trace(i -> samples[i], samples.length, rateHz, startSeconds, ink, USUAL_WIDTH);
    }

    public static Trace of(float[] samples, double rateHz, double startSeconds, Ink ink) {
        return new Trace(i -> samples[i], samples.length, rateHz, startSeconds, ink, USUAL_WIDTH);
    }

    public static Trace of(Lead lead, Ink ink) {
        return of(lead.millivolts(), lead.rateHz(), 0, ink);
    }

    public Trace withLineWidth(double pixels) {
        return new Trace(samples, length, rateHz, startSeconds, ink, pixels);
    }

    /** The lowest and highest sample between two times; NaN for both if there is none. */
    public double[] range(double fromSeconds, double toSeconds) {
        double low = Double.POSITIVE_INFINITY;
        double high = Double.NEGATIVE_INFINITY;
        for (int i = index(fromSeconds), end = index(toSeconds); i < end; i++) {
            double value = samples.applyAsDouble(i);
            if (!Double.isNaN(value)) {
                low = Math.min(low, value);
                high = Math.max(high, value);
            }
        }
        return low <= high ? new double[] {low, high} : new double[] {Double.NaN, Double.NaN};
    }

    /** The median sample between two times; NaN if there is none. */
    public double median(double fromSeconds, double toSeconds) {
        double[] sorted = IntStream.range(index(fromSeconds), index(toSeconds))
                .mapToDouble(samples)
                .filter(Double::isFinite)
                .sorted()
                .toArray();
        return sorted.length == 0 ? Double.NaN : sorted[sorted.length / 2];
    }

    @Override
    public void paint(Plot plot) {
        Pen pen = plot.pen();
        pen.setStroke(plot.color(ink));
        pen.setLineWidth(lineWidth);

        pen.beginPath();
        int perColumn = (int) ((plot.right() - plot.left()) * rateHz / plot.width());
        visit(
                Math.max(0, index(plot.left()) - 1),
                Math.min(length, index(plot.right()) + 2),
                perColumn,
                (index, value, connected) -> {
                    double x = plot.x(startSeconds + index / rateHz);
                    // A wild sample must not make the rasteriser walk millions of pixels.
                    double y = Math.max(-20 * plot.height(), Math.min(20 * plot.height(), plot.y(value)));
                    if (connected) {
                        pen.lineTo(x, y);
                    } else {
                        pen.moveTo(x, y);
                    }
                });
        pen.stroke();
    }

    /** Visits the lowest and the highest sample of each column, in the order in which they occur. */
    public void visit(int from, int to, int samplesPerColumn, Visitor visitor) {
        int step = Math.max(1, samplesPerColumn);
        boolean connected = false;
        for (int start = from - from % step; start < to; start += step) {
            int lowest = -1;
            int highest = -1;
            double low = Double.POSITIVE_INFINITY;
            double high = Double.NEGATIVE_INFINITY;
            for (int i = start, end = Math.min(to, start + step); i < end; i++) {
                double value = samples.applyAsDouble(i);
                if (value < low) {
                    low = value;
                    lowest = i;
                }
                if (value > high) {
                    high = value;
                    highest = i;
                }
            }
            if (lowest < 0 || highest < 0) {
                connected = false;
                continue;
            }
            visitor.draw(Math.min(lowest, highest), lowest < highest ? low : high, connected);
            if (lowest != highest) {
                visitor.draw(Math.max(lowest, highest), lowest < highest ? high : low, true);
            }
            connected = true;
        }
    }

    /** The first sample at or after a time, within the trace. */
    public int index(double seconds) {
        return (int) Math.max(0, Math.min(length, Math.ceil((seconds - startSeconds) * rateHz)));
    }

    /** Is given each sample that is to be drawn. */
    @FunctionalInterface
    public interface Visitor {
        void draw(int index, double value, boolean connected);
    }
}
