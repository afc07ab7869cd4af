package org.rhythmdesk.ui.patients;

import java.time.ZoneId;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javafx.geometry.VPos;
import javafx.scene.control.Label;
import javafx.scene.control.Pagination;
import javafx.scene.control.ScrollPane;
import javafx.scene.control.TextArea;
import javafx.scene.layout.GridPane;
import javafx.scene.layout.VBox;
import org.kordamp.ikonli.feather.Feather;
import org.kordamp.ikonli.javafx.FontIcon;
import org.rhythmdesk.io.SourceDocuments;
import org.rhythmdesk.io.source.Transmission;
import org.rhythmdesk.recording.Moment;
import org.rhythmdesk.recording.Provenance;
import org.rhythmdesk.review.Attention;
import org.rhythmdesk.review.SignOff;
import org.rhythmdesk.review.store.transmissions.Transmissions.Received;
import org.rhythmdesk.ui.review.source.PageView;
import org.rhythmdesk.ui.shell.Session;
import org.rhythmdesk.ui.shell.Widgets;
import org.rhythmdesk.ui.shell.Words;

/** Shows all that a transmission reports, and takes the signature of one that needs attention. */
final class TransmissionDialog {
    private static final double WIDTH = 560;

    private final Session session;
    private final Received received;
    private final GridPane facts = new GridPane(14, 6);

    private TransmissionDialog(Session session, Received received) {
        this.session = session;
        this.received = received;
    }

    static void show(Session session, Received received) {
        session.tasks()
                .fetch(
                        () -> session.workspace().transmissions().documents(received.id()),
                        new TransmissionDialog(session, received)::show);
    }

    /** The session's time by the desk's clock, or as written if it has no zone. */
    static String time(Received received) {
        Moment session = received.sessionAt();
        return session == null ? Words.time(received.heardAt()) : Words.time(session.in(ZoneId.systemDefault()));
    }

    static String reasons(Received received) {
        return received.attention().stream()
                .map(reason -> reason.text().replace('\n', ' '))
                .collect(Collectors.joining(" · "));
    }

    private void show(List<Provenance.Document> documents) {
        VBox summary = new VBox(8);
        for (Attention reason : received.attention()) {
            Label line = Widgets.paragraph(reason.text(), "strong", "toned", "tone-tachycardia");
            line.setGraphic(new FontIcon(Feather.ALERT_TRIANGLE));
            summary.getChildren().add(line);
        }
        fillFacts();
        summary.getChildren().add(facts);
        for (int i = 0; i < documents.size(); i++) {
            Provenance.Document document = documents.get(i);
            summary.getChildren()
                    .add(Widgets.button(
                            documents.size() == 1 ? "Show the report" : "Show report " + (i + 1),
                            () -> showDocument(document),
                            "small"));
        }
        ScrollPane scrolled = Widgets.growing(Widgets.styled(new ScrollPane(summary), "plain"));
        scrolled.setFitToWidth(true);
        scrolled.setMaxHeight(420);
        summary.setPrefWidth(WIDTH);
        String title = "Transmission from " + received.who();
        if (!received.awaitsSignature()) {
            session.shell().dialogs().show(title, scrolled);
            return;
        }
        TextArea note = Widgets.textBox("");
        note.setId("answer");
        session.shell()
                .dialogs()
                .offer(
                        title,
                        new VBox(12, scrolled, Widgets.labelled("What was done (optional)", note)),
                        "Sign",
                        () -> sign(note.getText()));
    }

    private void fillFacts() {
        Transmission.Status status = received.status();
        Transmission.Battery battery = status.battery();
        Double burden = status.afBurdenPercent();
        Moment sessionAt = received.sessionAt();
        SignOff signOff = received.signOff();
        add("Patient", Objects.toString(received.patientId(), ""));
        add(
                "Session",
                time(received)
                        + (sessionAt == null
                                ? " (arrival)"
                                : sessionAt.offset() == null ? " (time zone not given)" : ""),
                status.sessionType());
        add("Device", received.device());
        add("Battery", battery == null ? "" : battery.title() + " (" + battery + ")", status.batteryDetails());
        add("AF burden", burden == null ? "" : Attention.percent(burden), status.burdenPeriod());
        add("Episodes sent", Integer.toString(received.episodes()));
        add(
                "Counters",
                status.counters().stream().map(Transmission.Counter::describe).collect(Collectors.joining("\n")));
        add("Detection", String.join("\n", status.settings()));
        add(
                "Notes",
                status.notes().stream()
                        .filter(note -> !received.attention().contains(new Attention(Attention.Kind.NOTE, note)))
                        .collect(Collectors.joining("\n")));
        add("Signed", signOff == null ? "" : signOff.reviewer() + ", " + Words.time(signOff.at()), received.note());
    }

    private void add(String name, String... parts) {
        String value = Stream.of(parts).filter(part -> !part.isEmpty()).collect(Collectors.joining(" · "));
        if (!value.isEmpty()) {
            Label heading = Widgets.rigid(Widgets.text(name, "muted"));
            GridPane.setValignment(heading, VPos.TOP);
            facts.addRow(facts.getRowCount(), heading, Widgets.paragraph(value));
        }
    }

    private void showDocument(Provenance.Document document) {
        session.tasks().fetch(() -> SourceDocuments.pageCount(document), count -> {
            Pagination pages = new Pagination(Math.max(1, count));
            pages.setPrefSize(900, 560);
            pages.setPageFactory(page -> {
                PageView view = new PageView(session);
                view.show(document, page, null);
                return view;
            });
            session.shell().dialogs().show("Report of " + received.who(), pages);
        });
    }

    private void sign(String note) {
        RosterActions.save(
                session, () -> session.workspace().transmissions().sign(received.id(), note), "Transmission signed");
    }
}
