package org.rhythmdesk.ui;

import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.SimpleBooleanProperty;
import javafx.beans.property.SimpleObjectProperty;
import javafx.scene.control.Separator;
import javafx.scene.control.TextField;
import javafx.scene.layout.VBox;
import org.controlsfx.control.ToggleSwitch;
import org.rhythmdesk.app.Desk;
import org.rhythmdesk.report.exchange.Delivery;
import org.rhythmdesk.review.store.decisions.Outbox;
import org.rhythmdesk.task.UserException;
import org.rhythmdesk.ui.shell.Dialogs;
import org.rhythmdesk.ui.shell.Session;
import org.rhythmdesk.ui.shell.Widgets;

/** Sets whether results are countersigned, and the outbox that receives them. */
final class ResultsPage {
    static final String TITLE = "Countersigning and outbox";

    record State(boolean countersigning, Optional<Outbox.Target> outbox) {}

    private ResultsPage() {}

    static SettingsPage of(Session session, State before, Delivery.Outcome delivery) {
        Dialogs dialogs = session.shell().dialogs();
        ToggleSwitch countersigning = new ToggleSwitch("A physician countersigns true, flagged and serious episodes");
        countersigning.setId("countersigning");
        countersigning.setSelected(before.countersigning);
        TextField folder = Widgets.growing(new TextField(
                before.outbox.map(target -> target.folder().toString()).orElse("")));
        folder.setId("outbox-folder");
        folder.setAccessibleText("Outbox folder");
        ObjectProperty<Outbox.Format> format = new SimpleObjectProperty<>(
                before.outbox.map(Outbox.Target::format).orElse(Outbox.Format.HL7));
        VBox content = Dialogs.narrow(
                countersigning,
                Widgets.paragraph(
                        "Their results are preliminary until then. Switching this off makes those that wait final.",
                        "muted",
                        "fine"),
                new Separator(),
                Widgets.text("Outbox folder", "strong"),
                Widgets.row(
                        8,
                        folder,
                        Widgets.button(
                                "Choose…",
                                () -> dialogs.openFolder("Outbox folder", chosen -> folder.setText(chosen.toString())),
                                "small")),
                Widgets.choice("Format", List.of(Outbox.Format.values()), Outbox.Format::title, format),
                Widgets.paragraph(
                        "It receives each result once, when that becomes final. Leave it empty to send nothing, or if the service sends over MLLP. Both settings hold for everyone on this workspace"
                                + (session.workspace().isShared()
                                        ? ", and only an administrator can change them."
                                        : "."),
                        "muted",
                        "fine"));
        delivery.problems().stream()
                .limit(4)
                .forEach(problem -> content.getChildren().add(Widgets.paragraph(problem, "danger", "fine")));
        return new SettingsPage(TITLE, content, new SimpleBooleanProperty(), () -> {
            String path = folder.getText().strip();
            boolean required = countersigning.isSelected();
            Outbox.Format chosen = format.get();
            session.tasks()
                    .queue(
                            () -> save(
                                    session.desk(),
                                    before,
                                    new State(
                                            required,
                                            path.isEmpty()
                                                    ? Optional.empty()
                                                    : Optional.of(new Outbox.Target(folder(path), chosen)))),
                            saved -> session.poll());
        });
    }

    /** The outbox is saved first, so that it receives the results that the end of countersigning makes final. */
    private static State save(Desk desk, State before, State after) throws UserException {
        if (after.outbox.isEmpty() && before.outbox.isPresent()) {
            desk.workspace().outbox().set(null);
        } else if (!after.outbox.equals(before.outbox)) {
            desk.setOutbox(after.outbox.orElseThrow());
        }
        if (after.countersigning != before.countersigning) {
            desk.workspace().countersigning().require(after.countersigning);
        }
        return after;
    }

    private static Path folder(String text) throws UserException {
        try {
            return Path.of(text);
        } catch (InvalidPathException invalid) {
            throw new UserException("“" + text + "” cannot be the name of a folder.", invalid);
        }
    }
}
