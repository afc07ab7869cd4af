package org.rhythmdesk.ui.review.episode;

import java.util.DoubleSummaryStatistics;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javafx.scene.control.Button;
import javafx.scene.control.Label;
import javafx.scene.layout.HBox;
import javafx.scene.layout.VBox;
import org.kordamp.ikonli.feather.Feather;
import org.rhythmdesk.quality.SpanSet;
import org.rhythmdesk.recording.BeatType;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.review.Episode;
import org.rhythmdesk.review.timeline.ReviewedSpan;
import org.rhythmdesk.ui.review.state.ReviewModel;
import org.rhythmdesk.ui.review.state.TimelineModel;
import org.rhythmdesk.ui.shell.Widgets;
import org.rhythmdesk.ui.shell.Words;

/** The selected span's rhythm and measurements, with the buttons that decide it, and the caliper readings that are kept. */
final class RhythmPane extends VBox {
    private final Label name = Widgets.paragraph("", "strong", "title");
    private final Label standing = Widgets.paragraph("", "muted", "fine");
    private final Label figures = Widgets.paragraph("", "fine");
    private final VBox readings = new VBox(0);
    private final HBox buttons;
    private final ReviewModel model;
    private final TimelineModel timeline;

    RhythmPane(ReviewModel model, TimelineModel timeline, Runnable onRename) {
        super(3);
        this.model = model;
        this.timeline = timeline;
        setId("rhythm");
        buttons = Widgets.row(
                4,
                Widgets.keyButton("Accept", "Y", timeline::accept, "small"),
                Widgets.named(Widgets.button("Reject", timeline::reject, "small"), "Reject this rhythm (Shift+Y)"),
                Widgets.keyButton("Rename", "Q", onRename, "small"));
        getChildren().addAll(name, standing, figures, buttons, readings);
        timeline.selected().subscribe(span -> update());
        model.traced().subscribe(open -> update());
    }

    private void update() {
        Episode episode = model.traced().get().orElse(null);
        ReviewedSpan span = timeline.selected().get().orElse(null);
        Widgets.show(this, episode != null && span != null);
        if (episode == null || span == null) {
            return;
        }
        name.setText(span.describe());
        standing.setText(Words.offset(span.span().startSeconds()) + " to "
                + Words.offset(span.span().endSeconds()) + " · " + standing(span));
        figures.setText(figures(episode, span));
        Widgets.show(figures, !figures.getText().isEmpty());
        Widgets.show(buttons, !episode.summary().isSignedOff());
        readings.getChildren()
                .setAll(episode.reviewed().readings().stream()
                        .map(reading -> {
                            Button drop = Widgets.iconButton(
                                    Feather.X,
                                    "Drop the reading " + reading.describeReading(),
                                    () -> timeline.dropReading(reading));
                            Widgets.show(drop, !episode.summary().isSignedOff());
                            return Widgets.row(
                                    4, Widgets.text(reading.describeReading(), "fine"), Widgets.spacer(), drop);
                        })
                        .toList());
    }

    private static String standing(ReviewedSpan span) {
        return switch (span.status()) {
            case SUGGESTED -> "suggested";
            case POSSIBLE -> "unsure";
            case UNREVIEWED -> "never on screen before the sign-off";
            case CONFIRMED -> span.isDecided() ? "decided by " + span.reviewer() : "confirmed by the sign-off";
            case REFUTED -> "the verdict is false";
            case REJECTED -> "rejected by " + span.reviewer();
        };
    }

    private static String figures(Episode episode, ReviewedSpan span) {
        if (!span.measured().hasRate()) {
            return "";
        }
        Beats beats = episode.analysis()
                .beats()
                .within(new Span(
                        span.span().startSeconds(), Math.nextUp(span.span().endSeconds())));
        double[] at = beats.seconds();
        SpanSet noise = SpanSet.of(episode.analysis().noise(), any -> true);
        DoubleSummaryStatistics intervals = IntStream.range(1, at.length)
                .mapToObj(i -> new Span(at[i - 1], at[i]))
                .filter(interval -> noise.overlapSeconds(interval) == 0)
                .mapToDouble(interval -> 1000 * interval.durationSeconds())
                .summaryStatistics();
        int pWaves = episode.analysis().pWaves().within(span.span()).count();
        return Words.count(at.length, "beat")
                + Stream.of(BeatType.VENTRICULAR, BeatType.SUPRAVENTRICULAR)
                        .filter(type -> beats.ofType(type).count() > 0)
                        .map(type -> ", " + beats.ofType(type).count() + " " + type.letter())
                        .collect(Collectors.joining())
                + (episode.analysis().hasBeatTypes() ? " · " + Words.count(pWaves, "P wave") : "")
                + (intervals.getCount() == 0
                        ? ""
                        : Words.format(" · RR\u00a0%.0f–%.0f\u00a0ms", intervals.getMin(), intervals.getMax()));
    }
}
