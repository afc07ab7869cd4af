package org.rhythmdesk.io.text;

import java.util.List;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Rewrites the lines of a file whose rows are not plain columns of numbers. A repair is made only if the file's first
 * rows call for it, so an ordinary file costs nothing.
 */
enum RowRepair {
    /** The digits, marks and signs of writing direction that Arabic, Persian and Hebrew put into numbers. */
    SCRIPT {
        @Override
        boolean isNeeded(List<String> titles, List<String> rows) {
            return 20 * count(rows, OTHER_SCRIPT) > rows.size();
        }

        @Override
        String applyTo(String line) {
            StringBuilder plain = new StringBuilder();
            line.chars()
                    .filter(c -> Character.getType(c) != Character.FORMAT && c != '٬')
                    .map(c -> Character.isDigit(c) ? '0' + Character.digit(c, 10) : c == '٫' ? '.' : c)
                    .forEach(plain::appendCodePoint);
            return plain.toString();
        }
    },
    /** A spreadsheet that took each row for one cell saves it in quotes. */
    QUOTED_ROW {
        @Override
        boolean isNeeded(List<String> titles, List<String> rows) {
            return most(rows, WHOLE_ROW);
        }

        @Override
        String applyTo(String line) {
            return line.replace("\"", "");
        }
    },
    /** A spreadsheet splits an Apple Watch export at its decimal commas, those of its rate too. */
    SPLIT_WATCH {
        @Override
        boolean isNeeded(List<String> titles, List<String> rows) {
            return titles.stream().anyMatch(TitleRows.WATCH.asPredicate()) && most(rows, SPLIT_SAMPLE);
        }

        @Override
        String applyTo(String line) {
            return SPLIT_RATE
                    .matcher(SPLIT_SAMPLE.matcher(line).replaceFirst("$1.$2"))
                    .replaceFirst(".");
        }
    },

    /** Commas both between the columns and before their decimals. Fractions betray themselves by leading zeros. */
    DECIMAL_COMMAS {
        @Override
        boolean isNeeded(List<String> titles, List<String> rows) {
            return most(rows, PAIRS) && count(rows, LAST_IS_FRACTION) > 0;
        }

        @Override
        String applyTo(String line) {
            return PAIR.matcher(line).replaceAll("$1.$2");
        }
    },
    /** A serial monitor's {@code 09:26:53.120 -> 512}. */
    ARROW {
        @Override
        boolean isNeeded(List<String> titles, List<String> rows) {
            return most(rows, STAMPED);
        }

        @Override
        String applyTo(String line) {
            return line.replace(" -> ", ",");
        }
    },
    /** A unit in every cell, such as {@code 0.004 sec}. */
    UNITS {
        @Override
        boolean isNeeded(List<String> titles, List<String> rows) {
            return most(rows, UNIT_IN_CELL);
        }

        @Override
        String applyTo(String line) {
            return UNIT_IN_CELL.matcher(line).replaceAll("");
        }
    };

    private static final Pattern OTHER_SCRIPT = Pattern.compile("[\\p{Nd}&&[^0-9]]|[\\u200E\\u200F\\u061C]");
    private static final Pattern WHOLE_ROW = Pattern.compile("^\"[^\"]*(;|\\.\\d+,[^\"]*\\.)[^\"]*\"$");
    private static final Pattern SPLIT_SAMPLE = Pattern.compile("^\"?(-?\\d+)\"?[,;\\t] ?\"?(\\d{1,3})[\",;\\s]*$");
    private static final Pattern SPLIT_RATE =
            Pattern.compile("(?<=[,;\\t\" ]\\d{3})\"?[,;\\t] ?\"?(?=\\d{1,3}\\h*\\p{L})");
    private static final Pattern PAIRS = Pattern.compile("^-?\\d+,\\d+(,-?\\d+,\\d+){1,40}$");
    private static final Pattern PAIR = Pattern.compile("(\\d+),(\\d+)");
    private static final Pattern LAST_IS_FRACTION = Pattern.compile(",-?(0|[1-9]\\d*),0\\d+$");
    private static final Pattern STAMPED = Pattern.compile("^[\\d:.]+ -> ");
    private static final Pattern UNIT_IN_CELL = Pattern.compile("(?<=\\d) ?([mµμu]?V|m?s(?:ec)?)(?=\"?(?:[,;\\t]|$))");

    abstract boolean isNeeded(List<String> titles, List<String> rows);

    abstract String applyTo(String line);

    /** All the repairs that a file with these first lines needs, as one. */
    static UnaryOperator<String> neededBy(List<String> head) {
        List<String> rows = head.subList(head.size() / 2, head.size()).stream()
                .filter(line -> !line.isBlank())
                .toList();
        List<String> titles = head.subList(0, Math.min(head.size(), Layout.LEAST_ROWS));
        UnaryOperator<String> all = line -> line;
        for (RowRepair repair : values()) {
            if (repair.isNeeded(titles, rows)) {
                UnaryOperator<String> before = all;
                all = line -> repair.applyTo(before.apply(line));
            }
        }
        return all;
    }

    /** The unit that {@link #UNITS} takes out of a cell; empty if there is none. */
    static String unitIn(String cell) {
        Matcher unit = UNIT_IN_CELL.matcher(cell);
        return unit.find() ? unit.group(1) : "";
    }

    private static boolean most(List<String> rows, Pattern pattern) {
        return 2 * count(rows, pattern) > rows.size();
    }

    private static long count(List<String> rows, Pattern pattern) {
        return rows.stream().filter(pattern.asPredicate()).count();
    }
}
