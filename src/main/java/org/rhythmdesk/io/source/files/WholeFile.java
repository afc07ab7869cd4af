package org.rhythmdesk.io.source.files;

import static java.util.Objects.requireNonNull;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.rhythmdesk.io.source.FileNames;
import org.rhythmdesk.task.UserException;

/**
 * Writes every output. It checks the final path, links resolved, against {@link ProtectedFiles}, writes beside it, and
 * moves the finished file or folder into place, so that a failure leaves nothing half-written and spoils nothing.
 */
public final class WholeFile {
    private static final int MOST_LINKS = 40;
    private static final int LONGEST_NAME_BYTES = 255;

    /** What goes into a file. */
    @FunctionalInterface
    public interface Content {
        void writeTo(OutputStream out) throws IOException;
    }

    /** Fills an empty file or folder, which takes the target's place afterwards. */
    @FunctionalInterface
    public interface Filling {
        void fill(Path partial) throws IOException, UserException;
    }

    /** One of several files that are only of use together. */
    public record Part(Path file, Content content) {}

    private WholeFile() {}

    public static void write(Path file, Content content) throws UserException {
        write(List.of(new Part(file, content)));
    }

    /** Writes the parts in order, and moves none into place until all are finished. */
    public static void write(List<Part> parts) throws UserException {
        Map<Path, Filling> files = new LinkedHashMap<>();
        for (Part part : parts) {
            files.put(part.file, partial -> {
                try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(partial), 1 << 16)) {
                    part.content.writeTo(out);
                }
            });
        }
        writeAll(files, false);
    }

    /** Writes a file that only its owner can read. */
    public static void writePrivately(Path file, Filling filling) throws UserException {
        writeAll(Map.of(file, filling), true);
    }

    /** Writes a folder that is new or empty. A new one can be read only by its owner. */
    public static void writeFolder(Path folder, Filling filling) throws UserException {
        try {
            Path place = resolved(folder);
            ProtectedFiles.requireUnprotected(folder, place);
            boolean exists = Files.exists(place);
            if (exists && (!Files.isDirectory(place) || !entries(place).isEmpty())) {
                throw new UserException(
                        folder,
                        Files.isDirectory(place)
                                ? "is not empty; name a new folder"
                                : "it is a file; name a new folder");
            }
            // A folder that is there stays, since it may be a mount point or someone's working directory.
            Scratch scratch = Scratch.in(exists ? place : place.resolveSibling(""));
            Path partial = scratch.path();
            try (scratch) {
                PrivateFiles.createFolder(partial);
                filling.fill(partial);
                if (exists) {
                    for (Path entry : entries(partial)) {
                        Files.move(entry, place.resolve(FileNames.name(entry)));
                    }
                } else {
                    Files.move(partial, place, StandardCopyOption.ATOMIC_MOVE);
                }
            } catch (UserException failure) {
                throw new UserException(
                        String.valueOf(failure.getMessage()).replace(partial.toString(), folder.toString()), failure);
            }
        } catch (IOException failure) {
            throw new UserException(folder, failure);
        }
    }

    /** Refuses now a file that writing would refuse later, so that long work is not done in vain. */
    public static void check(Path file) throws UserException {
        try {
            place(file);
        } catch (IOException failure) {
            throw new UserException(file, failure);
        }
    }

    private static void writeAll(Map<Path, Filling> files, boolean privately) throws UserException {
        for (Path file : files.keySet()) {
            check(file);
        }
        Map<Scratch, Path> placeOfPartial = new LinkedHashMap<>();
        Path current = files.keySet().iterator().next();
        try {
            try {
                for (Map.Entry<Path, Filling> file : files.entrySet()) {
                    current = file.getKey();
                    if (isDevice(current)) {
                        file.getValue().fill(current);
                        continue;
                    }
                    Path place = place(current);
                    Scratch partial = Scratch.in(place.resolveSibling(""));
                    placeOfPartial.put(partial, place);
                    fill(partial.path(), file.getValue(), privately);
                }
                for (Map.Entry<Scratch, Path> finished : placeOfPartial.entrySet()) {
                    Files.move(finished.getKey().path(), finished.getValue(), StandardCopyOption.ATOMIC_MOVE);
                }
            } finally {
                for (Scratch partial : placeOfPartial.keySet()) {
                    partial.close();
                }
            }
        } catch (IOException failure) {
            throw new UserException(current, failure);
        } catch (UncheckedIOException failure) {
            throw new UserException(current, requireNonNull(failure.getCause()));
        }
    }

    private static void fill(Path partial, Filling filling, boolean privately) throws IOException, UserException {
        Path folder = partial.resolveSibling("");
        if (privately) {
            PrivateFiles.createFolder(folder);
            PrivateFiles.createFile(partial);
        } else {
            Files.createDirectories(folder);
        }
        filling.fill(partial);
        try (FileChannel channel = FileChannel.open(partial, StandardOpenOption.WRITE)) {
            channel.force(true);
        }
    }

    private static Path place(Path file) throws IOException, UserException {
        if (isDevice(file)) {
            return file;
        }
        if (FileNames.name(file).getBytes(StandardCharsets.UTF_8).length > LONGEST_NAME_BYTES) {
            throw new UserException(file, "its name is too long for a file");
        }
        Path place = resolved(file);
        if (Files.isDirectory(place)) {
            throw new UserException(file, "it is a folder; name a file");
        }
        ProtectedFiles.requireUnprotected(file, place);
        return place;
    }

    /** A device or a pipe, such as standard output, must be written to and not replaced. */
    private static boolean isDevice(Path file) {
        return Files.exists(file) && !Files.isRegularFile(file) && !Files.isDirectory(file);
    }

    /** The path with every link followed, even where the file or some of its folders are still to be made. */
    private static Path resolved(Path path) throws IOException {
        Path place = path.toAbsolutePath();
        for (int links = 0; Files.isSymbolicLink(place); links++) {
            if (links == MOST_LINKS) {
                throw new FileSystemException(path.toString(), null, "its links lead in a circle");
            }
            place = place.resolveSibling(Files.readSymbolicLink(place));
        }
        Path folder = place.getParent();
        if (folder == null || Files.exists(place)) {
            return place.toRealPath();
        }
        Path inRealFolder = resolved(folder).resolve(FileNames.name(place)).normalize();
        return Files.exists(inRealFolder) ? inRealFolder.toRealPath() : inRealFolder;
    }

    private static List<Path> entries(Path folder) throws IOException {
        try (Stream<Path> entries = Files.list(folder)) {
            return entries.toList();
        }
    }
}
