package org.rhythmdesk.ui;

import static java.util.Objects.requireNonNullElse;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.rhythmdesk.task.UserException;

/** The libraries that JavaFX needs on Linux. Its own failure without one names neither the library nor its package. */
final class SystemLibraries {
    private static final Map<String, String> PACKAGE_OF = new TreeMap<>(Map.of(
            "libgtk-3.so.0", "libgtk-3-0",
            "libXtst.so.6", "libxtst6",
            "libfreetype.so.6", "libfreetype6",
            "libfontconfig.so.1", "libfontconfig1",
            "libpangoft2-1.0.so.0", "libpangoft2-1.0-0"));

    private SystemLibraries() {}

    static String packages() {
        return String.join(" ", PACKAGE_OF.values());
    }

    static List<Path> usualFolders() {
        return Stream.concat(
                        Stream.of(
                                "/usr/lib/x86_64-linux-gnu",
                                "/usr/lib/aarch64-linux-gnu",
                                "/usr/lib",
                                "/usr/lib64",
                                "/usr/local/lib"),
                        Arrays.stream(requireNonNullElse(System.getenv("LD_LIBRARY_PATH"), "")
                                .split(":")))
                .filter(folder -> !folder.isEmpty())
                .map(Path::of)
                .toList();
    }

    static void require(List<Path> folders) throws UserException {
        String missing = PACKAGE_OF.entrySet().stream()
                .filter(entry -> folders.stream().noneMatch(folder -> Files.exists(folder.resolve(entry.getKey()))))
                .map(Map.Entry::getValue)
                .collect(Collectors.joining(" "));
        if (!missing.isEmpty()) {
            throw new UserException(
                    "The window needs system libraries that are not installed. Install them with: sudo apt-get install "
                            + missing);
        }
    }
}
