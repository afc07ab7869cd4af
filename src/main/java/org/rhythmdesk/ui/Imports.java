package org.rhythmdesk.ui;

import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javafx.beans.binding.Bindings;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.SimpleObjectProperty;
import javafx.beans.property.SimpleStringProperty;
import javafx.beans.property.StringProperty;
import javafx.collections.FXCollections;
import javafx.collections.ObservableList;
import javafx.scene.Node;
import javafx.scene.control.Button;
import javafx.scene.control.Hyperlink;
import javafx.scene.control.Label;
import javafx.scene.control.TableView;
import javafx.scene.layout.VBox;
import org.rhythmdesk.app.SampleFolder;
import org.rhythmdesk.io.AmbiguousFileException;
import org.rhythmdesk.io.ReadOptions;
import org.rhythmdesk.io.source.FileNames;
import org.rhythmdesk.recording.Kind;
import org.rhythmdesk.review.intake.Importer;
import org.rhythmdesk.review.intake.Inbox;
import org.rhythmdesk.review.store.Location;
import org.rhythmdesk.ui.shell.Dialogs;
import org.rhythmdesk.ui.shell.Session;
import org.rhythmdesk.ui.shell.Widgets;
import org.rhythmdesk.ui.shell.Words;

/** Every way in which recordings reach the workspace from the window, and the files that did not. */
final class Imports {
    private static final int TICKS_PER_LOOK = 2;

    private final Session session;
    private final Dialogs dialogs;

    private final ObservableList<Refusal> refused = FXCollections.observableArrayList();
    private final ObjectProperty<Optional<Inbox>> inbox = new SimpleObjectProperty<>(Optional.empty());
    private final StringProperty inboxProblem = new SimpleStringProperty("");
    private final String inboxSetting;
    private boolean looking;
    private int ticks;

    /** A refused file, with the options to try again with. */
    private record Refusal(Importer.Refused outcome, ReadOptions options) {}

    Imports(Session session) {
        this.session = session;
        this.dialogs = session.shell().dialogs();

        inboxSetting = inboxSetting(session.workspace().location());
        String saved = session.desk().settings().text(inboxSetting, "");
        if (!saved.isEmpty()) {
            watch(Path.of(saved));
        }
    }

    /** One inbox for each workspace, so that opening another does not pull a clinic's transmissions into it. */
    static String inboxSetting(Location workspace) {
        return "inbox." + Integer.toHexString(workspace.toString().hashCode());
    }

    void chooseFiles(Kind kind) {
        dialogs.openFiles(
                kind == Kind.EAR ? "Import ear-ECG recordings" : "Import recordings",
                files -> importPaths(files, ReadOptions.DEFAULT.withKind(kind)));
    }

    void chooseFolder() {
        dialogs.openFolder(
                "Import a folder of recordings", folder -> importPaths(List.of(folder), ReadOptions.DEFAULT));
    }

    void importSamples() {
        session.tasks()
                .start(
                        "Importing",
                        progress -> {
                            try (SampleFolder samples = SampleFolder.create()) {
                                return session.desk()
                                        .importer()
                                        .importAll(
                                                List.of(samples.path()),
                                                ReadOptions.DEFAULT,
                                                listener(ReadOptions.DEFAULT),
                                                progress);
                            }
                        },
                        result -> session.shell().notices().say(result.describe()));
    }

    void importPaths(List<Path> paths, ReadOptions options) {
        session.tasks()
                .start(
                        "Importing",
                        progress -> session.desk().importer().importAll(paths, options, listener(options), progress),
                        result -> {
                            session.shell().notices().say(result.describe());
                            session.poll();
                            List<Importer.Refused> unreadable = result.refused().stream()
                                    .filter(refusal -> !(refusal.cause() instanceof AmbiguousFileException))
                                    .toList();
                            if (!unreadable.isEmpty()) {
                                session.shell()
                                        .notices()
                                        .error((unreadable.size() == 1
                                                        ? ""
                                                        : unreadable.size()
                                                                + " files were refused; Ctrl+I lists them. The first: ")
                                                + unreadable.get(0).cause().getMessage());
                            } else if (result.added()
                                            + result.alreadyThere()
                                            + result.refused().size()
                                    == 0) {
                                session.shell()
                                        .notices()
                                        .error("No recording was found in " + paths.get(0)
                                                + (paths.size() > 1 ? " or the others." : "."));
                            }
                            ask(result.refused().stream()
                                    .map(refusal -> new Refusal(refusal, options))
                                    .toList());
                        });
    }

    /** Called every second. */
    void tick() {
        Inbox watched = inbox.get().orElse(null);
        if (watched == null || looking || ticks++ % TICKS_PER_LOOK != 0) {
            return;
        }
        looking = true;
        session.tasks()
                .fetch(
                        watched::look,
                        arrivals -> {
                            inboxProblem.set("");
                            looking = arrivals;
                            if (arrivals) {
                                session.tasks()
                                        .start(
                                                "Inbox",
                                                progress -> {
                                                    watched.importArrivals(listener(ReadOptions.DEFAULT), progress);
                                                    return watched;
                                                },
                                                done -> session.poll())
                                        .running()
                                        .subscribe(running -> looking = running);
                            }
                        },
                        problem -> {
                            looking = false;
                            if (!problem.equals(inboxProblem.get())) {
                                inboxProblem.set(problem);
                                session.shell().notices().error(problem);
                            }
                        });
    }

