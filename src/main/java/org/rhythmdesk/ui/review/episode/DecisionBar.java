package org.rhythmdesk.ui.review.episode;

import java.util.Locale;
import javafx.beans.binding.Bindings;
import javafx.beans.binding.ObjectBinding;
import javafx.beans.property.ReadOnlyDoubleProperty;
import javafx.scene.Node;
import javafx.scene.control.Button;
import javafx.scene.control.ContentDisplay;
import javafx.scene.control.Label;
import javafx.scene.layout.HBox;
import org.kordamp.ikonli.feather.Feather;
import org.rhythmdesk.review.Episode;
import org.rhythmdesk.review.Verdict;
import org.rhythmdesk.ui.review.state.Deciding;
import org.rhythmdesk.ui.review.state.ReviewModel;
import org.rhythmdesk.ui.shell.LabelChip;
import org.rhythmdesk.ui.shell.Session;
import org.rhythmdesk.ui.shell.Widgets;

/** The buttons under the open episode, which label its strips, undo, and sign it off. */
final class DecisionBar {
    private static final double WIDTH_FOR_KEYS = 950;

    private final ReviewModel model;
    private final Deciding deciding;
    private final Session session;
    private final HBox labelButtons = Widgets.row(6);
    private final Button confirm;
    private final Button finish;
    private final Button reopen;
    private final Button sendBack;
    private final Node bar;

    DecisionBar(
            ReviewModel model,
            Deciding deciding,
            Session session,
            EpisodePane.Detours detours,
            Runnable onFinish,
            ReadOnlyDoubleProperty paneWidth) {
        this.model = model;
        this.deciding = deciding;
        this.session = session;
        confirm = Widgets.keyButton("Confirm", "Enter", deciding::confirm, "small");
        finish = Widgets.oncePerClick(Widgets.keyButton("", "Shift+Enter", onFinish, "accent"));
        finish.setId("finish");
        reopen = Widgets.keyButton("Reopen…", "R", detours.reopen(), "small");
        sendBack = Widgets.keyButton("Send back…", "Shift+R", detours.sendBack(), "small");
        sendBack.setId("send-back");

        // In a narrow window the keys give way, so that no button does. The tooltip still names them.
        ObjectBinding<ContentDisplay> keys = Bindings.when(paneWidth.lessThan(WIDTH_FOR_KEYS))
                .then(ContentDisplay.TEXT_ONLY)
                .otherwise(ContentDisplay.RIGHT);
        confirm.contentDisplayProperty().bind(keys);
        labelButtons.getChildren().add(confirm);
        for (var label : org.rhythmdesk.recording.Label.values()) {
            Button button = Widgets.keyButton(
                    label.title(),
                    LabelChip.keyOf(label),
                    () -> deciding.relabel(label),
                    "small",
                    "label-button",
                    LabelChip.toneOf(label));
            button.setId("label-" + label.id());
            button.contentDisplayProperty().bind(keys);
            labelButtons.getChildren().add(Widgets.named(button, label.title() + " (" + LabelChip.keyOf(label) + ")"));
        }
        bar = Widgets.styled(
                Widgets.row(
                        2,
                        labelButtons,
                        reopen,
                        sendBack,
                        Widgets.spacer(),
                        Widgets.iconButton(Feather.CORNER_UP_LEFT, "Undo (Ctrl+Z)", () -> session.undo(model.turns)),
                        Widgets.iconButton(Feather.CORNER_UP_RIGHT, "Redo (Ctrl+Y)", () -> session.redo(model.turns)),
                        new Label(" "),
                        finish),
                "bottom-bar");
    }

    Node node() {
        return bar;
    }

    /** Fits the buttons to an episode. Its strips are covered while one is enlarged, or the source document is shown. */
    void show(Episode episode, boolean stripsCovered) {
        boolean blind = model.isBlind();
        boolean signed = episode.summary().isSignedOff();
        boolean countersigns = deciding.finishCountersigns(episode);
        Widgets.show(labelButtons, !signed && episode.recording().hasTrace());
        Widgets.show(reopen, signed && !countersigns);
        Widgets.show(sendBack, countersigns);
        confirm.setDisable(blind);
        finish.setText(finishTitle(episode, stripsCovered, blind || signed));
    }

    /** Returns the finish button's title, which says exactly what pressing it will record. */
    private String finishTitle(Episode episode, boolean stripsCovered, boolean onlyMovesOn) {
        if (stripsCovered) {
            return "Back to all strips";
        }
        if (deciding.finishCountersigns(episode)) {
            Verdict given = episode.summary().verdict();
            return "Countersign" + (given == null ? "" : " as " + given.title().toLowerCase(Locale.ROOT));
        }
        if (episode.summary().isMasked() && !session.blind().get()) {
            return "Give a verdict first";
        }
        if (onlyMovesOn) {
            return "Next episode";
        }
        if (deciding.disputed(episode).isPresent()) {
            return "Go to the disputed strip";
        }
        if (!deciding.finishSigns(episode)) {
            return "Confirm these, next minute";
        }

        Verdict verdict = episode.proposedVerdict();
        return (episode.unconfirmed(model.pageStart(), model.pageEnd()).isEmpty()
                        ? "Sign off"
                        : "Confirm all, sign off")
                + (verdict == null ? "" : " as " + verdict.title().toLowerCase(Locale.ROOT));
    }
}
