package org.rhythmdesk.ui.review.episode;

import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javafx.css.PseudoClass;
import javafx.scene.AccessibleRole;
import javafx.scene.control.Label;
import javafx.scene.layout.HBox;
import javafx.scene.layout.VBox;
import org.rhythmdesk.analysis.SubEpisode;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.review.Episode;
import org.rhythmdesk.review.LostSignal;
import org.rhythmdesk.review.Standing;
import org.rhythmdesk.review.timeline.ReviewedSpan;
import org.rhythmdesk.ui.chart.EcgPaper;
import org.rhythmdesk.ui.shell.LabelChip;
import org.rhythmdesk.ui.shell.Widgets;
import org.rhythmdesk.ui.shell.Words;

/** One sub-episode: its time, its paper and its label. */
final class StripRow extends HBox {
    /** The width in pixels of everything in the row but the paper, as the stylesheet sets it. */
    static final double TRIMMINGS = 3 + 48 + 122;

    private static final PseudoClass SELECTED = PseudoClass.getPseudoClass("selected");

    private final Label clock = Widgets.text("", "clock", "muted", "fine");
    private final EcgPaper paper = Widgets.growing(new EcgPaper());
    private final LabelChip chip = new LabelChip();
    private final Label rhythm = Widgets.text("", "fine");
    private final Label detail = Widgets.text("", "muted", "fine");

    StripRow() {
        getStyleClass().add("strip-row");
        clock.setMaxHeight(Double.MAX_VALUE);
        getChildren().addAll(clock, paper, Widgets.styled(new VBox(chip, rhythm, detail), "label-column"));
        setAccessibleRole(AccessibleRole.LIST_ITEM);
    }

    EcgPaper paper() {
        return paper;
    }

    LabelChip chip() {
        return chip;
    }

    void setSelected(boolean selected) {
        pseudoClassStateChanged(SELECTED, selected);
    }

    void describe(Episode episode, int ordinal, boolean blind, String reviewer) {
        SubEpisode subEpisode = episode.analysis().subEpisodes().get(ordinal);
        Optional<Standing> standing = episode.standing(ordinal);
        // The hour is left out, because the pager above shows it.
        clock.setText(Words.offset(subEpisode.span().startSeconds() % 3600));
        chip.show(episode, ordinal, blind);
        boolean unsure =
                standing.isEmpty() && !blind && !subEpisode.suggestion().confident();
        String remark = standing.map(found -> switch (found.origin()) {
                    case INDIVIDUAL -> found.reviewer().equals(reviewer) ? "" : found.reviewer();
                    case CONFLICT -> "";
                    case BULK, IMPORTED, MODEL_LABELLED -> found.origin().id();
                })
                .orElse(unsure ? "unsure" : "");
        Optional<String> contested =
                episode.contestedBy(ordinal).filter(label -> !blind).map(label -> remark + ", " + label.title() + "?");
        detail.setText(contested.orElseGet(() -> Stream.of(blind ? "" : rate(episode, subEpisode.span()), remark)
                .filter(text -> !text.isEmpty())
                .collect(Collectors.joining(" · "))));
        Widgets.restyle(detail, "label", "fine", unsure || contested.isPresent() ? "unsure" : "muted");
        Optional<ReviewedSpan> leading =
                episode.timeline().leading(subEpisode.span()).filter(span -> !blind && span.stands());
        boolean disagrees = !blind && episode.disagrees(ordinal);
        rhythm.setText(leading.map(span -> (disagrees ? "≠ " : "")
                        + span.abbreviation()
                        + (span.status() == ReviewedSpan.Status.POSSIBLE && span.isNotable() ? "?" : ""))
                .orElse(disagrees ? "≠ rejected" : ""));
        Widgets.restyle(
                rhythm,
                "label",
                "fine",
                "rhythm",
                disagrees ? "unsure" : leading.filter(ReviewedSpan::isNotable).isPresent() ? "strong" : "muted");
        setAccessibleText("Strip at " + clock.getText() + ": " + chip.getAccessibleText() + ". "
                + leading.map(span -> span.describe() + ". ").orElse("")
                + (disagrees ? "The label and the rhythm disagree. " : "") + detail.getText());
    }

    /** Returns the mean rate as text, if the beats are reliable enough to give one. */
    private static String rate(Episode episode, Span span) {
        double[] seconds = episode.analysis().beats().within(span).seconds();
        boolean broken = LostSignal.touches(span, episode.analysis().noise())
                || LostSignal.holdsFibrillation(span, episode.timeline())
                // Where a pause or fibrillation was rejected, beats are missing.
                || episode.timeline()
                                .secondsOf(
                                        span,
                                        one -> !one.stands() && !one.measured().hasRate())
                        > 0;
        int ordinal = (int) (span.startSeconds() / Span.SUB_EPISODE_SECONDS);
        if (seconds.length < 3
                || broken
                || Set.of(org.rhythmdesk.recording.Label.NOISE, org.rhythmdesk.recording.Label.PAUSE)
                        .contains(episode.labelOrSuggestion(ordinal))) {
            return "";
        }
        return Words.format("%.0f bpm", 60 * (seconds.length - 1) / (seconds[seconds.length - 1] - seconds[0]));
    }
}
