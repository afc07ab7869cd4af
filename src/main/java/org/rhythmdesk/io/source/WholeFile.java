package org.rhythmdesk.io.source;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import org.rhythmdesk.task.UserException;

/** Writes a file whole or not at all, so that a failure never leaves half of one or spoils the one before. */
public final class WholeFile {
    /** What goes into the file. */
    @FunctionalInterface
    public interface Content {
        void writeTo(OutputStream out) throws IOException;
    }

    private WholeFile() {}

    public static void write(Path file, Content content) throws UserException {
        Path part =
                file.resolveSibling("." + FileNames.name(file) + "." + Long.toHexString(System.nanoTime()) + ".part");
        try {
            if (Files.isDirectory(file)) {
                throw new UserException(file, "it is a folder; name a file");
            }
            // A device or a pipe must be written to, not replaced.
            boolean inPlace = Files.exists(file) && !Files.isRegularFile(file);
            Files.createDirectories(file.toAbsolutePath().resolveSibling(""));
            try {
                try (OutputStream out =
                        new BufferedOutputStream(Files.newOutputStream(inPlace ? file : part), 1 << 16)) {
                    content.writeTo(out);
                }
                if (!inPlace) {
                    Files.move(part, file, StandardCopyOption.REPLACE_EXISTING, StandardCopyOption.ATOMIC_MOVE);
                }
            } finally {
                Files.deleteIfExists(part);
            }
        } catch (IOException e) {
            throw new UserException(file, e);
        }
    }
}
