package org.rhythmdesk.io.source.format;

import java.io.IOException;
import java.util.Optional;
import java.util.function.Consumer;
import org.rhythmdesk.io.source.Transmission;
import org.rhythmdesk.recording.Warning;
import org.rhythmdesk.task.UserException;

/** One of the episodes or recordings that a file holds. Each is opened, and may be refused, on its own. */
@FunctionalInterface
public interface Part {
    SignalFile open(Consumer<Warning> warnings) throws IOException, UserException;

    /** Returns the transmission that this part stands for, if it is no episode but a message's own report. */
    default Optional<Transmission> transmission() {
        return Optional.empty();
    }

    /** Lets go of any temporary files, once the part has been read or is not wanted. It can still be opened again. */
    default void release() {}

    /** Words a message about this part with the names that the user knows, in place of those of temporary files. */
    default String shown(String message) {
        return message;
    }
}
