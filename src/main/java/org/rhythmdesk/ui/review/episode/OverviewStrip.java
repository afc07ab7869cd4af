package org.rhythmdesk.ui.review.episode;

import java.util.Arrays;
import java.util.List;
import javafx.event.EventHandler;
import javafx.scene.input.MouseEvent;
import javafx.scene.paint.Color;
import javafx.scene.text.TextAlignment;
import org.rhythmdesk.analysis.SubEpisode;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.review.Episode;
import org.rhythmdesk.review.SubEpisodePriorities;
import org.rhythmdesk.review.triage.Priority;
import org.rhythmdesk.ui.chart.Ink;
import org.rhythmdesk.ui.chart.Pen;
import org.rhythmdesk.ui.chart.Plot;
import org.rhythmdesk.ui.chart.Sketch;
import org.rhythmdesk.ui.review.state.ReviewModel;
import org.rhythmdesk.ui.shell.Words;

/** A long recording from end to end: its heart rate, its findings and the minute on screen. A click goes there. */
final class OverviewStrip extends Sketch {
    private static final double FASTEST_BPM = 220;
    private static final double BAND = 7;

    private final ReviewModel model;

    OverviewStrip(ReviewModel model) {
        this.model = model;

        setMinHeight(54);
        setPrefHeight(54);
        setAccessibleText("Overview of the whole recording");
        EventHandler<MouseEvent> pick = event -> model.traced()
                .get()
                .ifPresent(episode -> model.selectTime(
                        event.getX() / getWidth() * episode.summary().durationSeconds()));
        setOnMousePressed(pick);
        setOnMouseDragged(pick);
        model.traced().subscribe((before, after) -> repaint());
        model.selected().subscribe((before, after) -> repaint());
    }

    @Override
    protected void paint(Pen pen, double width, double height) {
        Episode episode = model.traced().get().orElse(null);
        if (episode == null) {
            return;
        }
        double duration = episode.summary().durationSeconds();
        Plot plot = new Plot(pen, palette(), width, height - BAND, 0, duration, 0, FASTEST_BPM);
        pen.setFill(plot.color(Ink.PAPER));
        pen.fillRect(0, 0, width, height);
        rates(plot, episode.analysis().beats());
        if (!model.isBlind()) {
            findings(plot, episode);
        }
        Span page = model.pageSpan(episode);
        pen.setStroke(plot.color(Ink.ACCENT));
        pen.setLineWidth(2);
        pen.strokeRect(
                plot.x(page.startSeconds()) + 1,
                1,
                Math.max(2, plot.x(page.endSeconds()) - plot.x(page.startSeconds()) - 2),
                height - 2);
        plot.text("Heart rate, 0–220 bpm", 6, 13, Ink.MUTED, TextAlignment.LEFT);
        plot.text(Words.offset(duration), width - 6, 13, Ink.MUTED, TextAlignment.RIGHT);
    }

    /** Each pixel column spans its slowest to its fastest beat. */
    private static void rates(Plot plot, Beats beats) {
        double[] seconds = beats.seconds();
        Color color = plot.color(Ink.BEAT, 0.7);
        int beat = 1;
        for (int x = 0; x < plot.width(); x++) {
            double shortest = Double.POSITIVE_INFINITY;
            double longest = 0;
            for (double end = plot.valueAtX(x + 1); beat < seconds.length && seconds[beat] < end; beat++) {
                shortest = Math.min(shortest, seconds[beat] - seconds[beat - 1]);
                longest = Math.max(longest, seconds[beat] - seconds[beat - 1]);
            }
            if (longest > 0) {
                plot.vertical(
                        x,
                        plot.y(Math.min(FASTEST_BPM, 60 / shortest)) - 1,
                        plot.y(Math.min(FASTEST_BPM, 60 / longest)) + 1,
                        color);
            }
        }
    }

    /**
     * Marks each strip's priority. Where several share a pixel column the most urgent is drawn, so that a pause stays
     * visible even in a week's recording.
     */
    private static void findings(Plot plot, Episode episode) {
        List<SubEpisode> subEpisodes = episode.analysis().subEpisodes();
        SubEpisodePriorities priorities = new SubEpisodePriorities(episode);
        Priority[] gravest = new Priority[(int) plot.width()];
        Arrays.fill(gravest, Priority.NOTHING);
        for (int i = 0; i < subEpisodes.size(); i++) {
            int from = (int) Math.min(
                    gravest.length - 2, plot.x(subEpisodes.get(i).span().startSeconds()));
            double to = Math.min(
                    gravest.length,
                    Math.max(from + 2, plot.x(subEpisodes.get(i).span().endSeconds())));
            for (int x = Math.max(0, from); x < to; x++) {
                gravest[x] = priorities.on(i).compareTo(gravest[x]) < 0 ? priorities.on(i) : gravest[x];
            }
        }
        for (int x = 0; x < gravest.length; x++) {
            // A pause or a fast rhythm also stands taller than the rest.
            double rise = gravest[x].compareTo(Priority.TACHYCARDIA) <= 0 ? BAND : 0;
            plot.vertical(x, plot.height() - rise, plot.height() + BAND, plot.color(inkOf(gravest[x])));
        }
    }

    private static Ink inkOf(Priority priority) {
        return switch (priority) {
            case FIBRILLATION, SUSTAINED_RUN, PAUSE, SLOW, TACHYCARDIA, AF -> Ink.of(priority);
            case NOISE -> Ink.NOISE;
            case UNCERTAIN -> Ink.UNLABELLED;
            case NOTHING, LIKELY_FALSE -> Ink.RULE;
        };
    }
}
