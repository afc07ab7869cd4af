package org.rhythmdesk.io;

import java.nio.file.Path;
import java.util.List;
import org.rhythmdesk.io.source.Transmission;
import org.rhythmdesk.task.UserException;

/** All that a file holds: its episodes, of which a message may have none, and the transmissions that brought them. */
public record FileContents(List<FilePart> parts, List<Transmission> transmissions) {
    public static FileContents of(Path path, ReadOptions options) throws UserException {
        return Recordings.contents(path, options);
    }
}
