package org.rhythmdesk.ui.atlas;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import javafx.application.Platform;
import javafx.css.PseudoClass;
import javafx.scene.Node;
import javafx.scene.control.CheckBox;
import javafx.scene.control.MenuButton;
import javafx.scene.control.MenuItem;
import javafx.scene.control.OverrunStyle;
import javafx.scene.layout.BorderPane;
import javafx.scene.layout.HBox;
import javafx.scene.layout.Region;
import javafx.scene.layout.VBox;
import org.kordamp.ikonli.feather.Feather;
import org.rhythmdesk.recording.Label;
import org.rhythmdesk.review.Origin;
import org.rhythmdesk.review.Standing;
import org.rhythmdesk.review.SubEpisodeKey;
import org.rhythmdesk.review.SubEpisodeRow;
import org.rhythmdesk.ui.chart.EcgPaper;
import org.rhythmdesk.ui.shell.LabelChip;
import org.rhythmdesk.ui.shell.Widgets;
import org.rhythmdesk.ui.shell.Words;

/** The selection's strips, a page at a time, with the buttons that label them. */
final class GalleryPane extends BorderPane {
    private static final double CARD_WIDTH = 330;
    private static final double CARD_HEIGHT = 112;
    private static final double GAP = 6;

    private final AtlasModel atlas;
    private final GalleryModel gallery;
    private final javafx.scene.control.Label title = Widgets.text("", "strong", "title");
    private final javafx.scene.control.Label range = Widgets.rigid(Widgets.text("", "muted", "fine"));
    private final List<CardView> views = new ArrayList<>();
    private final Shelf shelf = new Shelf();
    private final Node order;
    private final Consumer<SubEpisodeKey> onOpen;
    private final VBox labelling;
    private int columns = 2;
    private boolean enlarged;

    GalleryPane(AtlasModel atlas, GalleryModel gallery, Consumer<SubEpisodeKey> onOpen) {
        this.atlas = atlas;
        this.gallery = gallery;
        this.onOpen = onOpen;
        setId("atlas-gallery");
        setFocusTraversable(true);
        getStyleClass().addAll("side-panel", "right");
        order = Widgets.rigid(Widgets.choice(
                "Order",
                List.of(true, false),
                typical -> typical ? "Typical first" : "Least typical first",
                atlas.typicalFirst));
        setTop(Widgets.styled(
                Widgets.row(
                        8,
                        title,
                        range,
                        Widgets.spacer(),
                        order,
                        Widgets.iconButton(Feather.CHEVRON_LEFT, "Previous page (Page Up)", () -> gallery.turnPage(-1)),
                        Widgets.iconButton(Feather.CHEVRON_RIGHT, "Next page (Page Down)", () -> gallery.turnPage(1))),
                "top-bar"));
        HBox buttons = Widgets.row(6, Widgets.rigid(Widgets.text("Ticked are", "section")));
        MenuButton whole = Widgets.rigid(Widgets.styled(new MenuButton("All pages"), "small"));
        for (Label label : Label.values()) {
            buttons.getChildren()
                    .add(Widgets.oncePerClick(Widgets.keyButton(
                            label.title(),
                            LabelChip.keyOf(label),
                            () -> gallery.labelPage(label),
                            "small",
                            "label-button",
                            LabelChip.toneOf(label))));
            MenuItem item = new MenuItem("Label the whole selection " + label.title());
            item.setOnAction(event -> gallery.labelSelection(label));
            whole.getItems().add(item);
        }
        buttons.getChildren().addAll(Widgets.spacer(), whole);
        labelling = Widgets.styled(
                new VBox(
                        5,
                        buttons,
                        Widgets.text(
                                "Space unticks · Shift with a letter labels all pages · 1–5 decide one strip · Enter opens it",
                                "muted",
                                "fine")),
                "bottom-bar");
        setBottom(labelling);
        gallery.cards.subscribe(this::fill);
        atlas.selection.subscribe((before, after) -> describe());
        atlas.state.subscribe((before, after) -> views.forEach(CardView::update));
        gallery.focused.subscribe((before, after) -> views.forEach(CardView::update));
        gallery.unticked.subscribe(() -> views.forEach(CardView::update));
    }

    /** Gives each strip the whole width and twice the height, so that P waves can be seen, or goes back. */
    void toggleEnlarged() {
        enlarged = !enlarged;
        shelf.requestLayout();
    }

    int columns() {
        return columns;
    }

    private void fill(List<GalleryModel.Card> cards) {
        views.clear();
        cards.forEach(card -> views.add(new CardView(card, views.size())));
        shelf.show();
        describe();
    }