    Node statusNode() {
        Hyperlink link = Widgets.rigid(new Hyperlink());
        link.setId("inbox");
        link.setOnAction(event -> showInbox());
        link.textProperty()
                .bind(Bindings.createStringBinding(
                        () -> Stream.of(
                                        inbox.get().isEmpty()
                                                ? ""
                                                : inboxProblem.get().isEmpty() ? "Inbox watched" : "Inbox unreachable",
                                        refused.isEmpty() ? "" : Words.count(refused.size(), "refused file"))
                                .filter(part -> !part.isEmpty())
                                .collect(Collectors.joining(" · ")),
                        inbox,
                        inboxProblem,
                        refused));
        link.textProperty().subscribe(text -> Widgets.show(link, !text.isEmpty()));
        return link;
    }

    void showInbox() {
        Label where = Widgets.text("");
        where.textProperty()
                .bind(inbox.map(watched ->
                        watched.map(found -> "Watching " + found.folder()).orElse("No folder is watched.")));
        Button stop = Widgets.button(
                "Stop watching",
                () -> {
                    inbox.set(Optional.empty());
                    remember("");
                },
                "small");
        stop.disableProperty().bind(inbox.map(Optional::isEmpty));
        TableView<Refusal> table = Widgets.table(
                "Refused files",
                "No file has been refused",
                List.of(
                        Widgets.column("File", 200, refusal -> FileNames.name(refusal.outcome.file())),
                        Widgets.column(
                                "Cause",
                                620,
                                refusal -> String.valueOf(
                                                refusal.outcome.cause().getMessage())
                                        .replace(refusal.outcome.file() + ": ", ""))));
        table.setItems(refused);
        table.setPrefSize(840, 280);
        Label whole = Widgets.paragraph("", "muted", "fine");
        whole.textProperty()
                .bind(table.getSelectionModel()
                        .selectedItemProperty()
                        .map(refusal -> refusal.outcome.cause().getMessage()));
        Button retry = Widgets.button(
                "Retry all",
                () -> List.copyOf(refused).stream()
                        .collect(Collectors.groupingBy(
                                Refusal::options,
                                Collectors.mapping(refusal -> refusal.outcome.file(), Collectors.toList())))
                        .forEach((options, files) -> importPaths(files, options)),
                "small");
        retry.disableProperty().bind(Bindings.isEmpty(refused));
        dialogs.show(
                "Inbox and refused files",
                new VBox(
                        10,
                        Widgets.row(
                                8,
                                where,
                                Widgets.spacer(),
                                Widgets.button(
                                        "Watch a folder…",
                                        () -> dialogs.openFolder("Inbox folder", folder -> {
                                            watch(folder);
                                            remember(folder.toString());
                                        }),
                                        "small"),
                                stop),
                        Widgets.text(
                                "New files are imported once they are completely written. They are never moved or changed.",
                                "muted",
                                "fine"),
                        Widgets.growing(table),
                        whole,
                        Widgets.row(8, retry, Widgets.button("Clear the list", refused::clear, "small"))));
    }

    private void watch(Path folder) {
        inbox.set(Optional.of(
                new Inbox(folder, session.workspace(), session.desk().importer(), ReadOptions.DEFAULT, Instant::now)));
    }

    private void remember(String folder) {
        session.desk().settings().set(inboxSetting, folder);
        session.desk().settings().save();
    }

    private Consumer<Importer.Outcome> listener(ReadOptions options) {
        AtomicBoolean first = new AtomicBoolean(true);
        return outcome -> session.tasks().onUiThread(() -> {
            refused.removeIf(earlier -> earlier.outcome.file().equals(outcome.file()));
            if (outcome instanceof Importer.Refused refusal) {
                refused.add(new Refusal(refusal, options));
            } else if (first.getAndSet(false)) {
                session.poll();
            }
        });
    }

    /** One question for each batch of like files, one after another. */
    private void ask(List<Refusal> refusals) {
        for (Refusal first : refusals) {
            if (first.outcome.cause() instanceof AmbiguousFileException question) {
                Map<Boolean, List<Refusal>> alike = refusals.stream()
                        .collect(Collectors.partitioningBy(
                                other -> other.outcome.cause() instanceof AmbiguousFileException asked
                                        && asked.layout().equals(question.layout())));
                List<Path> files = alike.getOrDefault(true, List.of()).stream()
                        .map(refusal -> refusal.outcome.file())
                        .toList();
                new ImportQuestion(question, files, first.options)
                        .show(
                                dialogs,
                                answer -> importPaths(files, answer),
                                () -> ask(alike.getOrDefault(false, List.of())));
                return;
            }
        }
    }
}
