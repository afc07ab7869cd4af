package org.rhythmdesk.io.source.format;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import org.rhythmdesk.recording.Warning;
import org.rhythmdesk.task.UserException;

/** A format whose files can hold several episodes or recordings, such as a report or an archive. */
public interface MultipartFormat extends Format {
    /** Lists the parts, at least one, in the order that {@code --part} counts them. */
    @Override
    List<Part> parts(Path file) throws IOException, UserException;

    @Override
    default SignalFile open(Path file, Consumer<Warning> warnings) throws IOException, UserException {
        return parts(file).get(0).open(warnings);
    }
}
