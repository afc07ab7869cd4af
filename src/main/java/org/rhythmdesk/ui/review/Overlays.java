package org.rhythmdesk.ui.review;

import java.util.ArrayList;
import java.util.List;
import javafx.scene.text.TextAlignment;
import org.rhythmdesk.analysis.RhythmEvent;
import org.rhythmdesk.recording.NoiseSpan;
import org.rhythmdesk.recording.Provenance;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.review.Episode;
import org.rhythmdesk.ui.chart.BeatMarks;
import org.rhythmdesk.ui.chart.Ink;
import org.rhythmdesk.ui.chart.Layer;
import org.rhythmdesk.ui.chart.Layers;

/** What the analysis adds to a trace: noise, runs and pauses, the trigger, beats. */
final class Overlays {
    private Overlays() {}

    /** Returns the layers for one row. In blind mode it leaves out whatever would suggest a label. */
    static List<Layer> of(Episode episode, Span span, Display display, boolean blind, boolean firstRow) {
        List<Layer> layers = new ArrayList<>();
        display.overlay.get().ifPresent(denoised -> {
            layers.add(denoised);
            layers.add(plot -> plot.text("denoised", 4, plot.height() - 9, Ink.DENOISED, TextAlignment.LEFT));
        });
        layers.addAll(findings(episode, span, blind, firstRow));
        Provenance provenance = episode.recording().provenance();
        if (display.marks.get() && provenance != null) {
            layers.add(deviceMarkers(provenance.markers()));
        }
        if (display.marks.get()) {
            layers.add(new BeatMarks(episode.analysis().beats(), noiseNear(episode, span)));
        }
        return layers;
    }

    /** Marks the events. Each is named where it starts, or in the first row if it started on an earlier page. */
    static List<Layer> findings(Episode episode, Span span, boolean blind, boolean firstRow) {
        List<Layer> layers = new ArrayList<>();
        if (!blind) {
            noiseNear(episode, span).stream()
                    .filter(noise -> episode.corrections().noise().stream().noneMatch(noise.span()::equals))
                    .forEach(noise -> layers.add(shade(
                            noise.span(),
                            noise.cause() == NoiseSpan.Cause.HIGH_FREQUENCY
                                    ? "noise"
                                    : noise.cause().id())));
            episode.corrections().noise().forEach(marked -> layers.add(shade(marked, "marked as noise")));
            List<RhythmEvent> events = episode.analysis().events().stream()
                    .filter(event -> event.span().overlapSeconds(span) > 0)
                    .toList();
            for (int i = 0; i < events.size(); i++) {
                Span own = events.get(i).span();
                layers.add(bracket(events.get(i), firstRow || own.startSeconds() >= span.startSeconds(), (int)
                        events.subList(0, i).stream()
                                .filter(earlier -> earlier.span().overlapSeconds(own) > 0)
                                .count()));
            }
        }
        Double triggerSeconds = episode.recording().facts().triggerSeconds();
        if (triggerSeconds != null
                && span.contains(Math.min(triggerSeconds, episode.summary().durationSeconds() - 1e-3))) {
            // The line is drawn first, so that it does not strike through any text.
            layers.add(0, Layers.moment(triggerSeconds, "", Ink.TRIGGER));
            layers.add(plot -> plot.tag("Trigger", plot.x(triggerSeconds), 13, Ink.TRIGGER));
        }
        return layers;
    }

    static Ink inkOf(RhythmEvent event) {
        return switch (event.type()) {
            case PAUSE, BRADYCARDIA, RATE_DROP -> Ink.PAUSE;
            case TACHYCARDIA -> Ink.TACHYCARDIA;
            case AF -> Ink.AF;
        };
    }

    /** The device's own beats, along the foot of the paper. A beat without one was undersensed. */
    private static Layer deviceMarkers(List<Provenance.Marker> markers) {
        return plot -> {
            for (Provenance.Marker marker : markers) {
                if (marker.seconds() >= plot.left() && marker.seconds() < plot.right()) {
                    double x = plot.x(marker.seconds());
                    plot.vertical(x, plot.height() - 10, plot.height(), plot.color(Ink.TEXT));
                    plot.text(marker.label(), x + 3, plot.height() - 6, Ink.MUTED, TextAlignment.LEFT);
                }
            }
        };
    }

    static List<NoiseSpan> noiseNear(Episode episode, Span span) {
        Span around = new Span(span.startSeconds() - 60, span.endSeconds() + 60);
        return episode.analysis().noise().stream()
                .filter(noise -> noise.span().overlapSeconds(around) > 0)
                .toList();
    }

    private static Layer shade(Span span, String name) {
        return plot -> {
            Layers.span(span.startSeconds(), span.endSeconds(), Ink.NOISE_SHADE, 0.17)
                    .paint(plot);
            double from = Math.max(0, plot.x(span.startSeconds()));
            if (Math.min(plot.width(), plot.x(span.endSeconds())) - from > 7 * name.length() + 4) {
                plot.text(name, from + 3, 22, Ink.MUTED, TextAlignment.LEFT);
            }
        };
    }

    /** A bar along the foot of the paper, with a post at the onset and the end. */
    private static Layer bracket(RhythmEvent event, boolean named, int lane) {
        return plot -> {
            Ink ink = inkOf(event);
            double onset = plot.x(event.span().startSeconds());
            double end = plot.x(event.span().endSeconds());
            double from = Math.max(0, onset);
            double to = Math.min(plot.width(), end);
            double y = plot.height() - 4 - 16 * lane;
            plot.pen().setFill(plot.color(ink));
            plot.pen().fillRect(from, y, to - from, 2);
            for (double post : new double[] {onset, end}) {
                if (post >= 0 && post <= plot.width()) {
                    plot.pen().fillRect(Math.min(post, plot.width() - 2), y - 7, 2, 9);
                }
            }
            if (named) {
                plot.tag(event.describe(), (from + to) / 2, y - 13, ink);
            }
        };
    }
}
