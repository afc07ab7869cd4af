package org.rhythmdesk.ui;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.LongConsumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.SimpleObjectProperty;
import javafx.scene.control.ButtonType;
import javafx.scene.control.Dialog;
import javafx.scene.control.Hyperlink;
import javafx.scene.control.ScrollPane;
import javafx.scene.control.TableColumn;
import javafx.scene.control.TableView;
import javafx.scene.layout.FlowPane;
import javafx.scene.layout.VBox;
import org.rhythmdesk.report.TrackRecordReport;
import org.rhythmdesk.review.TrackRecord;
import org.rhythmdesk.ui.shell.Session;
import org.rhythmdesk.ui.shell.Widgets;

/** Shows how the opinions have held against this workspace's verdicts, and sets the blind check. */
final class TrackRecordDialog {
    private static final List<Integer> PERCENTS = List.of(0, 2, 5, 10, 20, 50, 100);

    private record Loaded(
            List<TrackRecord.Alert> misses,
            Map<TrackRecord.Grouping, List<TrackRecord.Line>> lines,
            String blindCheck,
            int percent) {}

    private TrackRecordDialog() {}

    static void show(Session session, LongConsumer onOpen) {
        session.tasks()
                .start(
                        "Track record",
                        progress -> {
                            TrackRecord record = session.workspace().evidence().trackRecord();
                            return new Loaded(
                                    record.misses(),
                                    Stream.of(TrackRecord.Grouping.values())
                                            .collect(Collectors.toMap(grouping -> grouping, record::by)),
                                    record.describeBlindCheck(),
                                    session.workspace().evidence().blindPercent());
                        },
                        loaded -> show(session, loaded, onOpen));
    }

    private static void show(Session session, Loaded loaded, LongConsumer onOpen) {
        List<TableColumn<TrackRecord.Line, String>> columns =
                new ArrayList<>(List.of(Widgets.column("Group", 170, TrackRecord.Line::group)));
        TrackRecord.columns()
                .forEach((title, cell) -> columns.add(Widgets.column(title, columns.size() <= 4 ? 80 : 220, cell)));
        TableView<TrackRecord.Line> table =
                Widgets.table("Track record", "No alert has been signed yet. Simulated ones do not count.", columns);
        table.setId("track-record");
        table.setPrefSize(960, 220);
        ObjectProperty<TrackRecord.Grouping> grouping = new SimpleObjectProperty<>(TrackRecord.Grouping.TRIGGER);
        grouping.subscribe(chosen -> table.getItems().setAll(loaded.lines.getOrDefault(chosen, List.of())));
        ObjectProperty<Integer> percent = new SimpleObjectProperty<>(loaded.percent);
        percent.subscribe((before, chosen) -> session.tasks()
                .queue(
                        () -> {
                            session.workspace().evidence().setBlindPercent(chosen);
                            return chosen;
                        },
                        saved -> session.poll()));
        FlowPane misses = new FlowPane(10, 2);
        misses.setId("misses");
        ScrollPane scroll = Widgets.styled(new ScrollPane(misses), "plain");
        scroll.setFitToWidth(true);
        scroll.setPrefViewportHeight(loaded.misses.isEmpty() ? 20 : 50);
        Dialog<ButtonType> dialog = session.shell()
                .dialogs()
                .show(
                        "Track record",
                        new VBox(
                                8,
                                Widgets.text("True alerts that were called likely false", "strong"),
                                scroll,
                                Widgets.row(
                                        8,
                                        Widgets.choice(
                                                "Divide by",
                                                List.of(TrackRecord.Grouping.values()),
                                                TrackRecord.Grouping::title,
                                                grouping),
                                        Widgets.text(
                                                "In brackets are 95 % intervals from resampling patients.",
                                                "muted", "fine"),
                                        Widgets.spacer(),
                                        Widgets.button("Save as PDF…", () -> savePdf(session), "small")),
                                Widgets.growing(table),
                                Widgets.row(
                                        8,
                                        Widgets.text("Blind check", "strong"),
                                        Widgets.choice(
                                                "Share of arriving alerts that are decided blind",
                                                PERCENTS,
                                                share -> share == 0 ? "Off" : share + " % of arriving alerts",
                                                percent)),
                                Widgets.paragraph(loaded.blindCheck, "fine")));
        for (TrackRecord.Alert miss : loaded.misses) {
            Hyperlink link = new Hyperlink(
                    miss.name() + " · " + miss.trigger().title() + (miss.dismissible() ? ", dismissible" : ""));
            link.setMnemonicParsing(false);
            link.setOnAction(event -> {
                dialog.close();
                onOpen.accept(miss.id());
            });
            misses.getChildren().add(link);
        }
        if (loaded.misses.isEmpty()) {
            misses.getChildren().add(Widgets.text("None", "muted"));
        }
    }

    private static void savePdf(Session session) {
        session.shell()
                .dialogs()
                .saveFile(
                        "Save the track record",
                        "track-record.pdf",
                        file -> session.tasks()
                                .start(
                                        "Report",
                                        progress -> {
                                            TrackRecordReport.write(
                                                    session.workspace(),
                                                    session.desk().paper(),
                                                    file,
                                                    session.tasks()::warn);
                                            return file;
                                        },
                                        written -> session.shell().notices().say("Track record saved as " + written)));
    }
}
