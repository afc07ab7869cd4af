package org.rhythmdesk.io.source;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

/** The parts of a file's name. */
public final class FileNames {
    private FileNames() {}

    public static String name(Path file) {
        return String.valueOf(file.getFileName());
    }

    public static String stem(Path file) {
        String name = name(file);
        int dot = name.lastIndexOf('.');
        return dot > 0 ? name.substring(0, dot) : name;
    }

    /** In lower case, without the dot; empty if there is none. */
    public static String extension(Path file) {
        String name = name(file);
        return name.substring(Math.min(name.length(), stem(file).length() + 1)).toLowerCase(Locale.ROOT);
    }

    /** The file with the same stem and another extension, in lower or upper case, if it exists. */
    public static Optional<Path> sibling(Path file, String extension) {
        return Stream.of(extension, extension.toUpperCase(Locale.ROOT))
                .map(spelling -> file.resolveSibling(stem(file) + "." + spelling))
                .filter(Files::isRegularFile)
                .findFirst();
    }
}
