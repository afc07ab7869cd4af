package org.rhythmdesk.ui.patients;

import java.util.List;
import javafx.scene.control.Label;
import javafx.scene.control.ListCell;
import javafx.scene.control.ListView;
import javafx.scene.layout.VBox;
import org.jspecify.annotations.Nullable;
import org.kordamp.ikonli.feather.Feather;
import org.kordamp.ikonli.javafx.FontIcon;
import org.rhythmdesk.review.store.transmissions.Transmissions.Received;
import org.rhythmdesk.ui.shell.Reload;
import org.rhythmdesk.ui.shell.Session;
import org.rhythmdesk.ui.shell.Widgets;
import org.rhythmdesk.ui.shell.Words;

/** The worklist's section for the transmissions that need attention. It takes no room while there are none. */
public final class TransmissionsToSign extends VBox {
    private static final double LINE_HEIGHT = 50;
    private static final double MOST_LINES = 2.5;

    private final Session session;
    private final Label heading = Widgets.text("", "section", "group");
    private final ListView<Received> list = Widgets.styled(new ListView<>(), "worklist");

    private final class Line extends ListCell<Received> {
        Line() {
            setPrefWidth(0);
        }

        @Override
        protected void updateItem(@Nullable Received received, boolean empty) {
            super.updateItem(received, empty);
            if (empty || received == null) {
                setGraphic(null);
                return;
            }
            Label reasons = Widgets.text(TransmissionDialog.reasons(received), "fine", "toned", "tone-tachycardia");
            reasons.setGraphic(new FontIcon(Feather.RADIO));
            VBox entry = Widgets.styled(
                    new VBox(
                            2,
                            Widgets.row(
                                    6,
                                    Widgets.text(received.who(), "strong"),
                                    Widgets.spacer(),
                                    Widgets.rigid(Widgets.text(TransmissionDialog.time(received), "muted", "fine"))),
                            reasons),
                    "entry",
                    "transmission");
            entry.setOnMouseClicked(event -> TransmissionDialog.show(session, received));
            setAccessibleText(received.who() + ": " + reasons.getText());
            setGraphic(entry);
        }
    }

    public TransmissionsToSign(Session session) {
        this.session = session;
        setId("transmissions-to-sign");
        list.setAccessibleText("Transmissions to sign");
        list.setFocusTraversable(false);
        list.setFixedCellSize(LINE_HEIGHT);
        list.setCellFactory(view -> new Line());
        getChildren().addAll(heading, list);
        show(List.of());
        session.revision()
                .subscribe(
                        new Reload<>(session.shell(), () -> session.workspace().transmissions()::toSign, this::show));
    }

    /** Opens the first transmission that waits, for those who use the keys. */
    public static void openNext(Session session) {
        session.tasks()
                .fetch(
                        session.workspace().transmissions()::toSign,
                        waiting -> waiting.stream()
                                .findFirst()
                                .ifPresentOrElse(
                                        first -> TransmissionDialog.show(session, first),
                                        () -> session.shell().notices().say("No transmission needs attention")));
    }

    private void show(List<Received> waiting) {
        Widgets.show(this, !waiting.isEmpty());
        if (!list.getItems().equals(waiting)) {
            heading.setText(Words.count(waiting.size(), "transmission") + " to sign");
            list.getItems().setAll(waiting);
            double height = LINE_HEIGHT * Math.min(MOST_LINES, waiting.size()) + 4;
            list.setMinHeight(height);
            list.setPrefHeight(height);
        }
    }
}
