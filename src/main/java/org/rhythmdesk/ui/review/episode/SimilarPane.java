package org.rhythmdesk.ui.review.episode;

import javafx.scene.Node;
import javafx.scene.control.Hyperlink;
import javafx.scene.layout.VBox;
import org.rhythmdesk.review.SubEpisodeRow;
import org.rhythmdesk.review.store.episodes.SubEpisodes;
import org.rhythmdesk.ui.chart.EcgPaper;
import org.rhythmdesk.ui.review.state.ReviewModel;
import org.rhythmdesk.ui.shell.LabelChip;
import org.rhythmdesk.ui.shell.Session;
import org.rhythmdesk.ui.shell.Widgets;
import org.rhythmdesk.ui.shell.Words;

/** The decided strips that are most like the selected one. A click opens that episode. */
final class SimilarPane extends VBox {

    private final ReviewModel model;
    private final VBox strips = new VBox(6);

    SimilarPane(ReviewModel model, Session session) {
        super(4);
        this.model = model;
        setId("similar");
        getChildren().addAll(Widgets.text("Similar decided strips", "section"), strips);
        SimilarModel similar = new SimilarModel(model, session, Widgets::afterDrawing);
        similar.strips.subscribe(found -> {
            Widgets.show(this, !found.isEmpty());
            strips.getChildren().setAll(found.stream().map(this::card).toList());
        });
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
