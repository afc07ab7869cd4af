package org.rhythmdesk.ui.chart;

import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import javafx.scene.paint.Color;
import javafx.scene.text.TextAlignment;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.recording.Kind;
import org.rhythmdesk.recording.Lead;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.report.Gains;

/**
 * A trace on ECG paper. The cells are always square, so that at 25 mm/s and 10 mm/mV a large one is 0.2 s by 0.5 mV
 * however large the paper is drawn. A calibration pulse stands in a margin before the trace.
 */
public final class EcgPaper extends Sketch {
    public static final double STANDARD_SPEED = 25;
    public static final double STANDARD_GAIN = 10;
    public static final List<Double> GAINS =
            List.of(1.25, 2.5, 5.0, 10.0, 20.0, 40.0, 80.0, 160.0, 320.0, 640.0, 1280.0);

    private static final double MARGIN_MM = 10;
    /** Room above the trace for beat markers and intervals. */
    private static final double HEADROOM_PIXELS = 12;

    private @Nullable Sheet sheet;
    private @Nullable Plot plot;
    private double marginPixels;
    private double paperPixels = Double.POSITIVE_INFINITY;

    /**
     * What the paper shows.
     *
     * @param span the part of the lead that is drawn
     * @param paperSeconds the width of the paper, which may be more than the span
     * @param gainMmPerMv NaN to fit the trace to the paper
     * @param captioned whether speed and gain are written on the paper
     */
    public record Sheet(
            Trace trace,
            boolean calibrated,
            Span span,
            double paperSeconds,
            double speedMmPerSecond,
            double gainMmPerMv,
            boolean inverted,
            boolean captioned,
            List<Layer> overlays) {
        /** A strip at standard speed and a fitting gain, which it states. */
        public static Sheet of(Trace trace, boolean calibrated, Span span, List<Layer> overlays) {
            return new Sheet(
                    trace,
                    calibrated,
                    span,
                    Math.max(Span.SUB_EPISODE_SECONDS, span.durationSeconds()),
                    STANDARD_SPEED,
                    Double.NaN,
                    false,
                    true,
                    overlays);
        }
    }

    public EcgPaper() {
        getStyleClass().add("paper");
    }

    /**
     * Returns a small picture of a whole short lead, for a gallery. The gain is fitted, and the calibration pulse shows
     * it.
     */
    public static EcgPaper thumbnail(Lead lead) {
        EcgPaper paper = new EcgPaper();
        paper.setAccessibleText("ECG strip");
        paper.show(new Sheet(
                Trace.of(lead, Ink.TRACE).withLineWidth(1),
                lead.calibrated(),
                new Span(0, lead.durationSeconds()),
                Math.max(Span.SUB_EPISODE_SECONDS, lead.durationSeconds()),
                STANDARD_SPEED,
                Double.NaN,
                false,
                false,
                List.of()));
        return paper;
    }

    public void show(@Nullable Sheet shown) {
        sheet = shown;
        repaint();
    }

    /** The height in millimetres that paper of this size has for the trace. */
    public static double roomMm(double width, double height, double paperSeconds, double speedMmPerSecond) {
        return (height - HEADROOM_PIXELS) * (paperSeconds * speedMmPerSecond + MARGIN_MM) / width;
    }

    /** The standard gain if a trace of this height is legible at it, else the nearest step at which it is. */
    public static double fittingGain(double peakToPeak, double roomMm, boolean calibrated, Kind kind) {
        if (!(peakToPeak > 0)) {
            return STANDARD_GAIN;
        }
        if (!calibrated) {
            return 0.8 * roomMm / peakToPeak;
        }
        double gain = STANDARD_GAIN;
        while (gain > GAINS.get(0) && peakToPeak * gain > roomMm) {
            gain /= 2;
        }
        while (gain < Gains.highestAutomatic(kind) && peakToPeak * gain < 0.3 * roomMm) {
            gain *= 2;
        }
        return gain;
    }

    public static String caption(double speedMmPerSecond, double gainMmPerMv, boolean calibrated, boolean inverted) {
        return number(speedMmPerSecond) + " mm/s · " + (calibrated ? number(gainMmPerMv) + " mm/mV" : "uncalibrated")
                + (inverted ? " · inverted" : "");
    }

    /** The time under a pixel. */
    public double secondsAt(double x) {
        return plot == null ? 0 : plot.valueAtX(x - marginPixels);
    }

    /** Whether a pixel lies in the lanes under the paper. */
    public boolean isInLanes(double y) {
        return y >= paperPixels;
    }

    public double pixelsPerSecond() {
        return plot == null ? 1 : plot.x(1) - plot.x(0);
    }

    @Override
    protected void paint(Pen pen, double width, double height) {
        Sheet shown = sheet;
        if (shown == null) {
            return;
        }
        double top =
                height - shown.overlays.stream().mapToDouble(Layer::lanePixels).sum();
        paperPixels = top;
        pen.save();
        pen.clip(width, top);
        Plot area = paintPaper(shown, pen, width, top);
        pen.restore();
        for (Layer lane : shown.overlays) {
            if (lane.lanePixels() > 0) {
                pen.save();
                pen.translate(marginPixels, top);
                lane.paint(new Plot(pen, palette(), area.width(), lane.lanePixels(), area.left(), area.right(), 0, 1));
                pen.restore();
                top += lane.lanePixels();
            }
        }
    }

