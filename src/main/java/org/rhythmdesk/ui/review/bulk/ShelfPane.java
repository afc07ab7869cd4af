package org.rhythmdesk.ui.review.bulk;

import java.util.List;
import java.util.stream.IntStream;
import javafx.scene.Node;
import javafx.scene.control.Button;
import javafx.scene.control.Label;
import javafx.scene.layout.BorderPane;
import javafx.scene.layout.HBox;
import javafx.scene.layout.VBox;
import org.kordamp.ikonli.feather.Feather;
import org.rhythmdesk.ui.shell.Widgets;

/** Shows a shelf of cards between its title and the button that decides them. */
public final class ShelfPane extends BorderPane {
    private final ShelfModel model;
    private final VBox shelf = Widgets.styled(new VBox(6), "padded");
    private List<AlertCard> shown = List.of();

    /** @param tools further controls for the top bar */
    public ShelfPane(ShelfModel model, String id, Runnable onBack, Node... tools) {
        this.model = model;
        model.onceDrawn = Widgets::onceDrawn;
        setId(id);
        setFocusTraversable(true);
        accessibleTextProperty().bind(model.title);
        Label title = Widgets.text("", "heading");
        title.textProperty().bind(model.title);
        Label progress = Widgets.text("", "muted", "fine");
        progress.textProperty().bind(model.progress);
        HBox top = Widgets.row(10, new VBox(1, title, progress), Widgets.spacer());
        top.getChildren().addAll(tools);
        top.getChildren().add(Widgets.keyButton("Back", "Esc", onBack, "small"));
        Label warning = Widgets.paragraph("", "notice");
        warning.setMaxWidth(Double.MAX_VALUE);
        model.warning.subscribe(text -> {
            warning.setText(text);
            Widgets.show(warning, !text.isEmpty());
        });
        setTop(new VBox(Widgets.styled(top, "top-bar"), warning));
        shelf.setMinHeight(0);
        setCenter(shelf);
        Button finish = Widgets.oncePerClick(Widgets.keyButton("", "Shift+Enter", model::finish, "accent"));
        finish.setId("finish-" + id);
        finish.textProperty().bind(model.finishTitle.map(words -> words.isEmpty() ? "Nothing to decide" : words));
        finish.disableProperty().bind(model.finishTitle.isEmpty());
        setBottom(Widgets.styled(
                Widgets.row(8, Widgets.text(model.advice(), "muted", "fine"), Widgets.spacer(), finish), "bottom-bar"));
        model.cards.subscribe(this::update);
        model.selected.subscribe(this::update);
        model.progress.subscribe(this::update);
        sceneProperty().subscribe((before, scene) -> {
            if (scene == null) {
                model.close();
            }
        });
    }

    /** Tells the model how many cards fit. Call it before opening the model. */
    public void fitTo(double heightPixels) {
        model.room = AlertCard.roomIn(heightPixels);
    }

    private void update() {
        List<Card> cards = model.cards.get();
        // The paper is slow to draw, so a card that has only been ticked or selected stays.
        if (cards.size() != shown.size()
                || IntStream.range(0, cards.size()).anyMatch(i -> !cards.get(i).showsSameAs(shown.get(i).card))) {
            shown = IntStream.range(0, cards.size())
                    .mapToObj(place -> node(cards.get(place), place))
                    .toList();
            shelf.getChildren().setAll(shown);
        }
        for (int i = 0; i < cards.size(); i++) {
            shown.get(i).show(cards.get(i).ticked(), i == model.selected.get());
        }
        if (cards.isEmpty()) {
            shelf.getChildren()
                    .setAll(Widgets.growing(
                            Widgets.emptyState(Feather.CHECK_CIRCLE, model.whenEmpty.get(), "Press Esc to go back.")));
        }
    }

    private AlertCard node(Card card, int place) {
        AlertCard node = new AlertCard(card, () -> model.toggle(place));
        node.setOnMouseClicked(event -> {
            model.select(place);
            if (event.getClickCount() == 2) {
                model.openSelected();
            }
        });
        return node;
    }
}
