package org.rhythmdesk.ui.review.bulk;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import javafx.css.PseudoClass;
import javafx.scene.control.CheckBox;
import javafx.scene.layout.HBox;
import javafx.scene.layout.Priority;
import javafx.scene.layout.VBox;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.recording.NoiseSpan;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.review.BulkSigning;
import org.rhythmdesk.review.Episode;
import org.rhythmdesk.ui.review.paper.PaperRows;
import org.rhythmdesk.ui.shell.Widgets;
import org.rhythmdesk.ui.shell.Words;

/** A card on the screen: up to two rows of paper with the beats' letters and intervals, under the card's tick. */
final class AlertCard extends VBox {
    static final double LONGEST_SECONDS = BulkSigning.LONGEST_SECONDS;

    private static final double HEIGHT_PIXELS = 184;
    private static final double BARS_PIXELS = 125;
    private static final double ROW_SECONDS = 30;

    final Card card;
    private final CheckBox tick;

    AlertCard(Card card, Runnable onTick) {
        this.card = card;
        Episode episode = card.episode();
        Span span = card.span();
        getStyleClass().add("card-strip");
        VBox.setVgrow(this, Priority.ALWAYS);
        setMaxHeight(1.4 * HEIGHT_PIXELS);
        tick = new CheckBox(card.title()) {
            @Override
            public void fire() {
                onTick.run();
            }
        };
        tick.setMnemonicParsing(false);
        tick.setDisable(!card.tickable());
        tick.setFocusTraversable(false);
        String labels = Span.subEpisodesTouching(span, episode.summary().subEpisodes())
                .mapToObj(episode::labelOrSuggestion)
                .distinct()
                .map(label -> label.title())
                .collect(Collectors.joining(", "));
        HBox heading = Widgets.row(
                12,
                Widgets.rigid(Widgets.styled(tick, "strong")),
                Widgets.text(card.remark(), "muted"),
                Widgets.rigid(Widgets.text(card.outcome(), "badge")),
                Widgets.spacer(),
                Widgets.rigid(Widgets.text(
                        (labels.isEmpty()
                                        ? ""
                                        : labels
                                                + meanRate(
                                                        episode.analysis()
                                                                .beats()
                                                                .within(span),
                                                        episode.analysis().noise())
                                                + " · ")
                                + episode.summary().name(),
                        "muted",
                        "fine")));
        getChildren().add(heading);
        if (span.durationSeconds() == episode.summary().durationSeconds() && card.tickable()) {
            getChildren()
                    .add(Widgets.text(
                            "For the record: " + episode.conclusionIfSigned(card.verdict(), List.of(span)), "fine"));
        }
        if (episode.recording().hasTrace() && span.durationSeconds() <= LONGEST_SECONDS) {
            int rows = span.durationSeconds() > ROW_SECONDS ? 2 : 1;
            PaperRows paper = new PaperRows(
                    episode,
                    span,
                    Math.max(rows == 1 ? Span.SUB_EPISODE_SECONDS : ROW_SECONDS, span.durationSeconds() / rows),
                    rows,
                    true);
            heading.getChildren().add(paper.scale());
            getChildren().add(Widgets.growing(paper));
        } else {
            setMaxHeight(USE_PREF_SIZE);
        }
    }

    static boolean isShownWhole(Episode episode) {
        return episode.recording().hasTrace() && episode.summary().durationSeconds() <= LONGEST_SECONDS;
    }

    /** Returns how many cards fit into a pane that also has a bar above and below them. */
    static int roomIn(double heightPixels) {
        return (int) Math.max(2, (heightPixels - BARS_PIXELS) / HEIGHT_PIXELS);
    }

    void show(boolean ticked, boolean selected) {
        tick.setSelected(ticked);
        pseudoClassStateChanged(PseudoClass.getPseudoClass("unticked"), !ticked);
        pseudoClassStateChanged(PseudoClass.getPseudoClass("selected"), selected);
    }

    /**
     * The rate is stated because a fast one is easily overlooked when a row holds half a minute. Intervals that touch
     * noise are left out, since the beats that it hides would make the rate seem slow.
     */
    static String meanRate(Beats beats, List<NoiseSpan> noise) {
        double[] seconds = beats.seconds();
        return IntStream.range(1, seconds.length)
                .mapToObj(i -> new Span(seconds[i - 1], seconds[i]))
                .filter(interval ->
                        noise.stream().noneMatch(found -> found.span().overlapSeconds(interval) > 0))
                .mapToDouble(Span::durationSeconds)
                .average()
                .stream()
                .mapToObj(interval -> Words.format(" · %.0f bpm", 60 / interval))
                .findFirst()
                .orElse("");
    }
}
