package org.rhythmdesk.io;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.rhythmdesk.io.source.FileNames;
import org.rhythmdesk.io.source.format.Format;
import org.rhythmdesk.io.source.format.MultipartFormat;
import org.rhythmdesk.io.source.format.NotARecordingException;
import org.rhythmdesk.io.source.format.Part;
import org.rhythmdesk.io.source.format.SignalFile;
import org.rhythmdesk.task.UserException;

/**
 * The recordings among some files and folders, each once. Folders are searched to any depth.
 *
 * @param recordings what to read, which includes each file that was named and each one that is damaged, so that reading
 *     it reports the cause
 * @param skipped the files in folders that are plainly no recording
 */
public record Listing(List<Path> recordings, List<Path> skipped) {
    private static final Set<String> RECORDING_EXTENSIONS = Set.of(
            "hea", "dat", "edf", "bdf", "rec", "vhdr", "eeg", "mat", "set", "fdt", "xdf", "npy", "npz", "csv", "tsv",
            "txt", "asc", "hl7", "ecg", "atc", "scp");
    private static final Set<String> TEXT_EXTENSIONS = Set.of("csv", "tsv", "txt", "asc", "dat");
    private static final Set<String> SIDE_EXTENSIONS = Set.of("atr", "qrs", "vmrk");

    /**
     * Lists the recordings among some files and folders. It never fails: a path that is missing or unreadable is listed
     * as a recording, so that reading it reports the cause. Hidden files in folders are passed over.
     *
     * @param paths files and folders, in the order wanted; a folder's entries are sorted by name
     * @return one path for each recording, even if several of its files were named
     */
    public static Listing of(List<Path> paths) {
        Listing unread = withoutReading(paths);
        Set<Path> named = Set.copyOf(paths);
        List<Path> recordings = new ArrayList<>();
        List<Path> skipped = new ArrayList<>(unread.skipped);
        unread.recordings.forEach(
                file -> (named.contains(file) || mayHoldEpisodes(file) ? recordings : skipped).add(file));
        return new Listing(List.copyOf(recordings), skipped);
    }

    /**
     * Lists as {@link #of} does, for a caller that is about to read every recording. Only reading a report, a picture or
     * an archive tells whether it holds one, so these are all listed, and are then read once instead of twice.
     *
     * @param paths files and folders, in the order wanted
     * @return a listing from which the caller skips each file of which {@link #isSkipped} says so
     */
    public static Listing withoutReading(List<Path> paths) {
        Map<Path, Path> recordings = new LinkedHashMap<>();
        List<Path> skipped = new ArrayList<>();
        for (Path path : paths) {
            for (Path file : Files.isDirectory(path) ? inFolder(path, skipped, new HashSet<>()) : List.of(path)) {
                recordings.putIfAbsent(identity(file), file);
            }
        }
        return new Listing(List.copyOf(recordings.values()), skipped);
    }

    /**
     * Returns true if a file is to be skipped and not refused: it is plainly no recording, and was only found in a folder.
     *
     * @param refusal what {@link Recordings#parts} threw for the file
     * @param paths the files and folders that were listed
     */
    public static boolean isSkipped(Path file, UserException refusal, List<Path> paths) {
        return refusal instanceof NotARecordingException && !paths.contains(file);
    }

    /** Returns one path for all the files of a record, so that a shell's {@code *} lists the record once. */
    private static Path identity(Path file) {
        Optional<Path> main = switch (FileNames.extension(file)) {
            case "dat", "atr" -> FileNames.sibling(file, "hea");
            case "eeg", "vmrk" -> FileNames.sibling(file, "vhdr");
            case "fdt" -> FileNames.sibling(file, "set");
            default -> Optional.empty();
        };
        return main.orElse(file).toAbsolutePath().normalize();
    }

    private static List<Path> inFolder(Path folder, List<Path> skipped, Set<Path> visited) {
        List<Path> entries;
        try (Stream<Path> listed = Files.list(folder)) {
            entries = visited.add(folder.toRealPath())
                    ? listed.filter(entry -> !FileNames.name(entry).startsWith("."))
                            .sorted()
                            .toList()
                    : List.of();
        } catch (IOException | UncheckedIOException e) {
            return List.of(folder);
        }
        Set<String> companions = new HashSet<>();
        for (Path entry : entries) {
            if (Set.of("hea", "vhdr").contains(FileNames.extension(entry))) {
                companionsOf(entry)
                        .forEach(other -> companions.add(FileNames.name(other).toLowerCase(Locale.ROOT)));
            }
        }
        List<Path> found = new ArrayList<>();
        for (Path entry : entries) {
            if (Files.isDirectory(entry)) {
                found.addAll(inFolder(entry, skipped, visited));
            } else if (!companions.contains(FileNames.name(entry).toLowerCase(Locale.ROOT))
                    && !SIDE_EXTENSIONS.contains(FileNames.extension(entry))
                    && identity(entry).equals(entry.toAbsolutePath().normalize())) {
                (mayBeRecording(entry) ? found : skipped).add(entry);
            }
        }
        return found;
    }

    private static List<Path> companionsOf(Path header) {
        try {
            return Formats.of(header).companions(header);
        } catch (IOException | UserException e) {
            return List.of();
        }
    }

    private static boolean mayHoldEpisodes(Path file) {
        try {
            List<Part> parts = Formats.of(file).parts(file);
            parts.forEach(Part::release);
            return parts.stream().anyMatch(part -> part.transmission().isEmpty());
        } catch (NotARecordingException e) {
            return false;
        } catch (IOException | UserException | OutOfMemoryError e) {
            return true;
        }
    }

    private static boolean mayBeRecording(Path file) {
        String extension = FileNames.extension(file);
        boolean expected = RECORDING_EXTENSIONS.contains(extension);
        try {
            Format format = Formats.of(file);
            if (format instanceof MultipartFormat) {
                return true;
            }
            if (format instanceof UnreadFormats) {
                return expected || UnreadFormats.isKnown(file);
            }
            if (expected && (format.isPlainlyRecording(file) || !TEXT_EXTENSIONS.contains(extension))) {
                return true;
            }
            SignalFile opened = format.open(file, warning -> {});
            // Under a strange extension, only a file that states its rate counts.
            return expected
                    || opened.main().equals(file)
                            && opened.channels().stream().anyMatch(channel -> channel.rateHz() > 0);
        } catch (NotARecordingException e) {
            return false;
        } catch (IOException | UserException | OutOfMemoryError e) {
            return expected;
        }
    }
}
