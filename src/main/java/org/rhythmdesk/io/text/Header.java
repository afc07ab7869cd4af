package org.rhythmdesk.io.text;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * The rows that name the columns and give their units. Rows are counted without the empty ones.
 *
 * @param titleRows how many rows stand above it
 * @param firstRow the first row of data
 */
record Header(List<String> names, List<String> units, int titleRows, int firstRow) {
    private static final Pattern BIOPAC_CHANNELS = Pattern.compile("(\\d{1,3}) channels?");

    /** The header above the first row that holds numbers. */
    static Header above(int first, List<String> lines, List<List<String>> rows, List<Integer> numeric, char separator) {
        int width = numeric.get(numeric.size() - 1) + 1;
        return labChart(rows, first, width)
                .or(() -> biopac(lines, first, width))
                .orElseGet(() -> plain(first, lines, rows, numeric, separator).orListed(lines, width));
    }

    /** Takes the names from a title row that lists them, if no row of names stands above the numbers. */
    private Header orListed(List<String> lines, int width) {
        boolean named = !names.isEmpty()
                && ListedColumns.in(lines.subList(titleRows, firstRow), width).isEmpty()
                && !lines.get(titleRows).contains("EndOfHeader");
        List<String> listed = named ? List.of() : ListedColumns.in(lines.subList(0, firstRow), width);
        return listed.isEmpty() ? this : new Header(endingAt(width, listed), units, firstRow, firstRow);
    }

    private static Header plain(
            int first, List<String> lines, List<List<String>> rows, List<Integer> numeric, char separator) {
        int top = first;
        List<String> units = List.of();
        List<String> names = List.of();
        if (top > 1
                && isUnitRow(rows.get(top - 1), rows.get(top - 2), numeric.size())
                && isNameRow(rows.get(top - 2), numeric)) {
            units = rows.get(--top);
        }
        if (top > 0 && (isNameRow(rows.get(top - 1), numeric) || isNumbered(rows, top - 1, numeric))) {
            names = separator == Cells.SPACES ? spacedNames(lines.get(--top), numeric) : rows.get(--top);
        } else if (top == 1 && leavesOutRowNumbers(rows)) {
            names = endingAt(rows.get(1).size(), rows.get(--top));
        }
        return new Header(names, units, top, first);
    }

    /** R's {@code write.table} numbers the rows, and gives that column no heading. */
    private static boolean leavesOutRowNumbers(List<List<String>> rows) {
        return rows.get(0).size() == rows.get(1).size() - 1
                && rows.get(1).get(0).equals("1")
                && rows.get(2).get(0).equals("2")
                && !TitleRows.isStatement(String.join(",", rows.get(0)));
    }

    /** LabChart gives each property of the channels a row, such as {@code ChannelTitle=}. */
    private static Optional<Header> labChart(List<List<String>> rows, int first, int width) {
        Map<String, List<String>> properties = new HashMap<>();
        rows.subList(0, first).forEach(row -> properties.put(row.get(0), row.subList(1, row.size())));
        List<String> units = properties.getOrDefault("UnitName=", properties.getOrDefault("Range=", List.of())).stream()
                .map(range -> range.replaceFirst("^[\\d.,\\h*]+", ""))
                .toList();
        return Optional.ofNullable(properties.get("ChannelTitle="))
                .map(names -> new Header(endingAt(width, names), endingAt(width, units), first, first));
    }

    /** AcqKnowledge lists each channel's name and unit on lines of their own, and starts the data with their lengths. */
    private static Optional<Header> biopac(List<String> lines, int first, int width) {
        Matcher count = BIOPAC_CHANNELS.matcher(lines.get(2).strip());
        int columnsAt = count.matches() ? 3 + 2 * Integer.parseInt(count.group(1)) : first;
        if (columnsAt >= first || !lines.get(columnsAt).contains("CH")) {
            return Optional.empty();
        }
        List<String> names = new ArrayList<>(List.of("time"));
        List<String> units = new ArrayList<>(List.of(lines.get(columnsAt).split("[\\s,;]", 2)[0]));
        for (int line = 3; line < columnsAt; line += 2) {
            names.add(lines.get(line).strip());
            units.add(lines.get(line + 1).strip());
        }
        boolean lengths = lines.get(columnsAt + 1).matches("[\\s,;]*([1-9]\\d+[\\s,;]*+)++");
        return Optional.of(
                new Header(endingAt(width, names), endingAt(width, units), 3, columnsAt + (lengths ? 2 : 1)));
    }

    /** The cells that belong to the last columns, padded or cut at the front. */
    private static List<String> endingAt(int width, List<String> cells) {
        return IntStream.range(cells.size() - width, cells.size())
                .mapToObj(i -> i < 0 ? "" : cells.get(i))
                .toList();
    }

    /** The header that a data frame without names is saved with: {@code ,0,1}. */
    static boolean isNumbered(List<List<String>> rows, int index, List<Integer> numeric) {
        List<String> row = rows.get(index);
        return index == 0
                && numeric.size() > 1
                && row.get(0).isEmpty()
                && numeric.get(0) == 0
                && IntStream.range(1, row.size()).allMatch(c -> row.get(c).equals(String.valueOf(c - 1)));
    }

    /**
     * Whether a row gives the units. It holds only units, or it holds some units and other short words, such as mmHg,
     * below as many names.
     */
    private static boolean isUnitRow(List<String> row, List<String> above, int columns) {
        List<String> cells = row.stream()
                .map(cell -> cell.replaceAll("[\\[\\]()]", ""))
                .filter(cell -> !cell.isEmpty())
                .toList();
        return cells.stream().allMatch(Column::isUnit)
                || columns > 1 && row.size() == above.size() && cells.stream().anyMatch(Column::isUnit);
    }

    /** It names the last numeric column, and is no title row such as {@code Unit,µV} or {@code Rate: 250 Hz}. */
    private static boolean isNameRow(List<String> row, List<Integer> numeric) {
        String line = String.join(",", row);
        return row.size() > numeric.get(numeric.size() - 1)
                && !Layout.isData(row, numeric)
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
}
