package org.rhythmdesk.ui.lab;

import java.nio.file.Path;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.SimpleObjectProperty;
import javafx.scene.control.ComboBox;
import org.rhythmdesk.io.AmbiguousFileException;
import org.rhythmdesk.io.ReadOptions;
import org.rhythmdesk.io.Recordings;
import org.rhythmdesk.recording.Recording;
import org.rhythmdesk.ui.shell.Dialogs;
import org.rhythmdesk.ui.shell.Shell;
import org.rhythmdesk.ui.shell.Widgets;

/** Reads a file for the Lab, asking for whatever the file leaves open. */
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
        if (unclear.question() == AmbiguousFileException.Question.RATE) {
            shell.dialogs()
                    .ask(
                            "Sampling rate",
                            file.getFileName() + " does not state its rate. How many samples a second?",
                            "",
                            "Open",
                            text -> text.matches("[1-9]\\d{0,5}([.,]\\d+)?"),
                            text -> with(options.withRateHz(Double.valueOf(text.replace(',', '.'))))
                                    .start());
            return;
        }
        ObjectProperty<Integer> lead = new SimpleObjectProperty<>(0);
        ComboBox<Integer> leads = Widgets.choice(
                "Lead",
                IntStream.range(0, unclear.leads().size()).boxed().toList(),
                i -> unclear.leads().get(i).name(),
                lead);
        shell.dialogs()
                .confirm(
                        "Choose a lead",
                        Dialogs.narrow(
                                Widgets.paragraph("Which lead of " + file.getFileName() + " should be opened?"), leads),
                        "Open",
                        () -> with(options.withChannel(String.valueOf(lead.get())))
                                .start());
    }
}
