package org.rhythmdesk.evaluation.clinic;

import java.nio.file.Path;
import java.util.List;
import java.util.function.Predicate;
import org.rhythmdesk.io.table.Table;
import org.rhythmdesk.task.UserException;

/**
 * One split of the sets in the {@code more} folder, each of which lists its records in a {@code records.csv}.
 *
 * @param patients picks the patients to use
 */
public record MoreRecords(Path folder, String split, Predicate<String> patients) {
    /** One record, with the words that its table tags it with. */
    public record Entry(Path header, String source, List<String> tags) {}

    public List<Entry> of(String set) throws UserException {
        return Table.read(folder.resolve(set + "/records.csv"), "record", "split", "patient", "source", "tags")
                .rows()
                .stream()
                .filter(row -> row.get("split").equals(split) && patients.test(row.get("patient")))
                .map(row -> new Entry(
                        folder.resolve(set).resolve(split).resolve(row.get("record") + ".hea"),
                        row.get("source"),
                        List.of(row.get("tags").split(" "))))
                .toList();
    }
}
