package org.rhythmdesk.ui.lab;

import java.util.LinkedHashMap;
import java.util.Map;
import javafx.scene.text.TextAlignment;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.recording.Recording;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.report.Series;
import org.rhythmdesk.ui.chart.Ink;

/** Several sets of beats, one above the other. */
final class Lanes {
    static final double LANE_PIXELS = 30;

    private Lanes() {}

    /** Adds the reference, if there is one, and marks each lane's errors against it. */
    static void show(Panel panel, String title, Recording recording, Map<String, Beats> detected) {
        Map<String, Beats> lanes = new LinkedHashMap<>();
        if (recording.referenceBeats() != null) {
            lanes.put("reference", recording.referenceBeats());
        }
        lanes.putAll(detected);
        var drawing = new Drawing(title);
        int lane = 0;
        for (Map.Entry<String, Beats> entry : lanes.entrySet()) {
            Beats beats = entry.getValue();
            double middle = LANE_PIXELS * lane + 20;
            Ink ink = beats == recording.referenceBeats() ? Ink.REFERENCE : Ink.series(lane + 7);
            drawing.with(plot -> {
                        plot.horizontal(middle + 10, 0, plot.width(), plot.color(Ink.RULE));
                        plot.pen().setFill(plot.color(ink));
                        for (double seconds : beats.within(new Span(plot.left(), plot.right()))
                                .seconds()) {
                            plot.pen().fillRect(Math.round(plot.x(seconds)) - 1, middle - 7, 2, 14);
                        }
                    })
                    .errors(LabState.errors(recording, beats), middle)
                    .with(plot -> plot.text(entry.getKey(), 4, middle - 9, Ink.TEXT, TextAlignment.LEFT))
                    .data(new Series(
                            entry.getKey(), "s", beats.count(), i -> beats.seconds()[i], i -> beats.confidence()[i]));
            lane++;
        }
        double height = LANE_PIXELS * lanes.size() + 18;
        panel.setMinHeight(height);
        panel.setMaxHeight(height);
        panel.unscaled().show(drawing);
    }
}
