package org.rhythmdesk.io.text;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.rhythmdesk.io.source.Dates;
import org.rhythmdesk.io.source.TextDecoding;
import org.rhythmdesk.io.source.format.MultipartFormat;
import org.rhythmdesk.io.source.format.NotARecordingException;
import org.rhythmdesk.io.source.format.Part;
import org.rhythmdesk.task.UserException;

/**
 * Reads a table in which one cell holds a whole list of samples, as some watches export. Each row is a recording, and
 * its other cells describe it. Rows of short lists with their times are the packets of one recording.
 */
public final class ListCellFormat implements MultipartFormat {
    private static final int MOST_BYTES = 256 << 20;
    private static final int LONGEST_PACKET = 1200;
    private static final int JUDGED_CHARS = 1600;
    private static final String SEPARATORS = ",;\t";
    private static final Pattern BETWEEN = Pattern.compile("\\s*[,;|]\\s*|\\s+");
    private static final Pattern BETWEEN_DECIMAL_COMMAS = Pattern.compile("\\s*[;|]\\s*|\\s+");

    @Override
    public boolean recognises(Path file, byte[] head) {
        List<String> lines = fromHeader(TextDecoding.decode(head));
        if (lines.size() < 2 || !TextDecoding.isText(head)) {
            return false;
        }
        Cells cells = new Cells(separator(lines.get(0)));
        List<String> names = cells.of(lines.get(0)).texts();
        // The head may end inside the list, before its closing quote.
        List<String> row = cells.of(lines.get(1) + '"').texts();
        return names.size() > 1
                && names.stream().noneMatch(Numbers::isNumber)
                && row.size() <= names.size()
                && row.stream().anyMatch(ListCellFormat::isList);
    }

    @Override
    public List<Part> parts(Path file) throws IOException, UserException {
        List<String> lines = fromHeader(TextDecoding.read(file, MOST_BYTES));
        Cells cells = new Cells(separator(lines.get(0)));
        List<String> names = cells.of(lines.get(0)).texts();
        // A row of totals or of separators is no recording. One with a date is, even if it has lost its samples.
        List<List<String>> rows = IntStream.range(1, lines.size())
                .filter(i -> i == 1
                        || mayHoldList(lines.get(i))
                        || cells.of(lines.get(i)).texts().stream()
                                .anyMatch(cell -> Dates.dateTime(cell) != null
                                        || split(cell).size() > 2))
                .mapToObj(i -> cells.of(lines.get(i)).texts())
                .toList();
        List<Integer> lists = IntStream.range(0, rows.get(0).size())
                .filter(c -> isList(rows.get(0).get(c)))
                .boxed()
                .toList();
        if (lists.isEmpty()) {
            throw new UserException(file, "it ends inside the cell that holds its samples");
        }
        if (rows.size() > 1 && samples(rows.get(0), lists.get(0)).size() <= LONGEST_PACKET) {
            if (names.stream()
                    .noneMatch(
                            name -> Column.of(0, name, "", List.of(), List.of()).isNamedTime())) {
                throw new NotARecordingException(
                        file, "it is a table of short excerpts without times, not a recording");
            }
            return List.of(warnings -> TextFormat.open(file, asPackets(names, rows, lists), warnings));
        }
        return rows.stream()
                .<Part>map(row -> warnings -> TextFormat.open(file, asRecording(names, row, lists), warnings))
                .toList();
    }

    /** The header, and then the lines from the first that may hold a list. A row of units between them is left out. */
    private static List<String> fromHeader(String text) {
        List<String> lines = records(text);
        int first = IntStream.range(1, lines.size())
                .filter(i -> mayHoldList(lines.get(i)))
                .findFirst()
                .orElse(-1);
        if (first < 0) {
            return List.of();
        }
        String header = lines.get(first - 1);
        char separator = separator(header);
        if (first > 1
                && count(lines.get(first - 2), separator) == count(header, separator)
                && names(lines.get(first - 2), separator) > names(header, separator)) {
            header = lines.get(first - 2);
        }
        return Stream.concat(Stream.of(header), lines.stream().skip(first)).toList();
    }

