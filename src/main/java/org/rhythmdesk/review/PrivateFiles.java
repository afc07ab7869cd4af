package org.rhythmdesk.review;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Set;
import org.rhythmdesk.task.UserException;

/** Creates files and folders that only their owner can read, where the file system has such permissions. */
public final class PrivateFiles {
    private PrivateFiles() {}

    public static void createFolder(Path folder) throws IOException {
        if (!Files.isDirectory(folder)) {
            Files.createDirectories(folder, permissions(folder, "rwx------"));
        }
    }

    /** Leaves a file that is already there as it is. */
    public static void createFile(Path file) throws IOException {
        if (!Files.exists(file)) {
            Files.newByteChannel(
                            file,
                            Set.of(StandardOpenOption.CREATE, StandardOpenOption.WRITE),
                            permissions(file, "rw-------"))
                    .close();
        }
    }

    /** Writes beside the target and then takes its place, so that a failure never leaves half a file. */
    public static void replace(Path target, Content content) throws UserException {
        if (Files.isDirectory(target)) {
            throw new UserException(target, "is a folder; name a file");
        }
        try {
            if (Files.exists(target) && !Files.isRegularFile(target)) {
                // A pipe or a device, such as standard output, cannot be replaced.
                content.writeTo(target);
                return;
            }
            Path place = Files.exists(target) ? target.toRealPath() : target.toAbsolutePath();
            Path folder = requireNonNull(place.getParent());
            createFolder(folder);
            Path partial = Files.createTempFile(folder, ".rhythmdesk-", ".partial", permissions(folder, "rw-------"));
            try {
                content.writeTo(partial);
                try (FileChannel channel = FileChannel.open(partial, StandardOpenOption.WRITE)) {
                    channel.force(true);
                }
                Files.move(partial, place, StandardCopyOption.ATOMIC_MOVE);
            } finally {
                Files.deleteIfExists(partial);
            }
        } catch (IOException failure) {
            throw new UserException(target, failure);
        } catch (UncheckedIOException failure) {
            throw new UserException(target, requireNonNull(failure.getCause()));
        }
    }

    @FunctionalInterface
    public interface Content {
        void writeTo(Path file) throws IOException, UserException;
    }

    private static FileAttribute<?>[] permissions(Path path, String mode) {
        return path.getFileSystem().supportedFileAttributeViews().contains("posix")
                ? new FileAttribute<?>[] {PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString(mode))}
                : new FileAttribute<?>[0];
    }
}
