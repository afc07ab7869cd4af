package org.rhythmdesk.ui.lab;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.recording.Recording;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.ui.chart.Ink;
import org.rhythmdesk.ui.chart.Layer;
import org.rhythmdesk.ui.plot.Drawing;
import org.rhythmdesk.ui.plot.Panel;
import org.rhythmdesk.ui.plot.Plotted;

/** Several sets of beats, one above the other. */
final class Lanes {
    private static final double LEAST_LANE_PIXELS = 22;
    private static final double MOST_LANE_PIXELS = 40;
    private static final double HEADER_PIXELS = 18;
    private static final double TICK_REACH = 0.28;

    private Lanes() {}

    /** Adds the reference, if there is one, and marks each lane's errors against it. */
    static void show(Panel panel, String title, Recording recording, Map<String, Beats> detected) {
        Map<String, Beats> lanes = withReference(recording, detected);
        List<String> names = List.copyOf(lanes.keySet());
        var drawing = new Drawing(title);
        lanes.forEach((name, beats) -> {
            int lane = names.indexOf(name);
            Ink ink = ink(recording, lane);
            drawing.with(Plotted.beats(name, beats, ink, "|", ticks(beats, ink, lane))
                    .unlisted());
        });
        drawing.errors(
                lanes.values().stream()
                        .map(beats -> LabState.errors(recording, beats))
                        .toList(),
                (plot, lane) -> plot.y(-lane));
        panel.setMinHeight(LEAST_LANE_PIXELS * lanes.size() + HEADER_PIXELS);
        panel.setPrefHeight(panel.getMinHeight());
        panel.setMaxHeight(MOST_LANE_PIXELS * lanes.size() + HEADER_PIXELS);
        panel.lanes(names).show(drawing);
    }

    static Map<String, Beats> withReference(Recording recording, Map<String, Beats> detected) {
        Map<String, Beats> lanes = new LinkedHashMap<>();
        if (recording.referenceBeats() != null) {
            lanes.put("reference", recording.referenceBeats());
        }
        lanes.putAll(detected);
        return lanes;
    }

    static Ink ink(Recording recording, int lane) {
        int detector = recording.referenceBeats() == null ? lane : lane - 1;
        return detector < 0 ? Ink.REFERENCE : Ink.series(detector);
    }

    private static Layer ticks(Beats beats, Ink ink, int lane) {
        return plot -> {
            plot.pen().setFill(plot.color(ink));
            double top = plot.y(TICK_REACH - lane);
            for (double seconds :
                    beats.within(new Span(plot.left(), plot.right())).seconds()) {
                plot.pen().fillRect(Math.round(plot.x(seconds)) - 1, top, 2, plot.y(-TICK_REACH - lane) - top);
            }
        };
    }
}