    /** The lines that are not blank. Those that a quoted cell runs across are joined. */
    private static List<String> records(String text) {
        List<String> records = new ArrayList<>();
        StringBuilder record = new StringBuilder();
        boolean inCell = false;
        for (String line : text.lines().filter(line -> !line.isBlank()).toList()) {
            record.append(inCell ? " " : "").append(line);
            if (count(line, '"') % 2 == 1) {
                int quote = line.lastIndexOf('"');
                inCell = !inCell && (quote == 0 || SEPARATORS.indexOf(line.charAt(quote - 1)) >= 0);
            }
            if (!inCell) {
                records.add(record.toString());
                record.setLength(0);
            }
        }
        if (inCell) {
            records.add(record.toString());
        }
        return records;
    }

    private static boolean mayHoldList(String line) {
        return line.chars().filter(Character::isDigit).count() >= Layout.LEAST_ROWS;
    }

    private static long count(String line, char wanted) {
        return line.chars().filter(found -> found == wanted).count();
    }

    private static long names(String line, char separator) {
        return new Cells(separator)
                .of(line).texts().stream()
                        .filter(cell -> cell.chars().anyMatch(Character::isLetter))
                        .count();
    }

    /** The row's other cells as title rows, and then a column for each list. */
    private static String asRecording(List<String> names, List<String> row, List<Integer> lists) {
        StringBuilder text = new StringBuilder();
        for (int c = 0; c < Math.min(names.size(), row.size()); c++) {
            if (!lists.contains(c)) {
                text.append(Dates.dateTime(row.get(c)) == null ? names.get(c) : "Time")
                        .append(": ")
                        .append(row.get(c))
                        .append('\n');
            }
        }
        lists.forEach(c -> text.append(names.get(c)).append('\t'));
        appendRows(text.append('\n'), row, lists, lists);
        return text.toString();
    }

    /** A row for each sample, which repeats the other cells of its packet. */
    private static String asPackets(List<String> names, List<List<String>> rows, List<Integer> lists) {
        StringBuilder text = new StringBuilder(String.join("\t", names)).append('\n');
        List<Integer> all = IntStream.range(0, names.size()).boxed().toList();
        rows.forEach(row -> appendRows(text, row, all, lists));
        return text.toString();
    }

    private static void appendRows(StringBuilder text, List<String> row, List<Integer> columns, List<Integer> lists) {
        Map<Integer, List<String>> samples = new HashMap<>();
        lists.forEach(c -> samples.put(c, samples(row, c)));
        int length = samples.values().stream().mapToInt(List::size).max().orElse(0);
        for (int i = 0; i < length; i++) {
            for (int c : columns) {
                List<String> list = samples.get(c);
                if (list == null) {
                    text.append(c < row.size() ? row.get(c) : "");
                } else {
                    text.append(i < list.size() && !list.get(i).isEmpty() ? list.get(i) : "NaN");
                }
                text.append('\t');
            }
            text.append('\n');
        }
    }

    private static List<String> samples(List<String> row, int column) {
        return column < row.size() ? split(row.get(column)) : List.of();
    }

    private static List<String> split(String cell) {
        String bare = cell.replaceAll("^[\\[{(\\s]+|[]}),;\\s]+$", "");
        boolean otherSeparator = bare.contains(";") || bare.contains("|") || bare.contains(" ") && !bare.contains(", ");
        return bare.isEmpty()
                ? List.of()
                : List.of((otherSeparator ? BETWEEN_DECIMAL_COMMAS : BETWEEN).split(bare, -1));
    }

    private static boolean isList(String cell) {
        List<String> items = split(cell.substring(0, Math.min(cell.length(), JUDGED_CHARS)));
        return items.size() >= Layout.LEAST_ROWS
                && items.stream()
                        .limit(Layout.LEAST_ROWS)
                        .allMatch(item -> Numbers.isNumber(item) || Numbers.isMissing(item));
    }

    private static char separator(String header) {
        return (char) SEPARATORS
                .chars()
                .filter(c -> header.indexOf(c) >= 0)
                .findFirst()
                .orElse(',');
    }
}