    private void describe() {
        Selection selection = atlas.selection.get();
        boolean some = selection.indices().length > 0;
        title.setText(selection.title().isEmpty() ? "Gallery" : selection.title());
        range.setText(
                views.isEmpty()
                        ? ""
                        : Words.format(
                                "%,d–%,d of %,d",
                                gallery.start() + 1, gallery.start() + views.size(), selection.indices().length));
        order.setDisable(selection.queue() != null);
        labelling.setDisable(!some);
        if (some) {
            setCenter(shelf);
        } else if (selection.queue() != null) {
            setCenter(Widgets.emptyState(
                    Feather.CHECK_CIRCLE, "This queue is empty", "Choose another, or select on the map."));
        } else {
            setCenter(Widgets.emptyState(
                    Feather.MOUSE_POINTER,
                    "Select strips to label",
                    "Click a cluster on the map or in the table, draw a lasso, or open a queue."));
        }
    }

    /** Lays out only as many cards as fit without scrolling, because one key labels every card on the page. */
    private final class Shelf extends Region {
        void show() {
            getChildren().setAll(views);
        }

        @Override
        protected double computePrefWidth(double height) {
            return CARD_WIDTH;
        }

        @Override
        protected double computePrefHeight(double width) {
            return CARD_HEIGHT;
        }

        @Override
        protected void layoutChildren() {
            columns = enlarged ? 1 : Math.max(1, (int) Math.round(getWidth() / CARD_WIDTH - 0.3));
            int rows = Math.max(1, (int) (getHeight() / (enlarged ? 2 * CARD_HEIGHT : CARD_HEIGHT)));
            double width = Math.floor((getWidth() - GAP) / columns - GAP);
            double height = Math.floor((getHeight() - GAP) / rows - GAP);
            for (int i = 0; i < views.size(); i++) {
                views.get(i).setVisible(i < rows * columns);
                views.get(i)
                        .resizeRelocate(
                                GAP + i % columns * (width + GAP), GAP + i / columns * (height + GAP), width, height);
            }
            int fitting = rows * columns;
            Platform.runLater(() -> gallery.setPageSize(fitting));
        }
    }

    private final class CardView extends VBox {
        private final GalleryModel.Card card;
        private final int place;
        private final CheckBox tick = Widgets.styled(new CheckBox(), "small");
        private final LabelChip chip = new LabelChip();
        private final javafx.scene.control.Label remark = Widgets.rigid(Widgets.text("", "muted", "fine"));

        private final javafx.scene.control.Label dispute = Widgets.text("", "fine");

        CardView(GalleryModel.Card card, int place) {
            this.card = card;
            this.place = place;
            getStyleClass().add("card-strip");
            tick.setMouseTransparent(true);
            tick.setFocusTraversable(false);
            tick.setMnemonicParsing(false);
            // Names differ at their end, where the time stands too.
            tick.setTextOverrun(OverrunStyle.LEADING_ELLIPSIS);
            getChildren()
                    .addAll(
                            Widgets.row(6, tick, Widgets.spacer(), remark, chip),
                            Widgets.growing(EcgPaper.thumbnail(card.lead())),
                            dispute);
            setOnMouseClicked(event -> {
                GalleryPane.this.requestFocus();
                gallery.focused.set(place);
                gallery.toggle(card.index());
                if (event.getClickCount() == 2) {
                    onOpen.accept(card.key());
                }
            });
            update();
        }

        void update() {
            AtlasModel.State state = atlas.state
                    .get()
                    .filter(known -> card.index() < known.map().size())
                    .orElse(null);
            if (state == null) {
                return;
            }
            SubEpisodeRow row = state.map().rows().get(card.index());
            Label label = state.label(card.index());
            Label suggestion = state.suggestion(card.index());
            tick.setText(row.episode() + " · " + Words.offset(row.span().startSeconds()));
            tick.setSelected(!gallery.unticked.contains(card.index()));
            chip.show(label, state.origin(card.index()), suggestion);
            dispute.setText(Standing.counted(card.decisions()).stream()
                    .map(decision ->
                            decision.reviewer() + ": " + decision.label().title())
                    .collect(Collectors.joining(" · ")));
            Widgets.show(
                    dispute,
                    state.origin(card.index()) == Origin.CONFLICT
                            && !dispute.getText().isEmpty());
            remark.setText(
                    row.signedOff()
                            ? "signed off"
                            : label != null && suggestion != null && suggestion != label
                                    ? suggestion.title() + "?"
                                    : "");
            pseudoClassStateChanged(PseudoClass.getPseudoClass("selected"), place == gallery.focused.get());
            pseudoClassStateChanged(PseudoClass.getPseudoClass("unticked"), !tick.isSelected());
            setAccessibleText(tick.getText() + ", " + chip.getAccessibleText()
                    + (tick.isSelected() ? ", ticked" : ", not ticked"));
        }
    }
}
