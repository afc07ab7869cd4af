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

    /**
     * Makes a failure with no underlying cause.
     *
     * @param message what is wrong and what to do, ready to be shown
     */
    public UserException(String message) {
        super(message);
    }

    /**
     * Makes a failure that another one led to.
     *
     * @param message what is wrong and what to do, ready to be shown
     * @param cause the underlying failure, or null
     */
    public UserException(String message, @Nullable Throwable cause) {
        super(message, cause);
    }

    /**
     * Makes a failure whose message is "FILE: problem".
     *
     * @param file the file at fault
     * @param problem what is wrong with it, starting in lower case
     */
    public UserException(Path file, String problem) {
        super(file + ": " + problem);
    }

    /**
     * Makes a failure that puts an error of the file system into plain words, such as "FILE: permission denied".
     *
     * @param file the file that could not be read or written
     * @param cause the error, which is kept as the cause
     */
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
