package org.rhythmdesk.training.smf;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.rhythmdesk.io.Listing;
import org.rhythmdesk.io.ReadOptions;
import org.rhythmdesk.io.Recordings;
import org.rhythmdesk.recording.Kind;
import org.rhythmdesk.recording.Lead;
import org.rhythmdesk.task.Progress;
import org.rhythmdesk.task.UserException;
import org.rhythmdesk.training.data.AnnotatedRecordings;
import org.rhythmdesk.training.ear.EarCorpus;
import org.rhythmdesk.training.ear.EarFolder;
import org.rhythmdesk.training.window.BlendedWindows;
import org.rhythmdesk.training.window.RecordingWindows;
import org.rhythmdesk.training.window.WindowSet;
import org.rhythmdesk.training.window.WindowTable;

/** Turns the files that a user names into windows to train on. */
public final class SmfData {
    private SmfData() {}

    /**
     * @param paths one window table, or recordings with reference beats, or both; ear recordings need a reference lead
     * @param noise recordings of noise alone, to add to chest leads
     * @param augmented whether a table's windows are altered at random; those of recordings always are
     */
    public static WindowSet read(
            List<Path> paths, List<Path> noise, ReadOptions options, boolean augmented, long seed, Progress progress)
            throws UserException {
        if (paths.size() == 1
                && Files.isRegularFile(paths.get(0))
                && paths.get(0).toString().toLowerCase(Locale.ROOT).endsWith(".csv")) {
            return WindowTable.read(paths.get(0), augmented);
        }
        if (options.kind() == Kind.EAR) {
            return EarCorpus.of(EarFolder.read(paths, options, progress), seed).windows();
        }
        Optional<Path> table = paths.stream().filter(WindowTable::isOne).findFirst();
        AnnotatedRecordings recordings = AnnotatedRecordings.read(
                paths.stream().filter(path -> !table.equals(Optional.of(path))).toList(), options, progress);
        List<Lead> noises = new ArrayList<>();
        for (Path file : Listing.of(noise).recordings()) {
            noises.add(
                    Recordings.read(file, ReadOptions.DEFAULT.withChannel("0")).lead());
        }
        var windows = new RecordingWindows(recordings.training(), recordings.validation(), noises, Kind.ICM);
        return table.isPresent() ? new BlendedWindows(windows, WindowTable.read(table.get(), augmented)) : windows;
    }
}
