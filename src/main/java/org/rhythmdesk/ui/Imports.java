package org.rhythmdesk.ui;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import javafx.collections.FXCollections;
import javafx.collections.ObservableList;
import org.rhythmdesk.app.SampleFolder;
import org.rhythmdesk.io.AmbiguousFileException;
import org.rhythmdesk.io.ReadOptions;
import org.rhythmdesk.recording.Kind;
import org.rhythmdesk.review.intake.Importer;
import org.rhythmdesk.task.Progress;
import org.rhythmdesk.task.UserException;
import org.rhythmdesk.ui.shell.Dialogs;
import org.rhythmdesk.ui.shell.ImportQuestion;
import org.rhythmdesk.ui.shell.Session;
import org.rhythmdesk.ui.shell.Words;

/** The imports that the user asks for, and the files that any import has refused. */
final class Imports {
    final ObservableList<Refusal> refused = FXCollections.observableArrayList();

    private final Session session;
    private final Dialogs dialogs;

    /** A refused file, with the options to try again with. */
    record Refusal(Importer.Refused outcome, ReadOptions options) {}

    Imports(Session session) {
        this.session = session;
        this.dialogs = session.shell().dialogs();
    }

    void chooseFiles(Kind kind) {
        dialogs.openFiles(
                kind == Kind.EAR ? "Import ear-ECG recordings" : "Import recordings",
                files -> importPaths(files, ReadOptions.DEFAULT.withKind(kind)));
    }

    void chooseFolder(Kind kind) {
        dialogs.openFolder(
                kind == Kind.EAR ? "Import a folder of ear-ECG recordings" : "Import a folder of recordings",
                folder -> importPaths(List.of(folder), ReadOptions.DEFAULT.withKind(kind)));
    }

    void importSamples() {
        session.tasks()
                .start(
                        "Importing",
                        progress -> {
                            try (SampleFolder samples = SampleFolder.withTransmission()) {
                                return importAll(List.of(samples.path()), ReadOptions.DEFAULT, progress);
                            }
                        },
                        result -> session.shell().notices().say(result.describe()));
    }

    void importPaths(List<Path> paths, ReadOptions options) {
        session.tasks()
                .start(
                        "Importing",
                        progress -> importAll(paths, options, progress),
                        result -> finished(result, paths, options));
    }

    void retry() {
        List.copyOf(refused).stream()
                .collect(Collectors.groupingBy(
                        Refusal::options, Collectors.mapping(refusal -> refusal.outcome.file(), Collectors.toList())))
                .forEach((options, files) -> importPaths(files, options));
    }

    /** Shows the refused files in the banner. */
    void announce(List<Importer.Refused> refusals) {
        if (!refusals.isEmpty()) {
            session.shell()
                    .notices()
                    .error((refusals.size() == 1
                                    ? "A file was refused. "
                                    : refusals.size() + " files were refused; Ctrl+I lists them. The first: ")
                            + refusals.get(0).cause().getMessage());
        }
    }

    /** Keeps the list of refused files, and shows the first episode as soon as it is in. */
    Consumer<Importer.Outcome> listener(ReadOptions options) {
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

    private Importer.Result importAll(List<Path> paths, ReadOptions options, Progress progress) throws UserException {
        AtomicInteger added = new AtomicInteger();
        Consumer<Importer.Outcome> counting = listener(options)
                .andThen(outcome -> added.addAndGet(
                        outcome instanceof Importer.Stored stored
                                        && stored.episode().isNew()
                                ? 1
                                : 0));
        try {
            return session.desk().importer().importAll(paths, options, counting, progress);
        } catch (CancellationException cancelled) {
            session.tasks().warn(Importer.interrupted(added.get()));
            throw cancelled;
        }
    }

    private void finished(Importer.Result result, List<Path> paths, ReadOptions options) {
        session.shell()
                .notices()
                .say(result.describe()
                        + (result.skipped() > 0
                                ? "; " + Words.count(result.skipped(), "other file") + " passed over"
                                : ""));
        session.poll();
        if (result.foundNothing()) {
            session.shell()
                    .notices()
                    .error("No recording was found in " + paths.get(0) + (paths.size() > 1 ? " or the others." : "."));
        }
        announce(result.refused().stream()
                .filter(refusal -> !(refusal.cause() instanceof AmbiguousFileException))
                .toList());
        ask(result.refused().stream()
                .map(refusal -> new Refusal(refusal, options))
                .toList());
    }

    /** Asks about the ambiguous files, with one question for each group of files that are laid out alike. */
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
                                "Import " + Words.count(files.size(), "file"),
                                answer -> importPaths(files, answer),
                                () -> ask(alike.getOrDefault(false, List.of())));
                return;
            }
        }
    }
}
