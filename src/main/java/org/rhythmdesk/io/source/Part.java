package org.rhythmdesk.io.source;

import java.io.IOException;
import java.util.function.Consumer;
import org.rhythmdesk.task.UserException;

/** One of the episodes or recordings that a file holds. Each is opened, and may be refused, on its own. */
@FunctionalInterface
public interface Part {
    SignalFile open(Consumer<String> warnings) throws IOException, UserException;
}
