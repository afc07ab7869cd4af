package org.rhythmdesk.io.table;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.rhythmdesk.io.excel.Workbook;
import org.rhythmdesk.io.source.FactFields;
import org.rhythmdesk.io.source.TextDecoding;
import org.rhythmdesk.io.source.files.ProtectedFiles;
import org.rhythmdesk.task.UserException;

/**
 * A table in any encoding and with any separator, or on a sheet of a workbook. Title rows above the header and empty rows are passed over, and
 * column names match in any letter case, with or without spaces and punctuation.
 *
 * @param columns the names as the file spells them
 */
public record Table(Path file, List<String> columns, List<Row> rows) {
    private static final long MOST_BYTES = 512 << 20;
    private static final int MOST_TITLE_ROWS = 30;
    private static final String SEPARATORS = ",;\t| ";

    /** A sentinel row that is appended to the text. If it is missing after parsing, a quote was never closed. */
    private static final String END = "\uFFFF";

    /** One row, with the line on which it starts. */
    public record Row(Path file, long line, Map<String, Integer> columnIndices, List<String> cells) {
        /** The cell without spaces around it; empty if the table or the row lacks the column. */
        public String get(String column) {
            int index = columnIndices.getOrDefault(FactFields.key(column), cells.size());
            return index < cells.size() ? cells.get(index) : "";
        }

        /** A number with a decimal point or comma, or a time such as {@code 1:30} in seconds. */
        public double number(String column) throws UserException {
            String text = get(column).replace(',', '.').replace('−', '-').replaceAll("\\h*s$", "");
            if (!text.matches("[-+]?(\\d+:){0,2}(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d{1,2})?")) {
                throw problem("\"" + get(column) + "\" in the column " + column + " is no number");
            }
            return Arrays.stream(text.split(":", -1))
                    .mapToDouble(Double::parseDouble)
                    .reduce(0, (sum, part) -> 60 * sum + part);
        }

        /** An error that names the file and this row's line. */
        public UserException problem(String what) {
            return new UserException(file, "line " + line + ": " + what);
        }
    }

    /** Reads a table whose header is the first row that names all of these columns. */
    public static Table read(Path file, String... required) throws UserException {
        try {
            List<String> sheets = Workbook.isWorkbook(file, TextDecoding.head(ProtectedFiles.input(file), 4))
                    ? Workbook.sheets(file)
                    : List.of(TextDecoding.read(file, MOST_BYTES));
            for (String text : sheets) {
                Optional<Table> table = in(file, text, required);
                if (table.isPresent()) {
                    return table.get();
                }
            }
            throw new UserException(
                    file,
                    sheets.stream().allMatch(String::isBlank)
                            ? "the file is empty"
                            : "it needs a header row with the columns " + String.join(", ", required));
        } catch (IOException e) {
            throw new UserException(file, e);
        } catch (CsvParseException e) {
            throw new UserException(file, "it cannot be read as a table: " + e.getMessage());
        }
    }

    private static Optional<Table> in(Path file, String text, String... required) throws IOException, UserException {
        List<String> keys = Arrays.stream(required).map(FactFields::key).toList();
        List<String> lines = text.lines().limit(MOST_TITLE_ROWS).toList();
        for (int line = 0; line < lines.size(); line++) {
            for (char separator : (lines.get(line).endsWith("\t") ? "\t" + SEPARATORS : SEPARATORS).toCharArray()) {
                List<String> names = Arrays.stream(lines.get(line).split(Pattern.quote("" + separator), -1))
                        .map(FactFields::key)
                        .toList();
                if (names.containsAll(keys) && (separator != ' ' || required.length > 1)) {
                    return Optional.of(
                            parse(file, text.lines().skip(line).collect(Collectors.joining("\n")), separator, line));
                }
            }
        }
        return Optional.empty();
    }

    public boolean has(String column) {
        return columns.stream().map(FactFields::key).anyMatch(FactFields.key(column)::equals);
    }

    private static Table parse(Path file, String text, char separator, int titleLines)
            throws IOException, UserException {
        List<String> columns = new ArrayList<>();
        Map<String, Integer> indices = new HashMap<>();
        List<Row> rows = new ArrayList<>();
        try (CsvReader<CsvRecord> csv = CsvReader.builder()
                .fieldSeparator(separator)
                .allowExtraFields(true)
                .allowMissingFields(true)
                .trimWhitespacesAroundQuotes(separator != ' ' && separator != '\t')
                .ofCsvRecord(text + "\n" + END)) {
            for (CsvRecord record : csv) {
                List<String> cells = record.getFields().stream()
                        .map(cell -> cell.replace('\u00A0', ' ').strip())
                        .toList();
                if (cells.get(cells.size() - 1).endsWith(END)) {
                    if (!cells.equals(List.of(END))) {
                        throw new UserException(
                                file,
                                "line " + (titleLines + record.getStartingLineNumber()) + ": a quote is never closed");
                    }
                } else if (columns.isEmpty()) {
                    columns.addAll(cells);
                    IntStream.range(0, cells.size()).forEach(i -> indices.putIfAbsent(FactFields.key(cells.get(i)), i));
                } else if (!cells.equals(columns) && !cells.stream().allMatch(String::isEmpty)) {
                    rows.add(whole(
                            new Row(file, titleLines + record.getStartingLineNumber(), indices, cells),
                            columns.size()));
                }
            }
        }
        return new Table(file, List.copyOf(columns), rows);
    }

    /** Refuses a row with too many cells, because an unquoted separator inside a cell shifts all the cells after it. */
    private static Row whole(Row row, int columns) throws UserException {
        if (row.cells.stream().skip(columns).anyMatch(cell -> !cell.isEmpty())) {
            throw row.problem("it has more cells than the header; put quotes around a cell that holds the separator");
        }
        return row;
    }
}
