package org.rhythmdesk.io.text;

import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.io.source.Dates;
import org.rhythmdesk.io.source.Limits;
import org.rhythmdesk.io.source.NotARecordingException;
import org.rhythmdesk.task.UserException;

/**
 * How a text file is laid out, as judged by its first lines.
 *
 * @param firstRow the index of the first line of data
 * @param titles the lines above the header
 * @param headings the names of all columns, numeric or not; empty if the file has no header
 * @param start the first row's date and time, if it has them
 */
record Layout(
        char separator,
        int firstRow,
        List<String> titles,
        List<String> headings,
        List<Column> columns,
        @Nullable LocalDateTime start) {
    static final int LEAST_ROWS = 32;
    private static final int AGREEING_ROWS = 3;

    static Layout of(Path file, TextLines text) throws UserException {
        List<String> head = text.head();
        char separator = Separators.of(head);
        Cells cells = new Cells(separator);
        List<List<String>> rows =
                head.stream().map(line -> cells.of(line).texts()).toList();
        List<List<String>> filled = rows.stream().filter(row -> !row.isEmpty()).toList();
        if (filled.isEmpty()) {
            throw new UserException(file, "the file is empty");
        }
        List<List<String>> later =
                text.later().stream().map(line -> cells.of(line).texts()).toList();
        List<Integer> numeric = numericColumns(filled, later);
        Limits.checkChannels(file, numeric.size());
        List<Integer> lines = IntStream.range(0, rows.size())
                .filter(i -> !rows.get(i).isEmpty())
                .boxed()
                .toList();
        int clean = IntStream.range(0, filled.size())
                .filter(i -> !numeric.isEmpty()
                        && filled.subList(i, Math.min(filled.size(), i + AGREEING_ROWS)).stream()
                                .allMatch(row -> isData(row, numeric))
                        && !Header.isNumbered(filled, i, numeric))
                .findFirst()
                .orElse(filled.size());
        int first = withDamagedRows(filled, clean, numeric);
        if (filled.size() - first < LEAST_ROWS) {
            throw new NotARecordingException(
                    file, "it holds no column of at least " + LEAST_ROWS + " numbers, so it is no recording");
        }
        Header header = Header.above(first, lines.stream().map(head::get).toList(), filled, numeric, separator);
        List<List<String>> data = filled.subList(header.firstRow(), filled.size());
        List<String> written = separator == Cells.SPACES
                ? List.of()
                : cells.of(text.sampleRow()).texts();
        List<Column> columns = new ArrayList<>();
        for (int c : numeric) {
            String unit = cell(header.units(), c);
            columns.add(Column.of(
                    c,
                    cell(header.names(), c),
                    unit.isEmpty() ? RowRepair.unitIn(cell(written, c)) : unit,
                    column(data, c),
                    column(later, c)));
        }
        return new Layout(
                separator,
                lines.get(header.firstRow()),
                head.subList(0, lines.get(header.titleRows())),
                header.names(),
                columns,
                Dates.dateTime(String.join(" ", data.get(0))));
    }

    private static List<String> column(List<List<String>> rows, int index) {
        return rows.stream().map(row -> cell(row, index)).toList();
    }

    /** The columns that hold a number or a time in many of the later rows, and words in few. */
    private static List<Integer> numericColumns(List<List<String>> rows, List<List<String>> later) {
        List<List<String>> late = rows.subList(rows.size() / 4, rows.size());
        return IntStream.range(
                        0,
                        Stream.concat(late.stream(), later.stream())
                                .mapToInt(List::size)
                                .max()
                                .orElse(0))
                .filter(c -> {
                    long words = late.stream()
                            .filter(row -> !Separators.isValue(cell(row, c)))
                            .count();
                    return words <= late.size() / 5
                            && (late.stream()
                                                    .filter(row -> !Numbers.isMissing(cell(row, c)))
                                                    .count()
                                            > 2 * words + 2
                                    || words == 0
                                            && column(later, c).stream()
                                                            .filter(Numbers::isNumber)
                                                            .count()
                                                    > later.size() / 5);
                })
                .boxed()
                .toList();
    }

    static boolean isData(List<String> row, List<Integer> numeric) {
        return numeric.stream().allMatch(c -> Separators.isValue(cell(row, c)))
                && numeric.stream().anyMatch(c -> !cell(row, c).isEmpty());
    }

    /** Steps back over rows that are data but for a bad cell, which would else pass for the header and hide the real one. */
    private static int withDamagedRows(List<List<String>> rows, int clean, List<Integer> numeric) {
        int first = clean;
        while (first > 0 && first < rows.size() && numeric.size() > 1 && !Header.isNumbered(rows, first - 1, numeric)) {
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

    private static String cell(List<String> row, int column) {
        return column < row.size() ? row.get(column) : "";
    }
}
