package org.rhythmdesk.io.text;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Finds the cells of one line after another without copying them, which is what makes a million rows quick. */
final class Cells {
    /** Stands for any run of spaces. */
    static final char SPACES = ' ';

    /** A separator that never occurs, for a file of one column. */
    static final char NONE = '\n';

    private final char separator;
    private String line = "";
    private int[] bounds = new int[64];
    private int count;

    Cells(char separator) {
        this.separator = separator;
    }

    /** Splits a line. Cells lose the spaces and quotes around them; a separator inside double quotes is text. */
    Cells of(String text) {
        line = text;
        count = 0;
        int at = 0;
        while (at <= text.length()) {
            while (at < text.length() && text.charAt(at) == ' ') {
                at++;
            }
            int closing = at < text.length() && text.charAt(at) == '"' ? text.indexOf('"', at + 1) : -1;
            int end = text.indexOf(separator, Math.max(at, closing));
            end = end < 0 ? text.length() : end;
            add(at, end);
            at = end + 1;
        }
        return this;
    }

    private void add(int start, int end) {
        int from = start;
        int to = end;
        while (from < to && isPadding(line.charAt(from))) {
            from++;
        }
        while (to > from && isPadding(line.charAt(to - 1))) {
            to--;
        }
        bounds = 2 * count < bounds.length ? bounds : Arrays.copyOf(bounds, 4 * count);
        bounds[2 * count] = from;
        bounds[2 * count++ + 1] = to;
    }

    private static boolean isPadding(char c) {
        return c <= ' ' || c == '"' || c == '\'' || c == '\u00A0' || c == '\uFEFF' || c == '\u200B';
    }

    /** The number of cells up to the last one that is not empty. */
    int filled() {
        int filled = count;
        while (filled > 0 && isEmpty(filled - 1)) {
            filled--;
        }
        return filled;
    }

    boolean isEmpty(int column) {
        return column >= count || bounds[2 * column] == bounds[2 * column + 1];
    }

    String text(int column) {
        return isEmpty(column) ? "" : line.substring(bounds[2 * column], bounds[2 * column + 1]);
    }

    List<String> texts() {
        return IntStream.range(0, filled()).mapToObj(this::text).toList();
    }

    /** NaN unless the cell is a number with that decimal mark. */
    double number(int column, char decimalMark) {
        return isEmpty(column)
                ? Double.NaN
                : Numbers.parse(line, bounds[2 * column], bounds[2 * column + 1], decimalMark);
    }
}
