package org.rhythmdesk.io;

import static org.rhythmdesk.recording.Warning.Kind.FACTS;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.io.source.FactFields;
import org.rhythmdesk.io.source.FileNames;
import org.rhythmdesk.io.source.files.ProtectedFiles;
import org.rhythmdesk.io.table.EpisodeNames;
import org.rhythmdesk.io.table.Table;
import org.rhythmdesk.recording.EpisodeFacts;
import org.rhythmdesk.recording.Warning;
import org.rhythmdesk.task.UserException;

/** The facts in an {@code episodes.csv} beside the recordings. The table is read once for a batch of files. */
final class FactsTable {
    private static final String NAME = "episodes.csv";

    private record Cached(Path file, long modified, long bytes, Map<String, Table.Row> rows) {}

    private static volatile @Nullable Cached latest;

    private FactsTable() {}

    /** Returns a recording's facts. A table that cannot be read gives a warning, and the recording is still read. */
    static EpisodeFacts of(Path recording, Consumer<Warning> warnings) {
        Optional<Path> file = inAnyCase(recording.toAbsolutePath().resolveSibling(""), NAME);
        try {
            Table.Row row = file.isEmpty() ? null : rows(file.get()).get(EpisodeNames.key(FileNames.stem(recording)));
            return row == null ? EpisodeFacts.NONE : FactFields.of(row::get, warnings);
        } catch (UserException e) {
            warnings.accept(FACTS.because("The episode's facts were left out. " + e.getMessage()));
            return EpisodeFacts.NONE;
        }
    }

    /** Finds a table by the name of its CSV file, or else a workbook of the same stem. */
    static Optional<Path> inAnyCase(Path folder, String csvName) {
        return Stream.of(csvName, csvName.replace(".csv", ".xlsx"))
                .flatMap(name -> Stream.of(
                        name, Character.toUpperCase(name.charAt(0)) + name.substring(1), name.toUpperCase(Locale.ROOT)))
                .map(folder::resolve)
                .filter(Files::isRegularFile)
                .findFirst();
    }

    private static Map<String, Table.Row> rows(Path file) throws UserException {
        ProtectedFiles.input(file);
        Cached cached = latest;
        long modified = file.toFile().lastModified();
        long bytes = file.toFile().length();
        if (cached == null || !cached.file.equals(file) || cached.modified != modified || cached.bytes != bytes) {
            Map<String, Table.Row> rows = new HashMap<>();
            Table.read(file, "episode")
                    .rows()
                    .forEach(row -> rows.putIfAbsent(EpisodeNames.key(row.get("episode")), row));
            cached = new Cached(file, modified, bytes, rows);
            latest = cached;
        }
        return cached.rows;
    }
}
