package org.rhythmdesk.ui.review.zoom;

import java.util.ArrayList;
import java.util.List;
import javafx.beans.value.ObservableValue;
import javafx.geometry.Insets;
import javafx.scene.Cursor;
import javafx.scene.control.ContentDisplay;
import javafx.scene.control.Label;
import javafx.scene.control.ToggleButton;
import javafx.scene.input.MouseEvent;
import javafx.scene.input.ScrollEvent;
import javafx.scene.layout.FlowPane;
import javafx.scene.layout.VBox;
import javafx.scene.text.TextAlignment;
import org.rhythmdesk.recording.Lead;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.report.Gains;
import org.rhythmdesk.review.Episode;
import org.rhythmdesk.review.timeline.ReviewedSpan;
import org.rhythmdesk.ui.chart.EcgPaper;
import org.rhythmdesk.ui.chart.Ink;
import org.rhythmdesk.ui.chart.Layer;
import org.rhythmdesk.ui.chart.Layers;
import org.rhythmdesk.ui.chart.Trace;
import org.rhythmdesk.ui.review.paper.Display;
import org.rhythmdesk.ui.review.paper.LaneMouse;
import org.rhythmdesk.ui.review.paper.Overlays;
import org.rhythmdesk.ui.review.paper.RhythmLane;
import org.rhythmdesk.ui.review.state.ReviewModel;
import org.rhythmdesk.ui.review.state.TimelineModel;
import org.rhythmdesk.ui.shell.LabelChip;
import org.rhythmdesk.ui.shell.Session;
import org.rhythmdesk.ui.shell.Widgets;
import org.rhythmdesk.ui.shell.Words;

/** One stretch enlarged, to measure it and to correct its beats. */
public final class ZoomPane extends VBox {
    private static final double SNAP_PIXELS = 9;
    private static final double MARKER_ZONE_PIXELS = 22;

    private final ReviewModel model;
    private final Session session;
    private final Display display;
    private final ZoomModel zoom;
    private final TimelineModel timeline;
    private final EcgPaper paper = Widgets.growing(new EcgPaper());
    private final EcgPaper reference = new EcgPaper();
    private final LabelChip chip = new LabelChip();
    private final Label place = Widgets.text("", "muted", "fine");
    private double pressedSeconds;
    private boolean movingBeat;

    public ZoomPane(ReviewModel model, Session session, Display display, ZoomModel zoom, TimelineModel timeline) {
        super(6);
        this.timeline = timeline;
        this.model = model;
        this.session = session;
        this.display = display;
        this.zoom = zoom;
        setPadding(new Insets(0, 12, 0, 12));
        paper.setId("zoomed");
        paper.setFocusTraversable(true);
        paper.setCursor(Cursor.CROSSHAIR);
        paper.setPrefHeight(200);
        paper.setMinHeight(60);
        reference.setMinHeight(40);
        reference.setPrefHeight(130);
        reference.setAccessibleText("Reference lead");
        ToggleButton march = Widgets.styled(new ToggleButton("March out", Widgets.key("M")), "small");
        march.setContentDisplay(ContentDisplay.RIGHT);
        march.selectedProperty().bindBidirectional(zoom.marching);
        FlowPane tools = new FlowPane(
                6,
                6,
                Widgets.keyButton("Calipers", "C", zoom::toggleMeasuring, "small"),
                march,
                Widgets.keyButton("Keep…", "Shift+C", this::keepReading, "small"),
                Widgets.keyButton("Add beat", "B", zoom::addBeat, "small"),
                Widgets.keyButton("Delete beat", "Del", zoom::deleteBeat, "small"),
                Widgets.keyButton("Mark noise", "Shift+X", zoom::toggleNoise, "small"),
                Widgets.choice(
                        "Speed",
                        Display.SPEEDS,
                        speed -> Words.format("%s mm/s", speed).replace(".0", ""),
                        display.speed));
        getChildren()
                .addAll(
                        tools,
                        paper,
                        reference,
                        Widgets.row(
                                8,
                                chip,
                                Widgets.rigid(place),
                                Widgets.spacer(),
                                Widgets.text(
                                        "Drag to measure (Alt: no snap) · drag a marker to move its beat · Shift+N, S, V, P or Q retypes it",
                                        "muted",
                                        "fine")));

        LaneMouse.attach(paper, model, timeline);
        paper.setOnMousePressed(this::pressed);
        paper.setOnMouseDragged(this::dragged);
        paper.setOnMouseReleased(this::released);
        paper.setOnScroll(this::scrolled);
        for (ObservableValue<?> source : List.of(
                zoom.window.rangeProperty(),
                zoom.cursor,
                zoom.calipers,
                timeline.selected(),
                timeline.dragged,
                model.traced(),
                model.selected(),
                session.blind(),
                visibleProperty(),
                paper.layoutBoundsProperty())) {
            source.subscribe((before, after) -> draw());
        }
        display.onChange(this::draw);
    }

