package org.rhythmdesk.ui.plot;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.report.Series;
import org.rhythmdesk.ui.chart.Ink;
import org.rhythmdesk.ui.chart.Layer;
import org.rhythmdesk.ui.chart.Layers;
import org.rhythmdesk.ui.chart.Trace;

/** One thing on a {@link Panel}: a series of numbers, or a guide such as a threshold. A named one is in the legend. */
public final class Plotted {
    /** How it is drawn, from the back to the front. */
    enum Form {
        BACKDROP,
        BARS,
        LINE,
        DOTS,
        OVERLAY
    }

    private static final double LINE_WIDTH = 1.5;

    final String name;
    final Form form;
    final Ink ink;

    /** A line's width or a dot's radius in pixels, or a bar's width in the units of x. */
    final double size;

    final String symbol;

    /** Null for a guide, which has no numbers to read off or export. */
    final @Nullable Points points;

    /** Null for the forms that ChartFX's own renderers draw. */
    final @Nullable Layer painter;

    private boolean inLegend;
    private boolean exported;

    private Plotted(
            String name,
            Form form,
            Ink ink,
            double size,
            String symbol,
            @Nullable Points points,
            @Nullable Layer painter) {
        this.name = name;
        this.form = form;
        this.ink = ink;
        this.size = size;
        this.symbol = symbol;
        this.points = points;
        this.painter = painter;
        inLegend = !name.isEmpty();
        exported = points != null;
    }

    /** Evenly spaced samples. */
    public static Plotted trace(String name, Trace trace) {
        var series =
                new Series(name, "", trace.length(), i -> trace.startSeconds() + i / trace.rateHz(), trace.samples());
        return new Plotted(name, Form.LINE, trace.ink(), trace.lineWidth(), "—", new Points(series, trace), null);
    }

    /** A line through points; NaN leaves a gap. */
    public static Plotted line(String name, double[] xs, double[] ys, Ink ink) {
        return new Plotted(name, Form.LINE, ink, LINE_WIDTH, "—", points(name, xs, ys), null);
    }

    public static Plotted dots(String name, double[] xs, double[] ys, Ink ink, double radius) {
        return new Plotted(name, Form.DOTS, ink, radius, "●", points(name, xs, ys), null);
    }

    /** Bars rising from zero, {@code width} wide in the units of x. */
    public static Plotted bars(String name, double[] xs, double[] ys, double width, Ink ink) {
        return new Plotted(name, Form.BARS, ink, width, "■", points(name, xs, ys), null);
    }

    /** Marks at the times of beats, whose numbers are their confidences. */
    public static Plotted beats(String name, Beats beats, Ink ink, String symbol, Layer marks) {
        var series = new Series(name, "", beats.count(), i -> beats.seconds()[i], i -> beats.confidence()[i]);
        return new Plotted(name, Form.OVERLAY, ink, 0, symbol, new Points(series, null), marks);
    }

    /** Shaded stretches of x. */
    public static Plotted spans(String name, List<Span> spans, Ink ink, double opacity) {
        return backdrop(
                name,
                ink,
                plot -> spans.forEach(span -> Layers.span(span.startSeconds(), span.endSeconds(), ink, opacity)
                        .paint(plot)));
    }

    /** A dashed horizontal line, such as a threshold, named at its right end. */
    public static Plotted level(double value, String name, Ink ink) {
        return overlay("", "", ink, Layers.level(value, name, ink));
    }

    /** A guide of any shape, behind the series. */
    public static Plotted backdrop(String name, Ink ink, Layer painter) {
        return new Plotted(name, Form.BACKDROP, ink, 0, "■", null, painter);
    }

    /** A guide of any shape, over the series. */
    public static Plotted overlay(String name, String symbol, Ink ink, Layer painter) {
        return new Plotted(name, Form.OVERLAY, ink, 0, symbol, null, painter);
    }

    /** Leaves it out of the legend. Its name still serves the crosshair and the export. */
    public Plotted unlisted() {
        inLegend = false;
        return this;
    }

    /** Marks it as a repeat of another series, or as a mere aid to the eye, which is neither read off nor exported. */
    public Plotted decorative() {
        exported = false;
        return this;
    }

    /** Readies a very long trace for drawing. Call it off the UI thread. */
    public Plotted prepared() {
        if (points != null) {
            points.prepare();
        }
        return this;
    }

    boolean inLegend() {
        return inLegend;
    }

    /** The numbers that a user can read off and export. */
    Optional<Points> numbers() {
        return Optional.ofNullable(exported ? points : null);
    }

    /** Whether the other can take this one's place without a change of style or legend. */
    boolean looksLike(Plotted other) {
        return name.equals(other.name)
                && form == other.form
                && ink == other.ink
                && size == other.size
                && inLegend == other.inLegend;
    }

    private static Points points(String name, double[] xs, double[] ys) {
        return new Points(Series.of(name, "", xs, ys), null);
    }
}
