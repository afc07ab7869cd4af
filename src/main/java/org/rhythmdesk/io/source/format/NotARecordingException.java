package org.rhythmdesk.io.source.format;

import java.nio.file.Path;
import org.rhythmdesk.task.UserException;

/** A file that is plainly something else, such as a README or a label table. A folder skips it. */
public final class NotARecordingException extends UserException {
    private static final long serialVersionUID = 1L;

    public NotARecordingException(Path file, String problem) {
        super(file, problem);
    }
}
