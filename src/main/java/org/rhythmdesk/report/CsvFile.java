package org.rhythmdesk.report;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.io.source.files.WholeFile;
import org.rhythmdesk.task.UserException;

/** Writes a table in UTF-8 with commas and decimal points, whole or not at all. */
final class CsvFile {
    private CsvFile() {}

    @FunctionalInterface
    interface Rows {
        void writeTo(CsvWriter csv) throws UserException;
    }

    static void write(Path file, String header, Rows rows) throws UserException {
        WholeFile.writePrivately(file, partial -> {
            try (CsvWriter csv =
                    CsvWriter.builder().lineDelimiter(LineDelimiter.LF).build(partial)) {
                csv.writeRecord(header.split(",", -1));
                rows.writeTo(csv);
            }
        });
    }

    /** Text that a spreadsheet would run as a formula gets an apostrophe in front, which keeps it text. */
    static String text(@Nullable String text) {
        if (text == null) {
            return "";
        }
        return text.matches("(?s)([\t\r]|\\s*[=+\\-@\uff1d\uff0b\uff0d\uff20]).*") ? "'" + text : text;
    }

    static String seconds(double seconds) {
        return BigDecimal.valueOf(seconds)
                .setScale(3, RoundingMode.HALF_EVEN)
                .stripTrailingZeros()
                .toPlainString();
    }

    static String time(@Nullable Instant instant) {
        return instant == null ? "" : instant.truncatedTo(ChronoUnit.SECONDS).toString();
    }
}
