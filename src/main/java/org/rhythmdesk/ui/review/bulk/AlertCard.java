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
import org.rhythmdesk.review.Episode;
import org.rhythmdesk.review.EpisodeSummary;
import org.rhythmdesk.ui.review.paper.PaperRows;
import org.rhythmdesk.ui.shell.Widgets;
import org.rhythmdesk.ui.shell.Words;

/** A whole episode on two rows of paper, with the tick that includes it when several are signed off together. */
final class AlertCard extends VBox {
    static final double LONGEST_SECONDS = 65;

    private static final double HEIGHT_PIXELS = 150;
    private static final double BARS_PIXELS = 125;
    private static final double ROW_SECONDS = 30;

    final Episode episode;
    final CheckBox tick = new CheckBox();

    /** The outcome says what signing off will record. */
    AlertCard(Episode episode, String title, String outcome) {
        this.episode = episode;
        EpisodeSummary summary = episode.summary();
        getStyleClass().add("card-strip");
        VBox.setVgrow(this, Priority.ALWAYS);
        setMaxHeight(1.4 * HEIGHT_PIXELS);
        tick.setText(title);
        tick.setMnemonicParsing(false);
        tick.setSelected(true);
        tick.setFocusTraversable(false);
        tick.selectedProperty()
                .subscribe(
                        (before, ticked) -> pseudoClassStateChanged(PseudoClass.getPseudoClass("unticked"), !ticked));
        String labels = IntStream.range(0, summary.subEpisodes())
                .mapToObj(episode::labelOrSuggestion)
                .distinct()
                .map(label -> label.title())
                .collect(Collectors.joining(", "));
        HBox heading = Widgets.row(
                12,
                Widgets.rigid(Widgets.styled(tick, "strong")),
                Widgets.text(summary.headline(), "muted"),
                Widgets.rigid(Widgets.text(outcome, "badge")),
                Widgets.spacer(),
                Widgets.rigid(Widgets.text(
                        (labels.isEmpty()
                                        ? ""
                                        : labels
                                                + meanRate(
                                                        episode.analysis().beats(),
                                                        episode.analysis().noise()) + " · ")
                                + summary.name(),
                        "muted",
                        "fine")));
        getChildren().add(heading);
        if (isShownWhole(episode)) {
            PaperRows paper = new PaperRows(
                    episode,
                    new Span(0, summary.durationSeconds()),
                    Math.max(ROW_SECONDS, summary.durationSeconds() / 2),
                    2,
                    false);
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

    void setSelected(boolean selected) {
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
