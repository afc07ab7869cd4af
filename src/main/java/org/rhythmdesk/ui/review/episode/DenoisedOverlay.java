package org.rhythmdesk.ui.review.episode;

import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import javafx.beans.value.ObservableValue;
import org.rhythmdesk.analysis.Corrections;
import org.rhythmdesk.analysis.Detectors;
import org.rhythmdesk.analysis.signals.Signals;
import org.rhythmdesk.denoise.Denoiser;
import org.rhythmdesk.detect.trace.TraceReading;
import org.rhythmdesk.quality.SpanSet;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.recording.Lead;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.review.Episode;
import org.rhythmdesk.task.UserException;
import org.rhythmdesk.ui.review.paper.DenoisedTrace;
import org.rhythmdesk.ui.review.paper.Display;
import org.rhythmdesk.ui.review.state.ReviewModel;
import org.rhythmdesk.ui.shell.Session;

/** Keeps the denoised trace in step with the minute on screen while the overlay is on. */
public final class DenoisedOverlay {
    /**
     * In a long recording, this much on each side of the page is denoised too, to give the denoiser more beats to learn
     * from.
     */
    private static final double MARGIN_SECONDS = 60;

    private final ReviewModel model;
    private final Session session;
    private final Display display;
    private Object wanted = "";

    private DenoisedOverlay(ReviewModel model, Session session, Display display) {
        this.model = model;
        this.session = session;
        this.display = display;
    }

    public static void attach(ReviewModel model, Session session, Display display) {
        DenoisedOverlay overlay = new DenoisedOverlay(model, session, display);
        for (ObservableValue<?> source : List.of(model.traced(), model.selected(), display.denoised)) {
            source.subscribe((before, after) -> overlay.update());
        }
    }

    /** Reads the waves around the beats that are on screen, with the types that a reviewer gave them. */
    private static TraceReading reading(Episode episode, Span span) throws UserException {
        UnaryOperator<Beats> moved = beats -> beats.within(span).shifted(-span.startSeconds());
        return Signals.reading(
                episode.recording().lead().slice(span),
                new Corrections(
                        moved.apply(episode.analysis().beats()),
                        List.of(),
                        moved.apply(episode.corrections().retyped())),
                Detectors.named(Detectors.AUTO, episode.recording().kind()),
                warning -> {});
    }

    private static List<Span> withoutSignal(Episode episode) {
        return Stream.concat(
                        SpanSet.unreadable(episode.analysis().noise()).spans().stream(),
                        episode.corrections().noise().stream())
                .toList();
    }

    private void update() {
        Episode episode =
                model.traced().get().filter(open -> display.denoised.get()).orElse(null);
        Object key = episode == null ? "" : List.of(episode.id(), episode.analysisRevision(), model.pageStart());
        if (key.equals(wanted)) {
            return;
        }
        wanted = key;
        // One episode's overlay must never lie on another's trace, not even for a frame.
        display.overlay.set(Optional.empty());
        if (episode == null) {
            return;
        }
        Lead lead = episode.recording().lead();
        Span page = model.pageSpan(episode);
        Span span = new Span(
                lead.indexAt(page.startSeconds() - MARGIN_SECONDS) / lead.rateHz(), page.endSeconds() + MARGIN_SECONDS);
        session.tasks().fetch(() -> Denoiser.denoise(lead.slice(span), reading(episode, span)), denoised -> {
            if (key.equals(wanted)) {
                display.overlay.set(
                        Optional.of(new DenoisedTrace(denoised, span.startSeconds(), withoutSignal(episode))));
                if (!denoised.notes().isEmpty()) {
                    session.shell().notices().say(String.join(" ", denoised.notes()));
                }
            }
        });
    }
}
