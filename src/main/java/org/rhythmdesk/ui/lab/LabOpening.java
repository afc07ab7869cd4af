package org.rhythmdesk.ui.lab;

import java.nio.file.Path;
import java.util.List;
import java.util.function.BiConsumer;
import org.rhythmdesk.io.AmbiguousFileException;
import org.rhythmdesk.io.ReadOptions;
import org.rhythmdesk.io.Recordings;
import org.rhythmdesk.recording.Recording;
import org.rhythmdesk.ui.shell.ImportQuestion;
import org.rhythmdesk.ui.shell.Shell;

/** Reads a file for the Lab, asking for the lead or the rate if the file does not settle them. */
record LabOpening(Shell shell, Path file, ReadOptions options, BiConsumer<LabOpening, Recording> onRead) {
    LabOpening with(ReadOptions other) {
        return new LabOpening(shell, file, other, onRead);
    }

    void start() {
        shell.tasks()
                .<Runnable>start(
                        "Reading " + file.getFileName(),
                        progress -> {
                            try {
                                Recording recording = Recordings.read(file, options);
                                return () -> onRead.accept(this, recording);
                            } catch (AmbiguousFileException unclear) {
                                return () -> ask(unclear);
                            }
                        },
                        Runnable::run);
    }

    private void ask(AmbiguousFileException unclear) {
        new ImportQuestion(unclear, List.of(file), options)
                .show(shell.dialogs(), "Open", answer -> with(answer).start(), () -> {});
    }
}
