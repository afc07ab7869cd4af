package org.rhythmdesk.training.data;

import java.nio.file.Path;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.rhythmdesk.io.ReadOptions;
import org.rhythmdesk.io.Recordings;
import org.rhythmdesk.io.source.FileNames;
import org.rhythmdesk.io.table.Table;
import org.rhythmdesk.recording.Lead;
import org.rhythmdesk.task.UserException;

/**
 * One split of the sets in the {@code more} folder, each of which lists its records in a {@code records.csv}.
 *
 * @param patients picks the patients to use
 */
public record RecordSets(Path folder, String split, Predicate<String> patients) {
    /** One record, with the words that its table tags it with. */
    public record Entry(Path header, String patient, String source, List<String> tags) {
        public boolean hasAny(String... wanted) {
            return Stream.of(wanted).anyMatch(tags::contains);
        }

        /** Returns the file of the same name with another extension, such as {@code .atr}. */
        public Path beside(String extension) {
            return header.resolveSibling(FileNames.stem(header) + extension);
        }

        public List<Lead> leads() throws UserException {
            return Recordings.readEcgLeads(header, ReadOptions.DEFAULT, warning -> {});
        }
    }

    /** Returns the training split, with all its patients. */
    public static RecordSets training(Path folder) {
        return new RecordSets(folder, "train", patient -> true);
    }

    public List<Entry> of(String set) throws UserException {
        return Table.read(folder.resolve(set + "/records.csv"), "record", "split", "patient", "source", "tags")
                .rows()
                .stream()
                .filter(row -> row.get("split").equals(split) && patients.test(row.get("patient")))
                .map(row -> new Entry(
                        folder.resolve(set).resolve(split).resolve(row.get("record") + ".hea"),
                        row.get("patient"),
                        row.get("source"),
                        Stream.of(row.get("tags").split(" "))
                                .filter(tag -> !tag.isEmpty())
                                .toList()))
                .toList();
    }
}