    @Override
    public void requestFocus() {
        paper.requestFocus();
    }

    /** Asks what the calipers measure, and keeps their reading with the episode. */
    public void keepReading() {
        model.withTrace(open -> zoom.measured()
                .ifPresentOrElse(
                        span -> session.shell()
                                .dialogs()
                                .ask(
                                        "Keep the reading of " + Math.round(1000 * span.durationSeconds()) + " ms",
                                        "What does it measure? For example PR, QRS, QT or RR.",
                                        "",
                                        "Keep",
                                        name -> !name.isEmpty(),
                                        name -> timeline.keepReading(open, name, span),
                                        () -> {}),
                        () -> session.shell().notices().say("Measure first: drag across the stretch, or press C")));
    }

    private void draw() {
        Episode episode = model.traced().get().orElse(null);
        if (episode == null || !isVisible() || paper.getWidth() < 1) {
            return;
        }
        Lead lead = episode.recording().lead();
        Span span =
                new Span(zoom.window.range().startSeconds(), zoom.window.range().endSeconds());
        Trace trace = display.trace(lead, span, 1.5);
        double speed = display.speed.get();
        double gain = display.gainFor(
                Gains.beatHeight(episode, List.of(model.pageSpan(episode))),
                EcgPaper.roomMm(
                        paper.getWidth(),
                        paper.getHeight() - Overlays.lanePixels(episode, display, model.isBlind()),
                        span.durationSeconds(),
                        speed),
                episode.recording());
        List<Layer> layers = new ArrayList<>(Overlays.of(
                episode,
                trace,
                span,
                display,
                model.isBlind(),
                RhythmLane.of(
                        episode, span, timeline.selected().get().map(ReviewedSpan::span), timeline.dragged.get())));
        episode.reviewed().readings().stream()
                .filter(reading -> reading.span().overlapSeconds(span) > 0)
                .forEach(reading -> layers.add(Layers.span(
                        reading.span().startSeconds(), reading.span().endSeconds(), Ink.CALIPER, 0.12)));
        double cursor = zoom.cursor.get();
        layers.add(plot -> plot.vertical(plot.x(cursor), 12, plot.height(), plot.color(Ink.ACCENT, 0.6)));
        zoom.calipers.get().ifPresent(layers::add);
        paper.show(new EcgPaper.Sheet(
                trace,
                lead.calibrated(),
                span,
                span.durationSeconds(),
                speed,
                gain,
                display.inverted.get(),
                true,
                layers));
        paper.setAccessibleText(
                "Enlarged strip. " + zoom.calipers.get().map(Calipers::reading).orElse(""));

        Lead clean = episode.recording().reference();
        Widgets.show(reference, clean != null);
        if (clean != null) {
            reference.show(new EcgPaper.Sheet(
                    Trace.of(clean, Ink.REFERENCE),
                    clean.calibrated(),
                    span,
                    span.durationSeconds(),
                    speed,
                    Double.NaN,
                    false,
                    true,
                    List.of(plot -> plot.text("Reference: " + clean.name(), 4, 12, Ink.MUTED, TextAlignment.LEFT))));
        }
        chip.show(episode, model.selected().get(), model.isBlind());
        place.setText(Words.format(
                "Strip at %s · cursor %.2f s",
                Words.offset(model.selectedSpan(episode).startSeconds()), cursor));
    }

    private double secondsAt(MouseEvent event) {
        double seconds = paper.secondsAt(event.getX());
        return event.isAltDown() ? seconds : zoom.snapped(seconds, SNAP_PIXELS / paper.pixelsPerSecond());
    }

    private void pressed(MouseEvent event) {
        paper.requestFocus();
        pressedSeconds = secondsAt(event);
        movingBeat = event.getY() < MARKER_ZONE_PIXELS && pressedSeconds != paper.secondsAt(event.getX());
        zoom.moveCursorTo(pressedSeconds);
    }

    private void dragged(MouseEvent event) {
        if (movingBeat) {
            zoom.cursor.set(paper.secondsAt(event.getX()));
        } else if (!event.isStillSincePress()) {
            zoom.measure(pressedSeconds, secondsAt(event));
        }
    }

    private void released(MouseEvent event) {
        if (movingBeat && !event.isStillSincePress()) {
            zoom.moveBeat(pressedSeconds, paper.secondsAt(event.getX()));
        }
    }

    private void scrolled(ScrollEvent event) {

        if (event.getDeltaX() != 0) {
            zoom.window.pan(-event.getDeltaX() / paper.pixelsPerSecond());
        } else {
            zoom.zoomBy(Math.exp(-event.getDeltaY() / 200), paper.secondsAt(event.getX()));
        }
    }
}
