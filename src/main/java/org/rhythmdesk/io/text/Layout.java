package org.rhythmdesk.io.text;

import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.io.source.Dates;
import org.rhythmdesk.io.source.FactFields;
import org.rhythmdesk.io.source.Limits;
import org.rhythmdesk.io.source.NotARecordingException;
import org.rhythmdesk.io.source.Units;
import org.rhythmdesk.task.UserException;

/**
 * How a text file is laid out, as judged by its first lines.
 *
 * @param firstRow the index of the first line of data
 * @param titles the lines above the header
 * @param start the first row's date and time, if it has them
 */
record Layout(
        char separator,
        int firstRow,
        List<String> titles,
        List<Column> columns,
        @Nullable LocalDateTime start) {
    static final int LEAST_ROWS = 32;
    private static final int AGREEING_ROWS = 3;

    static Layout of(Path file, List<String> head) throws UserException {
        char separator = Separators.of(head);
        Cells cells = new Cells(separator);
        List<List<String>> rows =
                head.stream().map(line -> cells.of(line).texts()).toList();
        List<List<String>> filled = rows.stream().filter(row -> !row.isEmpty()).toList();
        if (filled.isEmpty()) {
            throw new UserException(file, "the file is empty");
        }
        List<Integer> numeric = numericColumns(filled);
        Limits.checkChannels(file, numeric.size());
        List<Integer> lines = IntStream.range(0, rows.size())
                .filter(i -> !rows.get(i).isEmpty())
                .boxed()
                .toList();
        int clean = IntStream.range(0, filled.size())
                .filter(i -> !numeric.isEmpty()
                        && filled.subList(i, Math.min(filled.size(), i + AGREEING_ROWS)).stream()
                                .allMatch(row -> isData(row, numeric))
                        && !isNumberedHeader(filled, i, numeric))
                .findFirst()
                .orElse(filled.size());
        int first = withDamagedRows(filled, clean, numeric);
        if (filled.size() - first < LEAST_ROWS) {
            throw new NotARecordingException(
                    file, "it holds no column of at least " + LEAST_ROWS + " numbers, so it is no recording");
        }
        int top = first;
        List<String> units = List.of();
        List<String> names = List.of();
        if (top > 1
                && isUnitRow(filled.get(top - 1), filled.get(top - 2), numeric.size())
                && isHeader(filled.get(top - 2), numeric)) {
            units = filled.get(--top);
        }
        if (top > 0 && (isHeader(filled.get(top - 1), numeric) || isNumberedHeader(filled, top - 1, numeric))) {
            names = separator == Cells.SPACES ? spacedNames(head.get(lines.get(--top)), numeric) : filled.get(--top);
        }
        List<Column> columns = new ArrayList<>();
        for (int c : numeric) {
            columns.add(Column.of(
                    c,
                    cell(names, c),
                    cell(units, c),
                    filled.stream().skip(first).map(row -> cell(row, c)).toList()));
        }
        if (names.stream().map(FactFields::key).anyMatch(name -> name.matches("episode|file|segment|annotation"))
                && columns.stream()
                        .noneMatch(column ->
                                Units.isVoltage(column.unit()) || column.name().matches("(?i).*e[ck]g.*"))) {
            throw new NotARecordingException(file, "it is a table of labels or facts, not a recording");
        }
        return new Layout(
                separator,
                lines.get(first),
                head.subList(0, lines.get(top)),
                columns,
                Dates.dateTime(String.join(" ", filled.get(first))));
    }

    /** The columns that hold a number or a time in many of the later rows, and words in few. */
    private static List<Integer> numericColumns(List<List<String>> rows) {
        List<List<String>> late = rows.subList(rows.size() / 4, rows.size());
        return IntStream.range(0, late.stream().mapToInt(List::size).max().orElse(0))
                .filter(c -> {
                    long words = late.stream()
                            .filter(row -> !Separators.isValue(cell(row, c)))
                            .count();
                    return words <= late.size() / 5
                            && late.stream()
                                            .filter(row -> !Numbers.isMissing(cell(row, c)))
                                            .count()
                                    > 2 * words + 2;
                })
                .boxed()
                .toList();
    }

    private static boolean isData(List<String> row, List<Integer> numeric) {
        return numeric.stream().allMatch(c -> Separators.isValue(cell(row, c)))
                && numeric.stream().anyMatch(c -> !cell(row, c).isEmpty());
    }

    /** Steps back over rows that are data but for a bad cell, which would else pass for the header and hide the real one. */
    private static int withDamagedRows(List<List<String>> rows, int clean, List<Integer> numeric) {
        int first = clean;
        while (first > 0 && first < rows.size() && numeric.size() > 1 && !isNumberedHeader(rows, first - 1, numeric)) {
            List<String> row = rows.get(first - 1);
            long values = numeric.stream()
                    .filter(c -> Numbers.isNumber(cell(row, c)) || Clock.isTime(cell(row, c)))
                    .count();
            boolean named = first == 1 || rows.get(first - 2).size() == row.size();
            if (!named
                    || row.size() != rows.get(first).size()
                    || values < numeric.size() - 1
                    || TitleRows.isStatement(String.join(",", row))) {
                break;
            }
            first--;
        }
        return first;
    }

    /** The header that a data frame without names is saved with: {@code ,0,1}. */
    private static boolean isNumberedHeader(List<List<String>> rows, int index, List<Integer> numeric) {
        List<String> row = rows.get(index);
        return index == 0
                && numeric.size() > 1
                && row.get(0).isEmpty()
                && numeric.get(0) == 0
                && IntStream.range(1, row.size()).allMatch(c -> row.get(c).equals(String.valueOf(c - 1)));
    }

    /** All units; or some units and other short words, such as mmHg, below as many names. */
    private static boolean isUnitRow(List<String> row, List<String> above, int columns) {
        List<String> cells = row.stream()
                .map(cell -> cell.replaceAll("[\\[\\]()]", ""))
                .filter(cell -> !cell.isEmpty())
                .toList();
        return cells.stream().allMatch(Column::isUnit)
                || columns > 1 && row.size() == above.size() && cells.stream().anyMatch(Column::isUnit);
    }

    /** It names the last numeric column, and is no title row such as {@code Unit,µV} or {@code Rate: 250 Hz}. */
    private static boolean isHeader(List<String> row, List<Integer> numeric) {
        String line = String.join(",", row);
        return row.size() > numeric.get(numeric.size() - 1)
                && !isData(row, numeric)
                && (numeric.size() > 1 || !TitleRows.isStatement(line));
    }

    /** Between spaces, a unit in brackets belongs to the name before it. */
    private static List<String> spacedNames(String line, List<Integer> numeric) {
        String text = line.replaceFirst("^[#%]", "").strip();
        List<String> wide = List.of(text.split(" {2,}", -1));
        return wide.size() == numeric.get(numeric.size() - 1) + 1
                ? wide
                : new Cells(Cells.SPACES)
                        .of(text.replaceAll(" +(?=[\\[(])", "\u00A0")).texts().stream()
                                .map(name -> name.replace('\u00A0', ' '))
                                .toList();
    }

    private static String cell(List<String> row, int column) {
        return column < row.size() ? row.get(column) : "";
    }
}
