package org.rhythmdesk.io.text;

import static org.rhythmdesk.recording.Warning.Kind.ASSUMED;
import static org.rhythmdesk.recording.Warning.Kind.LEFT_OUT;

import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.io.source.Dates;
import org.rhythmdesk.io.source.LeadNames;
import org.rhythmdesk.io.source.Limits;
import org.rhythmdesk.io.source.Units;
import org.rhythmdesk.io.source.format.NotARecordingException;
import org.rhythmdesk.recording.Warning;
import org.rhythmdesk.task.UserException;

/**
 * How a text file is laid out, as judged by its first lines.
 *
 * @param firstRow the index of the first line of data
 * @param titles the lines above the header
 * @param headings the names of all columns, numeric or not; empty if the file has no header
 * @param start the first row's date and time, if it has them
 * @param warnings what the user must be told about the layout
 */
record Layout(
        char separator,
        int firstRow,
        List<String> titles,
        List<String> headings,
        List<Column> columns,
        @Nullable LocalDateTime start,
        List<Warning> warnings) {
    private static final int MOST_BARE_NUMBERS = 8;
    private static final int JUDGED_ROWS = 200;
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
            throw tooFewRows(file, filled);
        }
        Header header = Header.above(first, lines.stream().map(head::get).toList(), filled, numeric, separator);
        List<Warning> warnings = new ArrayList<>();
        List<List<String>> below = filled.subList(header.firstRow(), filled.size());
        int bare =
                numeric.size() == 1 ? bareNumbers(Column.of(0, "", "", column(below, numeric.get(0)), List.of())) : 0;
        if (bare > 0) {
            warnings.add(LEFT_OUT.because("The numbers above the signal are no samples of it, and were left out: "
                    + String.join(", ", column(below.subList(0, bare), numeric.get(0)))));
        }
        List<List<String>> data = below.subList(bare, below.size());
        List<String> written = separator == Cells.SPACES
                ? List.of()
                : cells.of(text.sampleRow()).texts();
        List<Column> columns = new ArrayList<>();
        for (int c : withSilentLeads(numeric, header.names(), data)) {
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
                lines.get(header.firstRow() + bare),
                head.subList(0, lines.get(header.titleRows())),
                header.names(),
                withHeadingsInPlace(columns, warnings),
                Dates.dateTime(String.join(" ", data.get(0))),
                warnings);
    }

    /** Counts the numbers, such as a rate or a length, that stand above a lone signal and lie far outside it. */
    private static int bareNumbers(Column column) {
        double[] values = column.rows();
        if (column.head().length < JUDGED_ROWS || column.clock()) {
            return 0;
        }
        DoubleSummaryStatistics signal = Arrays.stream(values)
                .skip(MOST_BARE_NUMBERS)
                .filter(Double::isFinite)
                .summaryStatistics();
        double width = signal.getMax() - signal.getMin();
        double steepest = IntStream.range(MOST_BARE_NUMBERS + 1, values.length)
                .mapToDouble(i -> Math.abs(values[i] - values[i - 1]))
                .filter(Double::isFinite)
                .max()
                .orElse(0);
        for (int i = MOST_BARE_NUMBERS - 1; i >= 0 && steepest > 0; i--) {
            if (values[i] > 0
                    && Math.max(values[i] - signal.getMax(), signal.getMin() - values[i]) > width / 2
                    && Math.abs(values[i] - values[i + 1]) > 3 * steepest
                    && values[i + 1] >= signal.getMin() - width / 2
                    && values[i + 1] <= signal.getMax() + width / 2) {
                return i + 1;
            }
        }
        return 0;
    }

    /** The numbers decide which column is the time. If another column has its heading, the two were swapped. */
    private static List<Column> withHeadingsInPlace(List<Column> columns, List<Warning> warnings) {
        List<Column> headed = columns.stream().filter(Column::isNamedTime).toList();
        List<Column> rising = columns.stream()
                .filter(column -> column.clock() || column.risesSteadily())
                .toList();
        if (rising.size() != 1) {
            return columns;
        }
        Column time = rising.get(0);
        List<Column> misnamed = headed.stream()
                .filter(column -> !column.clock() && !column.advances())
                .toList();
        if (misnamed.size() != 1 || !(LeadNames.isEcg(time.name()) || Units.isVoltage(time.unit()))) {
            return columns;
        }
        Column signal = misnamed.get(0);
        warnings.add(ASSUMED.because("The headings " + signal.name() + " and " + time.name()
                + " stand over each other's numbers, and were swapped"));
        return columns.stream()
                .map(column -> column.index() == time.index()
                        ? time.headedAs(signal)
                        : column.index() == signal.index() ? signal.headedAs(time) : column)
                .toList();
    }

    /** A few numbers below an ECG's name are a recording that failed, which a folder must not pass over. */
    private static UserException tooFewRows(Path file, List<List<String>> rows) {
        int first = rows.size();
        while (first > 0 && rows.get(first - 1).stream().allMatch(Separators::isValue)) {
            first--;
        }
        return first > 0
                        && first < rows.size()
                        && rows.size() - first < LEAST_ROWS
                        && rows.get(first - 1).stream().anyMatch(Column::namesEcg)
                ? new UserException(
                        file,
                        "it is too short: a recording needs " + LEAST_ROWS + " rows of samples, and it has "
                                + (rows.size() - first))
                : new NotARecordingException(
                        file, "it holds no column of at least " + LEAST_ROWS + " numbers, so it is no recording");
    }

    /** A column that is named as an ECG is a lead even if its first rows hold hardly a sample. */
    private static List<Integer> withSilentLeads(List<Integer> numeric, List<String> names, List<List<String>> data) {
        IntStream silent = IntStream.range(0, names.size())
                .filter(c -> Column.namesEcg(names.get(c))
                        && column(data, c).stream().allMatch(Separators::isValue));
        return Stream.concat(numeric.stream(), silent.boxed())
                .distinct()
                .sorted()
                .toList();
    }

    private static List<String> column(List<List<String>> rows, int index) {
        return rows.stream().map(row -> cell(row, index)).toList();
    }

    private static List<Integer> numericColumns(List<List<String>> rows, List<List<String>> later) {
        List<List<String>> late = rows.subList(rows.size() / 4, rows.size());
        int width = Stream.concat(late.stream(), later.stream())
                .mapToInt(List::size)
                .max()
                .orElse(0);
        return IntStream.range(0, width)
                .filter(c -> isNumeric(column(late, c), column(later, c)))
                .boxed()
                .toList();
    }

    /** Many cells hold a number or a time. Few hold words, or else the same words, such as {@code LEAD OFF}. */
    private static boolean isNumeric(List<String> cells, List<String> laterCells) {
        List<String> words =
                cells.stream().filter(cell -> !Separators.isValue(cell)).toList();
        long filled = cells.stream().filter(cell -> !Numbers.isMissing(cell)).count();
        if (words.size() <= cells.size() / 5 && filled > 2L * words.size() + 2) {
            return true;
        }
        List<String> laterNumbers =
                laterCells.stream().filter(Numbers::isNumber).toList();
        return words.isEmpty()
                ? laterNumbers.size() > laterCells.size() / 5
                : words.stream().distinct().count() <= 2
                        && Stream.concat(cells.stream().filter(Numbers::isNumber), laterNumbers.stream())
                                        .distinct()
                                        .count()
                                >= LEAST_ROWS;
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
            boolean named = first == 1
                    || rows.get(first - 2).size() == row.size()
                    || rows.get(first - 2).get(0).startsWith("#");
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
