package org.rhythmdesk.ui.review.paper;

import java.util.ArrayList;
import java.util.List;
import javafx.scene.text.TextAlignment;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.recording.NoiseSpan;
import org.rhythmdesk.recording.Provenance;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.review.Episode;
import org.rhythmdesk.review.LostSignal;
import org.rhythmdesk.ui.chart.BeatMarks;
import org.rhythmdesk.ui.chart.Ink;
import org.rhythmdesk.ui.chart.Layer;
import org.rhythmdesk.ui.chart.Layers;
import org.rhythmdesk.ui.chart.Plot;
import org.rhythmdesk.ui.chart.Trace;

/** What the analysis adds to a trace: noise, the trigger, beats, and the lanes under the paper. */
public final class Overlays {
    private Overlays() {}

    /** Returns the layers for one row. In blind mode it leaves out whatever would suggest a label. */
    public static List<Layer> of(
            Episode episode, Trace recorded, Span span, Display display, boolean blind, RhythmLane lane) {
        List<Layer> layers = new ArrayList<>();
        display.overlay
                .get()
                .ifPresent(denoised -> layers.addAll(denoised.layers(recorded, !display.rawInFront.get())));
        display.pointedAt
                .get()
                .forEach(place -> layers.add(Layers.span(place.startSeconds(), place.endSeconds(), Ink.ACCENT, 0.22)));
        layers.addAll(marks(episode, span, blind, display.marks.get()));
        if (display.pWaves.get() && !blind) {
            layers.add(pWaveTicks(episode.analysis().pWaves()));
        }
        Provenance provenance = episode.recording().provenance();
        if (display.marks.get() && provenance != null && !provenance.markers().isEmpty()) {
            layers.add(new DeviceMarkers(provenance.markers()));
        }
        if (!blind) {
            layers.add(lane);
        }
        return layers;
    }

    /** Returns the episode's beats, without their types in blind mode. */
    private static Beats beats(Episode episode, boolean blind) {
        Beats beats = episode.analysis().beats();
        return blind ? new Beats(beats.seconds(), beats.confidence()) : beats;
    }

    /** Marks the noise, the trigger and, if asked, the beats. */
    public static List<Layer> marks(Episode episode, Span span, boolean blind, boolean withBeats) {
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
        }
        if (withBeats) {
            List<NoiseSpan> noise = noiseNear(episode, span);

            layers.add(new BeatMarks(
                    beats(episode, blind),
                    between -> !LostSignal.touches(between, noise)
                            && !LostSignal.isFibrillation(between, episode.timeline())));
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

    /** Returns the height that the lanes take from the paper. */
    public static double lanePixels(Episode episode, Display display, boolean blind) {
        Provenance provenance = episode.recording().provenance();
        return (blind ? 0 : RhythmLane.PIXELS)
                + (display.marks.get()
                                && provenance != null
                                && !provenance.markers().isEmpty()
                        ? DeviceMarkers.PIXELS
                        : 0);
    }

    /** The device's own beats, in a lane of their own. A beat without one was undersensed. */
    private record DeviceMarkers(List<Provenance.Marker> markers) implements Layer {
        static final double PIXELS = 11;

        @Override
        public double lanePixels() {
            return PIXELS;
        }

        @Override
        public void paint(Plot plot) {
            List<Provenance.Marker> shown = markers.stream()
                    .filter(marker -> marker.seconds() >= plot.left() && marker.seconds() < plot.right())
                    .toList();
            for (int i = 0; i < shown.size(); i++) {
                double x = plot.x(shown.get(i).seconds());
                double next = i + 1 < shown.size() ? plot.x(shown.get(i + 1).seconds()) : plot.width();
                plot.vertical(x, 0, PIXELS - 2, plot.color(Ink.TEXT));
                if (x + Plot.textWidth(shown.get(i).label()) + 4 <= next) {
                    plot.text(shown.get(i).label(), x + 3, PIXELS - 1, Ink.MUTED, TextAlignment.LEFT);
                }
            }
        }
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
}
