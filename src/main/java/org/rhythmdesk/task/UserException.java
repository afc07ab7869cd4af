package org.rhythmdesk.task;

import java.io.EOFException;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** A failure that a user can cause or mend. Its message says what is wrong and what to do, and is shown as it is. */
public class UserException extends Exception {
    private static final long serialVersionUID = 1L;

    public UserException(String message) {
        super(message);
    }

    public UserException(String message, @Nullable Throwable cause) {
        super(message, cause);
    }

    /** A problem with a file, named in front of it. */
    public UserException(Path file, String problem) {
        super(file + ": " + problem);
    }

    /** A failure of the file system, in plain words. */
    public UserException(Path file, IOException cause) {
        super(file + ": " + describe(cause), cause);
    }

    private static String describe(IOException failure) {
        if (failure instanceof NoSuchFileException) {
            return "no such file or folder";
        }
        if (failure instanceof AccessDeniedException) {
            return "permission denied";
        }
        if (failure instanceof EOFException) {
            return "the file ends too early";
        }
        String reason = failure instanceof FileSystemException system ? system.getReason() : failure.getMessage();
        return reason != null ? reason : "it cannot be read or written";
    }
}
