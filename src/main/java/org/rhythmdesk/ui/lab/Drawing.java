package org.rhythmdesk.ui.lab;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.report.Series;
import org.rhythmdesk.scoring.BeatErrors;
import org.rhythmdesk.ui.chart.Ink;
import org.rhythmdesk.ui.chart.Layer;
import org.rhythmdesk.ui.chart.Layers;
import org.rhythmdesk.ui.chart.Trace;

/** The contents of a {@link Panel}. Whatever is added under a name is also in its legend and its export. */
final class Drawing {
    private final String title;
    private final List<Layer> layers = new ArrayList<>();
    private final List<Series> series = new ArrayList<>();
    private final Map<String, Ink> legend = new LinkedHashMap<>();
    private String unit = "s";

    Drawing(String title) {
        this.title = title;
    }

    /** The unit of x for what is added from now on; seconds unless set. */
    Drawing unit(String other) {
        unit = other;
        return this;
    }

    Drawing with(Layer layer) {
        layers.add(layer);
        return this;
    }

    /** Adds a trace. If its name is empty, it is exported under the panel's title and left out of the legend. */
    Drawing trace(String name, Trace trace) {
        return with(trace)
                .key(name, trace.ink())
                .data(new Series(
                        name, unit, trace.length(), i -> trace.startSeconds() + i / trace.rateHz(), trace.samples()));
    }

    Drawing line(String name, double[] xs, double[] ys, Ink ink) {
        return with(Layers.line(xs, ys, ink)).key(name, ink).data(Series.of(name, unit, xs, ys));
    }

    Drawing dots(String name, double[] xs, double[] ys, Ink ink) {
        return with(Layers.dots(xs, ys, ink, 2.2)).key(name, ink).data(Series.of(name, unit, xs, ys));
    }

    /** Triangles along the top. Their exported value is the confidence. */
    Drawing beats(String name, @Nullable Beats beats, Ink ink, int lane) {
        return beats == null
                ? this
                : with(Layers.markers(beats.seconds(), ink, lane))
                        .key("▾ " + name, ink)
                        .data(new Series(
                                name, unit, beats.count(), i -> beats.seconds()[i], i -> beats.confidence()[i]));
    }

    /** Misses and false beats as signs of different shape, at a distance in pixels from the top. */
    Drawing errors(BeatErrors errors, double y) {
        return signs("○", "missed", errors.missedSeconds(), y).signs("×", "false", errors.inventedSeconds(), y);
    }

    private Drawing signs(String sign, String name, double[] seconds, double y) {
        return seconds.length == 0
                ? this
                : key(sign + " " + name, Ink.DANGER).with(plot -> {
                    plot.pen().setStroke(plot.color(Ink.DANGER));
                    plot.pen().setLineWidth(1.6);
                    Arrays.stream(seconds)
                            .map(plot::x)
                            .filter(x -> x >= 0 && x <= plot.width())
                            .forEach(x -> {
                                if (name.equals("missed")) {
                                    plot.pen().strokeOval(x - 4, y - 4, 8, 8);
                                } else {
                                    plot.pen().strokeLine(x - 4, y - 4, x + 4, y + 4);
                                    plot.pen().strokeLine(x - 4, y + 4, x + 4, y - 4);
                                }
                            });
                });
    }

    Drawing key(String name, Ink ink) {
        if (!name.isEmpty()) {
            legend.put(name, ink);
        }
        return this;
    }

    /** Adds a series that is exported but not drawn. */
    Drawing data(Series data) {
        series.add(new Series(
                data.name().isEmpty() ? title : title + ": " + data.name(),
                data.unit(),
                data.length(),
                data.x(),
                data.value()));
        return this;
    }

    String title() {
        return title;
    }

    List<Layer> layers() {
        return layers;
    }

    List<Series> series() {
        return series;
    }

    Map<String, Ink> legend() {
        return legend;
    }

    static double[] doubles(float[] values) {
        return IntStream.range(0, values.length).mapToDouble(i -> values[i]).toArray();
    }
}
