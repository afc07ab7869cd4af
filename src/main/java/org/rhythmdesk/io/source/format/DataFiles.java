package org.rhythmdesk.io.source.format;

import static org.rhythmdesk.recording.Warning.Kind.ASSUMED;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.rhythmdesk.io.source.FileNames;
import org.rhythmdesk.io.source.TextDecoding;
import org.rhythmdesk.io.source.files.ProtectedFiles;
import org.rhythmdesk.recording.Warning;
import org.rhythmdesk.task.UserException;

/** Finds the files that a header names. */
public final class DataFiles {
    private static final Pattern STAND_IN = Pattern.compile("(?i)version https://git-lfs|\\s*<(!doctype html|html)");

    private DataFiles() {}

    /**
     * Takes the folder off a name, if the file lies beside the header and not in that folder. Databases write names as
     * seen from their root.
     */
    public static String withoutFolder(Path header, String name) {
        String bare = name.substring(Math.max(name.lastIndexOf('/'), name.lastIndexOf('\\')) + 1);
        try {
            return bare.length() < name.length()
                            && Files.isRegularFile(header.resolveSibling(bare))
                            && !Files.exists(header.resolveSibling(name))
                    ? bare
                    : name;
        } catch (InvalidPathException e) {
            return name;
        }
    }

    /** Users rename a record's files and not the name inside its header, so a namesake stands in for one that is gone. */
    public static Path namedOrRenamed(Path header, String name, Consumer<Warning> warnings) throws UserException {
        Optional<Path> namesake = name.matches("[^/\\\\\\x00]+\\.\\w+")
                ? FileNames.sibling(header, name.substring(name.lastIndexOf('.') + 1))
                : Optional.empty();
        if (namesake.isEmpty()
                || Files.exists(header.resolveSibling(name))
                || FileNames.name(namesake.get()).equalsIgnoreCase(name)) {
            return named(header, name);
        }
        warnings.accept(ASSUMED.because("The header names " + name + ", which is not beside it; "
                + FileNames.name(namesake.get()) + " was read instead"));
        return named(header, FileNames.name(namesake.get()));
    }

    /** The file that a header names, which must lie in the header's folder. */
    public static Path named(Path header, String name) throws UserException {
        Path folder = header.toAbsolutePath().normalize().resolveSibling("");
        try {
            Path wanted = header.resolveSibling(name);
            if (name.contains("\\")
                    || !folder.equals(wanted.toAbsolutePath().normalize().getParent())) {
                throw new UserException(header, "it names \"" + name + "\", which is outside its own folder");
            }
            Path found = Files.exists(wanted) ? wanted : inAnyCase(folder, wanted);
            if (!Files.isRegularFile(found)) {
                throw new UserException(header, "it needs the file " + name + ", which is not beside it");
            }
            // A folder of links to one other folder is fine: the header then really lies there too.
            Path realFolder = found.toRealPath().resolveSibling("");
            if (!realFolder.equals(folder.toRealPath())
                    && !realFolder.equals(header.toRealPath().getParent())) {
                throw new UserException(header, "it names \"" + name + "\", a link that leads outside its own folder");
            }
            if (STAND_IN.matcher(new String(TextDecoding.head(found, 64), StandardCharsets.ISO_8859_1))
                    .lookingAt()) {
                throw new UserException(
                        header,
                        name + " holds a web page or a Git LFS pointer in place of its data; download it again");
            }
            return ProtectedFiles.input(found);
        } catch (InvalidPathException e) {
            throw new UserException(header, "it names a file with an impossible name");
        } catch (IOException e) {
            throw new UserException(header, e);
        }
    }

    private static Path inAnyCase(Path folder, Path wanted) throws IOException {
        try (Stream<Path> files = Files.list(folder)) {
            return files.map(FileNames::name)
                    .filter(FileNames.name(wanted)::equalsIgnoreCase)
                    .findFirst()
                    .map(wanted::resolveSibling)
                    .orElse(wanted);
        }
    }
}
