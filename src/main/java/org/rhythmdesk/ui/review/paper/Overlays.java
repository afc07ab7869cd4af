package org.rhythmdesk.ui.review.paper;

import java.util.ArrayList;
import java.util.List;
import javafx.scene.text.TextAlignment;
import org.rhythmdesk.analysis.findings.Finding;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.recording.NoiseSpan;
import org.rhythmdesk.recording.Provenance;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.review.Episode;
import org.rhythmdesk.review.LostSignal;
import org.rhythmdesk.review.triage.NamedSpan;
import org.rhythmdesk.ui.chart.BeatMarks;
import org.rhythmdesk.ui.chart.Ink;
import org.rhythmdesk.ui.chart.Layer;
import org.rhythmdesk.ui.chart.Layers;
import org.rhythmdesk.ui.chart.Trace;

/** What the analysis adds to a trace: noise, runs and pauses, the trigger, beats. */
public final class Overlays {
    private Overlays() {}

    /** Returns the layers for one row. In blind mode it leaves out whatever would suggest a label. */
    public static List<Layer> of(
            Episode episode, Trace recorded, Span span, Display display, boolean blind, boolean firstRow) {
        List<Layer> layers = new ArrayList<>();
        display.overlay
                .get()
                .ifPresent(denoised -> layers.addAll(denoised.layers(recorded, !display.rawInFront.get())));
        display.pointedAt
                .get()
                .forEach(place -> layers.add(Layers.span(place.startSeconds(), place.endSeconds(), Ink.ACCENT, 0.22)));
        layers.addAll(marks(episode, span, blind, firstRow, display.marks.get()));
        if (display.pWaves.get() && !blind) {
            layers.add(pWaveTicks(episode.analysis().pWaves()));
        }
        Provenance provenance = episode.recording().provenance();
        if (display.marks.get() && provenance != null) {
            layers.add(deviceMarkers(provenance.markers()));
        }
        return layers;
    }

    /** Returns the episode's beats, without their types in blind mode. */
    private static Beats beats(Episode episode, boolean blind) {
        Beats beats = episode.analysis().beats();
        return blind ? new Beats(beats.seconds(), beats.confidence()) : beats;
    }

    /**
     * Marks the events, the findings, the trigger and, if asked, the beats. An event or a finding is named where it starts,
     * or in the first row if it started on an earlier page.
     */
    public static List<Layer> marks(Episode episode, Span span, boolean blind, boolean firstRow, boolean withBeats) {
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
            NamedSpan.in(episode.analysis(), span)
                    .forEach(named ->
                            layers.add(bracket(named, firstRow || named.span().startSeconds() >= span.startSeconds())));
        }
        if (withBeats) {
            List<NoiseSpan> noise = noiseNear(episode, span);
            List<Finding> findings = episode.analysis().findings();
            layers.add(new BeatMarks(
                    beats(episode, blind),
                    between -> !LostSignal.touches(between, noise) && !LostSignal.isFibrillation(between, findings)));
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

    private static Layer pWaveTicks(Beats pWaves) {
        return plot -> {
            for (double seconds :
                    pWaves.within(new Span(plot.left(), plot.right())).seconds()) {
                plot.vertical(plot.x(seconds), 22, 30, plot.color(Ink.ACCENT));
                plot.text("p", plot.x(seconds), 19, Ink.ACCENT, TextAlignment.CENTER);
            }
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

    public static List<NoiseSpan> noiseNear(Episode episode, Span span) {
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
    private static Layer bracket(NamedSpan event, boolean named) {
        return plot -> {
            Ink ink = Ink.of(event.priority());
            double onset = plot.x(event.span().startSeconds());
            double end = plot.x(event.span().endSeconds());
            double from = Math.max(0, onset);
            double to = Math.min(plot.width(), end);
            double y = plot.height() - 4 - 4 * event.lane();
            plot.pen().setFill(plot.color(ink));
            plot.pen().fillRect(from, y, to - from, 2);
            for (double post : new double[] {onset, end}) {
                if (post >= 0 && post <= plot.width()) {
                    plot.pen().fillRect(Math.min(post, plot.width() - 2), y - 7, 2, 9);
                }
            }
            if (named) {
                // The second name goes above the trace, since the baseline lies just over the first.
                double away = 16 * Math.floorDiv(event.lane(), 2);
                plot.tag(
                        event.name(),
                        (from + to) / 2,
                        event.lane() % 2 == 0 ? plot.height() - 17 - away : 15 + away,
                        ink);
            }
        };
    }
}
