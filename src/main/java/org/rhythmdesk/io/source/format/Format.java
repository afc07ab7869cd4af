package org.rhythmdesk.io.source.format;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import org.rhythmdesk.recording.PaperSettings;
import org.rhythmdesk.recording.Warning;
import org.rhythmdesk.task.UserException;

/** A file format. To add one, implement this in a package of its own and list it in {@code io.Formats}. */
public interface Format {
    /** Whether the file is this format's, judged by its first bytes or the files beside it. */
    boolean recognises(Path file, byte[] head);

    /** Whether a file that it recognises can only be a recording, so that a folder need not open it to tell. */
    default boolean isPlainlyRecording(Path file) throws IOException {
        return true;
    }

    /** Reads the header. Samples are read later, one channel at a time. */
    SignalFile open(Path file, Consumer<Warning> warnings) throws IOException, UserException;

    /** The episodes in a file. Only a {@link MultipartFormat} has more than one. */
    default List<Part> parts(Path file) throws IOException, UserException {
        return List.of(warnings -> open(file, warnings));
    }

    /** The episodes in a file, with what the user has said about printed strips. Only documents, and archives of them, ask. */
    default List<Part> parts(Path file, Function<String, PaperSettings> settingsByLayout)
            throws IOException, UserException {
        return parts(file);
    }

    /** The file that names the recording, such as the header of a data file. */
    default Path main(Path file) throws IOException {
        return file;
    }

    /** The other files that belong to this one, which a folder must not yield again. */
    default List<Path> companions(Path file) throws IOException, UserException {
        return List.of();
    }
}
