package org.rhythmdesk.ui.plot;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.report.Series;
import org.rhythmdesk.scoring.BeatErrors;
import org.rhythmdesk.ui.chart.Ink;
import org.rhythmdesk.ui.chart.Layers;
import org.rhythmdesk.ui.chart.Pen;
import org.rhythmdesk.ui.chart.Plot;
import org.rhythmdesk.ui.chart.Trace;

/** The contents of a {@link Panel}. Its series are exported under its title, followed by their own names. */
public final class Drawing {
    private static final double DOT_RADIUS = 2.2;
    private static final double SIGN_REACH = 4;

    private final String title;
    private final List<Plotted> parts = new ArrayList<>();
    private final List<Series> series = new ArrayList<>();
    private String unit = "s";

    public Drawing(String title) {
        this.title = title;
    }

    /** The unit of x for what is added from now on; seconds unless set. */
    public Drawing unit(String other) {
        unit = other;
        return this;
    }

    public Drawing with(Plotted part) {
        parts.add(part);
        part.numbers().ifPresent(points -> data(points.series()));
        return this;
    }

    public Drawing trace(String name, Trace trace) {
        return with(Plotted.trace(name, trace));
    }

    public Drawing line(String name, double[] xs, double[] ys, Ink ink) {
        return with(Plotted.line(name, xs, ys, ink));
    }

    public Drawing dots(String name, double[] xs, double[] ys, Ink ink) {
        return with(Plotted.dots(name, xs, ys, ink, DOT_RADIUS));
    }

    /** Triangles along the top; each {@code lane} lies below the one before. */
    public Drawing beats(String name, @Nullable Beats beats, Ink ink, int lane) {
        return beats == null
                ? this
                : with(Plotted.beats(name, beats, ink, "▾", Layers.markers(beats.seconds(), ink, lane)));
    }

    /** Misses and false beats as signs of different shape, at a distance in pixels from the top. */
    public Drawing errors(BeatErrors errors, double pixels) {
        return errors(List.of(errors), (plot, row) -> pixels);
    }

    /** Several rows of such signs, each at the height in pixels that a function gives for its index. */
    public Drawing errors(List<BeatErrors> rows, ToDoubleBiFunction<Plot, Integer> height) {
        signs(true, rows.stream().map(BeatErrors::missedSeconds).toList(), height);
        signs(false, rows.stream().map(BeatErrors::inventedSeconds).toList(), height);
        return this;
    }

    private void signs(boolean missed, List<double[]> rows, ToDoubleBiFunction<Plot, Integer> height) {
        if (rows.stream().allMatch(row -> row.length == 0)) {
            return;
        }
        with(Plotted.overlay(missed ? "missed" : "false", missed ? "○" : "×", Ink.DANGER, plot -> {
            plot.pen().setStroke(plot.color(Ink.DANGER));
            plot.pen().setLineWidth(1.6);
            for (int row = 0; row < rows.size(); row++) {
                double y = height.applyAsDouble(plot, row);
                Arrays.stream(rows.get(row))
                        .map(plot::x)
                        .filter(x -> x >= 0 && x <= plot.width())
                        .forEach(x -> sign(plot.pen(), missed, x, y));
            }
        }));
    }

    private static void sign(Pen pen, boolean ring, double x, double y) {
        if (ring) {
            pen.strokeOval(x - SIGN_REACH, y - SIGN_REACH, 2 * SIGN_REACH, 2 * SIGN_REACH);
        } else {
            pen.strokeLine(x - SIGN_REACH, y - SIGN_REACH, x + SIGN_REACH, y + SIGN_REACH);
            pen.strokeLine(x - SIGN_REACH, y + SIGN_REACH, x + SIGN_REACH, y - SIGN_REACH);
        }
    }

    /** Adds numbers that are exported and listed, but that no part draws as they are. */
    public Drawing data(Series data) {
        series.add(new Series(
                data.name().isEmpty() ? title : title + ": " + data.name(),
                unit,
                data.length(),
                data.x(),
                data.value()));
        return this;
    }

    public String title() {
        return title;
    }

    public List<Series> series() {
        return series;
    }

    List<Plotted> parts() {
        return parts;
    }

    String unit() {
        return unit;
    }

    public static double[] doubles(float[] values) {
        return IntStream.range(0, values.length).mapToDouble(i -> values[i]).toArray();
    }
}
