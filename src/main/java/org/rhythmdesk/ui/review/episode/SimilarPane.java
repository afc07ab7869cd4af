package org.rhythmdesk.ui.review.episode;

import java.util.List;
import java.util.Map;
import javafx.beans.value.ObservableValue;
import javafx.scene.Node;
import javafx.scene.control.Hyperlink;
import javafx.scene.layout.VBox;
import org.rhythmdesk.annotation.SimilarStrips;
import org.rhythmdesk.review.Episode;
import org.rhythmdesk.review.SubEpisodeRow;
import org.rhythmdesk.review.store.episodes.SubEpisodes;
import org.rhythmdesk.ui.chart.EcgPaper;
import org.rhythmdesk.ui.review.state.ReviewModel;
import org.rhythmdesk.ui.shell.LabelChip;
import org.rhythmdesk.ui.shell.Reload;
import org.rhythmdesk.ui.shell.Session;
import org.rhythmdesk.ui.shell.Widgets;
import org.rhythmdesk.ui.shell.Words;

/** The decided strips that are most like the selected one. A click opens that episode. */
final class SimilarPane extends VBox {
    private static final int SHOWN = 3;

    private final ReviewModel model;
    private final VBox strips = new VBox(6);
    private Object wanted = "";

    SimilarPane(ReviewModel model, Session session) {
        super(4);
        this.model = model;
        setId("similar");
        getChildren().addAll(Widgets.text("Similar decided strips", "section"), strips);
        SimilarStrips search = new SimilarStrips(session.workspace());
        Reload<Map.Entry<Object, List<SubEpisodes.Strip>>> reload = new Reload<>(
                session.shell(),
                () -> {
                    Episode episode = model.traced().get().orElse(null);
                    int ordinal = model.selected().get();
                    Object key = wanted;
                    return () -> Map.entry(
                            key,
                            episode == null
                                    ? List.of()
                                    : search.nearest(
                                            session.desk().atlas(),
                                            episode.analysis()
                                                    .subEpisodes()
                                                    .get(ordinal)
                                                    .features(),
                                            episode.id(),
                                            SHOWN));
                },
                found -> {
                    if (found.getKey().equals(wanted)) {
                        show(found.getValue());
                    }
                });
        Runnable searchSoon = Widgets.afterDrawing(reload);
        Runnable update = () -> {
            Widgets.show(this, !session.blind().get());
            Object key = model.traced()
                    .get()
                    .<Object>map(episode -> List.of(
                            episode.id(),
                            episode.analysisRevision(),
                            model.selected().get()))
                    .orElse("");
            if (!key.equals(wanted)) {
                wanted = key;
                // The previous strip's neighbours must not be shown for this one while the search runs.
                strips.setVisible(false);
                searchSoon.run();
            }
        };
        for (ObservableValue<?> source : List.of(model.traced(), model.selected(), session.blind())) {
            source.subscribe((before, after) -> update.run());
        }
        update.run();
    }

    private void show(List<SubEpisodes.Strip> found) {
        strips.setVisible(true);
        strips.getChildren().setAll(found.stream().map(this::card).toList());
        if (found.isEmpty()) {
            strips.getChildren()
                    .add(Widgets.paragraph("They appear once other episodes have decisions.", "muted", "fine"));
        }
    }

    private Node card(SubEpisodes.Strip strip) {
        SubEpisodeRow row = strip.row();
        EcgPaper paper = EcgPaper.thumbnail(strip.lead());
        paper.setPrefHeight(50);
        paper.setMinHeight(50);
        Hyperlink open = Widgets.styled(
                new Hyperlink(row.episode() + " at " + Words.offset(row.span().startSeconds())), "fine");
        open.setMnemonicParsing(false);
        open.setOnAction(event -> model.open(row.key().episodeId(), row.key().ordinal()));
        return new VBox(
                3,
                Widgets.row(6, open, Widgets.spacer(), new LabelChip().show(row.label(), row.origin(), null)),
                paper);
    }
}
