package org.rhythmdesk.training.data;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.NamedCsvRecord;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.rhythmdesk.task.UserException;

/** A CSV with a header that lies beside recordings and says more about them. */
public final class SideTable {
    private SideTable() {}

    /** Each row by its column names; no rows if there is no such file. */
    public static List<Map<String, String>> rows(Path file) throws UserException {
        if (!Files.isRegularFile(file)) {
            return List.of();
        }
        try (CsvReader<NamedCsvRecord> rows =
                CsvReader.builder().detectBomHeader(true).ofNamedCsvRecord(file)) {
            return rows.stream().map(NamedCsvRecord::getFieldsAsMap).toList();
        } catch (IOException failure) {
            throw new UserException(file, failure);
        } catch (UncheckedIOException | CsvParseException failure) {
            throw new UserException(file, "not a readable table: " + failure.getMessage());
        }
    }
}
