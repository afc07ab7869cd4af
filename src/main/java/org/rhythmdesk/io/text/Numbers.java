package org.rhythmdesk.io.text;

import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Numbers with a decimal point or comma, and perhaps with marks between the thousands. */
final class Numbers {
    private static final double[] POWERS = IntStream.rangeClosed(0, 22)
            .mapToDouble(power -> Double.parseDouble("1e" + power))
            .toArray();
    private static final Pattern MISSING = Pattern.compile(
            "(?i)|[-+]?(nan(\\(ind\\))?|inf(inity)?|1[.,]#\\w+)|#?n/?[av]|null|none|missing|[-–—?.!]+|#[a-z/0]+[!?]?");
    private static final Pattern GROUPED = Pattern.compile("[-+−]?[1-9]\\d{0,2}([.,]\\d{3})+");

    private Numbers() {}

    /** NaN if it is no number. The other mark may only stand between thousands. */
    static double parse(String text, int from, int to, char decimalMark) {
        char sign = text.charAt(from);
        boolean negative = sign == '-' || sign == '−' || sign == '–';
        double digits = 0;
        int exponent = 0;
        boolean any = false;
        boolean fraction = false;
        for (int i = negative || sign == '+' ? from + 1 : from; i < to; i++) {
            char c = text.charAt(i);
            if (c >= '0' && c <= '9') {
                digits = 10 * digits + (c - '0');
                exponent -= fraction ? 1 : 0;
                any = true;
            } else if (c == decimalMark && !fraction) {
                fraction = true;
            } else if ((c == 'e' || c == 'E') && any && i + 1 < to && to - i < 6) {
                double power = parse(text, i + 1, to, '\0');
                return scaled(negative ? -digits : digits, exponent + power);
            } else if (fraction || digits == 0 || ".,' \u00A0\u202F’".indexOf(c) < 0 || !isThousands(text, i + 1, to)) {
                return Double.NaN;
            }
        }
        return any ? scaled(negative ? -digits : digits, exponent) : Double.NaN;
    }

    static boolean isNumber(String text) {
        return !text.isEmpty()
                && !(Double.isNaN(parse(text, 0, text.length(), '.'))
                        && Double.isNaN(parse(text, 0, text.length(), ',')));
    }

    /** Whether a cell is empty or one of the usual words for no value. */
    static boolean isMissing(String text) {
        return MISSING.matcher(text).matches();
    }

    /**
     * The decimal mark of a column. 1,053 is about one, unless the column's other values have no mark and are in the
     * hundreds, as converter counts are.
     */
    static char decimalMark(List<String> cells) {
        List<String> numbers = cells.stream().filter(Numbers::isNumber).toList();
        List<String> marked = numbers.stream()
                .filter(cell -> cell.indexOf('.') >= 0 || cell.indexOf(',') >= 0)
                .toList();
        List<String> telling =
                marked.stream().filter(cell -> !GROUPED.matcher(cell).matches()).toList();
        if (!telling.isEmpty()) {
            return 2
                                    * telling.stream()
                                            .filter(cell -> cell.lastIndexOf(',') > cell.lastIndexOf('.'))
                                            .count()
                            > telling.size()
                    ? ','
                    : '.';
        }
        boolean comma = !marked.isEmpty() && marked.get(0).contains(",");
        boolean grouping = marked.stream().anyMatch(cell -> cell.matches(".*[.,].*[.,].*"))
                || 20
                                * numbers.stream()
                                        .filter(cell -> cell.matches("[-+−]?\\d{3}"))
                                        .count()
                        > numbers.size()
                || numbers.stream().anyMatch(cell -> cell.matches("[-+−]?9\\d\\d"))
                        && marked.stream().anyMatch(cell -> cell.matches("[-+−]?1[.,]0\\d\\d"));
        return comma != grouping ? ',' : '.';
    }

    private static boolean isThousands(String text, int from, int to) {
        int end = from;
        while (end < to && Character.isDigit(text.charAt(end))) {
            end++;
        }
        return end - from == 3;
    }

    private static double scaled(double digits, double exponent) {
        if (!(Math.abs(exponent) < POWERS.length)) {
            return digits * Math.pow(10, exponent);
        }
        return exponent < 0 ? digits / POWERS[(int) -exponent] : digits * POWERS[(int) exponent];
    }
}
