package org.rhythmdesk.ui.review.episode;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javafx.geometry.Side;
import javafx.scene.AccessibleRole;
import javafx.scene.control.ContextMenu;
import javafx.scene.control.MenuItem;
import javafx.scene.input.MouseEvent;
import javafx.scene.layout.Region;
import org.rhythmdesk.analysis.SubEpisode;
import org.rhythmdesk.recording.Label;
import org.rhythmdesk.recording.Lead;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.report.Gains;
import org.rhythmdesk.review.Episode;
import org.rhythmdesk.review.timeline.ReviewedSpan;
import org.rhythmdesk.ui.chart.EcgPaper;
import org.rhythmdesk.ui.chart.Trace;
import org.rhythmdesk.ui.review.paper.Display;
import org.rhythmdesk.ui.review.paper.LaneMouse;
import org.rhythmdesk.ui.review.paper.Overlays;
import org.rhythmdesk.ui.review.paper.RhythmLane;
import org.rhythmdesk.ui.review.state.Deciding;
import org.rhythmdesk.ui.review.state.ReviewModel;
import org.rhythmdesk.ui.review.state.TimelineModel;
import org.rhythmdesk.ui.shell.Session;

/** The minute on screen, a row per sub-episode, all at one scale. */
final class StripStack extends Region {
    private static final double GAP = 4;
    private static final double TALLEST_MM = 50;

    private final ReviewModel model;
    private final Session session;
    private final Display display;
    private final List<StripRow> rows =
            Stream.generate(StripRow::new).limit(ReviewModel.STRIPS_PER_PAGE).toList();
    private final TimelineModel timeline;
    private final Map<Integer, RhythmLane> drawnLanes = new HashMap<>();
    private Object drawn = "";
    private int displayChanges;

    StripStack(
            ReviewModel model,
            Deciding deciding,
            TimelineModel timeline,
            Session session,
            Display display,
            DoubleConsumer onZoom) {
        this.timeline = timeline;
        this.model = model;
        this.session = session;
        this.display = display;
        setId("strips");
        setFocusTraversable(true);
        setAccessibleRole(AccessibleRole.LIST_VIEW);
        getChildren().addAll(rows);
        ContextMenu labels = new ContextMenu();
        for (Label label : Label.values()) {
            MenuItem item = new MenuItem(label.title());
            item.setOnAction(event -> deciding.relabel(label));
            labels.getItems().add(item);
        }
        for (int i = 0; i < rows.size(); i++) {
            int place = i;
            StripRow row = rows.get(i);
            row.setId("strip-" + i);
            LaneMouse.attach(row.paper(), model, timeline);
            row.addEventFilter(MouseEvent.MOUSE_PRESSED, event -> requestFocus());
            row.setOnMousePressed(event -> {
                labels.hide();
                model.select(model.pageStart() + place);
            });
            row.setOnContextMenuRequested(event -> labels.show(row, event.getScreenX(), event.getScreenY()));
            row.chip().setOnMouseClicked(event -> labels.show(row.chip(), Side.BOTTOM, 0, 2));
            row.paper().setOnMouseClicked(event -> {
                if (event.getClickCount() == 2) {
                    onZoom.accept(row.paper().secondsAt(event.getX()));
                }
            });
        }
        model.traced().subscribe((before, after) -> update());
        model.selected().subscribe((before, after) -> update());
        session.blind().subscribe((before, after) -> update());
        timeline.selected().subscribe((before, after) -> requestLayout());
        timeline.dragged.subscribe((before, after) -> requestLayout());
        display.onChange(() -> {
            displayChanges++;
            requestLayout();
        });
        update();
    }

    private void update() {
        model.traced().get().ifPresent(episode -> {
            for (int i = 0; i < rows.size(); i++) {
                int ordinal = model.pageStart() + i;
                rows.get(i).setVisible(ordinal < model.pageEnd());
                if (ordinal < model.pageEnd()) {
                    rows.get(i)
                            .describe(
                                    episode,
                                    ordinal,
                                    model.isBlind(),
                                    session.reviewer().get());
                    rows.get(i).setSelected(ordinal == model.selected().get());
                }
            }
            setAccessibleText(
                    rows.get(model.selected().get() - model.pageStart()).getAccessibleText());
        });
        requestLayout();
    }

    @Override
    protected double computePrefWidth(double height) {
        return 600;
    }

    @Override
    protected double computePrefHeight(double width) {
        return 300;
    }

    @Override
    protected double computeMinHeight(double width) {
        return 200;
    }

    @Override
    protected double computeMinWidth(double height) {
        return 400;
    }

    @Override
    protected void layoutChildren() {
        Episode episode = model.traced().get().orElse(null);
        if (episode == null) {
            return;
        }
        List<SubEpisode> subEpisodes = episode.analysis().subEpisodes().subList(model.pageStart(), model.pageEnd());
        double paperWidth = getWidth() - StripRow.TRIMMINGS;
        double height =
                Math.floor(Math.min((getHeight() + GAP) / subEpisodes.size() - GAP, TALLEST_MM * paperWidth / 260));
        // A decision changes only a label chip, so a paper, which is slow to draw, is drawn again only with its lane.
        Object wanted = List.of(
                episode.id(),
                episode.analysisRevision(),
                model.pageStart(),
                paperWidth,
                height,
                displayChanges,
                model.isBlind());
        if (!wanted.equals(drawn)) {
            drawn = wanted;
            drawnLanes.clear();
        }
        List<RhythmLane> lanes = subEpisodes.stream()
                .map(strip -> RhythmLane.of(
                        episode,
                        strip.span(),
                        timeline.selected()
                                .get()
                                .map(ReviewedSpan::span)
                                .filter(span -> model.selectedSpan(episode).equals(strip.span())),
                        timeline.dragged.get()))
                .toList();
        if (IntStream.range(0, lanes.size()).anyMatch(i -> !lanes.get(i).equals(drawnLanes.get(i)))) {
            draw(episode, subEpisodes, lanes, paperWidth, height);
        }
        for (int i = 0; i < subEpisodes.size(); i++) {
            rows.get(i).resizeRelocate(0, i * (height + GAP), getWidth(), height);
        }
    }

    private void draw(
            Episode episode, List<SubEpisode> subEpisodes, List<RhythmLane> lanes, double paperWidth, double height) {
        Lead lead = episode.recording().lead();
        Trace trace = display.trace(lead, model.pageSpan(episode), 1.2);
        double paperSeconds = Math.max(
                Span.SUB_EPISODE_SECONDS,
                subEpisodes.get(subEpisodes.size() - 1).span().durationSeconds());
        double roomMm = EcgPaper.roomMm(
                paperWidth,
                height - Overlays.lanePixels(episode, display, model.isBlind()),
                paperSeconds,
                EcgPaper.STANDARD_SPEED);
        double gain = display.gainFor(
                Gains.beatHeight(episode, List.of(model.pageSpan(episode))), roomMm, episode.recording());
        display.gainInUse.set(gain);
        for (int i = 0; i < subEpisodes.size(); i++) {
            if (lanes.get(i).equals(drawnLanes.put(i, lanes.get(i)))) {
                continue;
            }
            Span span = subEpisodes.get(i).span();
            rows.get(i)
                    .paper()
                    .show(new EcgPaper.Sheet(
                            trace,
                            lead.calibrated(),
                            span,
                            paperSeconds,
                            EcgPaper.STANDARD_SPEED,
                            gain,
                            display.inverted.get(),
                            false,
                            Overlays.of(episode, trace, span, display, model.isBlind(), lanes.get(i))));
        }
    }
}