    /** Returns the area that holds the trace. */
    private Plot paintPaper(Sheet shown, Pen pen, double width, double height) {
        double mm = width / (shown.paperSeconds * shown.speedMmPerSecond + MARGIN_MM);
        double[] range = shown.trace.range(shown.span.startSeconds(), shown.span.endSeconds());
        double gain = Double.isNaN(shown.gainMmPerMv)
                ? fittingGain(range[1] - range[0], (height - HEADROOM_PIXELS) / mm, shown.calibrated, Kind.ICM)
                : shown.gainMmPerMv;
        double perPixel = (shown.inverted ? -1 : 1) / (gain * mm);
        double middle = middle(shown, range, (height - HEADROOM_PIXELS) * Math.abs(perPixel));
        double top = middle + (height + HEADROOM_PIXELS) / 2 * perPixel;
        marginPixels = Math.round(MARGIN_MM * mm);
        Plot whole = new Plot(pen, palette(), width, height, 0, 1, 0, 1);
        grid(whole, mm);
        double pulseMillivolts = shown.calibrated ? pulse(whole, mm, gain) : 1;

        pen.save();
        pen.translate(marginPixels, 0);
        double traceWidth = shown.span.durationSeconds() * shown.speedMmPerSecond * mm;
        Plot area = new Plot(
                pen,
                palette(),
                traceWidth,
                height,
                shown.span.startSeconds(),
                shown.span.endSeconds(),
                top - height * perPixel,
                top);
        plot = area;
        Map<Boolean, List<Layer>> traces = shown.overlays.stream()
                .filter(layer -> layer.lanePixels() == 0)
                .collect(Collectors.partitioningBy(Layer::liesOverTrace));
        Stream.of(traces.get(false), List.of(shown.trace), traces.get(true))
                .flatMap(List::stream)
                .forEach(layer -> {
                    pen.save();
                    layer.paint(area);
                    pen.restore();
                });
        markOverflow(area, shown.trace, range);
        pen.restore();
        if (shown.calibrated && pulseMillivolts != 1) {
            whole.text(number(pulseMillivolts), marginPixels / 2, height - 3, Ink.MUTED, TextAlignment.CENTER);
        }
        if (shown.captioned) {
            whole.text(
                    caption(shown.speedMmPerSecond, gain, shown.calibrated, shown.inverted),
                    width - 4,
                    height - 9,
                    Ink.MUTED,
                    TextAlignment.RIGHT);
        }
        return area;
    }

    /**
     * Returns the voltage to put at the paper's centre: the middle of the trace's range, moved if necessary to keep the
     * baseline on the paper.
     */
    private static double middle(Sheet shown, double[] range, double room) {
        if (Double.isNaN(range[0])) {
            return 0;
        }
        double middle = (range[0] + range[1]) / 2;
        if (range[1] - range[0] <= room) {
            return middle;
        }
        double baseline = shown.trace.median(shown.span.startSeconds(), shown.span.endSeconds());
        return Math.max(baseline - 0.25 * room, Math.min(baseline + 0.25 * room, middle));
    }

    /** Marks the edge wherever the trace leaves the paper, so that a cut peak is not taken for a small one. */
    private static void markOverflow(Plot area, Trace trace, double[] range) {
        double low = Math.min(area.bottom(), area.top());
        double high = Math.max(area.bottom(), area.top());
        if (!(range[0] < low || range[1] > high)) {
            return;
        }
        area.pen().setFill(area.color(Ink.DANGER));
        for (int x = 0; x < area.width(); x += 3) {
            double[] column = trace.range(area.valueAtX(x), area.valueAtX(x + 3));
            for (double value : column) {
                if (value < low || value > high) {
                    area.pen().fillRect(x, area.y(value) < 0 ? 0 : area.height() - 2, 3, 2);
                }
            }
        }
    }

    private void grid(Plot whole, double mm) {
        whole.pen().setFill(whole.color(Ink.PAPER));
        whole.pen().fillRect(0, 0, whole.width(), whole.height());
        // Millimetre lines closer than this blur into a tint.
        if (mm >= 3.5) {
            lines(whole, mm, Ink.GRID_MINOR);
        }
        lines(whole, 5 * mm, Ink.GRID_MAJOR);
    }

    private void lines(Plot whole, double step, Ink ink) {
        Color color = whole.color(ink);
        for (double x = marginPixels % step; x < whole.width(); x += step) {
            whole.vertical(x, 0, whole.height(), color);
        }
        for (double y = 0; y < whole.height(); y += step) {
            whole.horizontal(y, 0, whole.width(), color);
        }
    }

    /** Draws a pulse of 1 mV, or of less if that is taller than the paper, and returns its height. */
    private static double pulse(Plot whole, double mm, double gain) {
        double millivolts = DoubleStream.of(1, 0.5, 0.2, 0.1, 0.05, 0.02, 0.01)
                // A pulse of less than 1 mV needs room for its number underneath.
                .filter(size -> size * gain * mm <= whole.height() - (size == 1 ? 6 : 30))
                .findFirst()
                .orElse(0.005);
        double rise = millivolts * gain * mm;
        double base = Math.floor(Math.min(
                        whole.height() - (millivolts == 1 ? 3 : 15), (whole.height() + HEADROOM_PIXELS / 2 + rise) / 2))
                + 0.5;
        double up = Math.floor(2.5 * mm) + 0.5;
        double down = up + Math.round(5 * mm);
        double peak = base - Math.round(rise);
        whole.pen().setStroke(whole.color(Ink.MUTED));
        whole.pen().setLineWidth(1);
        whole.pen().strokePolyline(new double[] {0.5 * mm, up, up, down, down, 9.5 * mm}, new double[] {
            base, base, peak, peak, base, base
        });
        return millivolts;
    }

    private static String number(double value) {
        return BigDecimal.valueOf(value).stripTrailingZeros().toPlainString();
    }
}
