package org.rhythmdesk.io.strip;

import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.rhythmdesk.dsp.Sample;

/**
 * The times that are printed along a row, such as "10s" or "0:10".
 *
 * @param x where the first of them stands
 * @param seconds what it says
 * @param lengthOfSecond NaN unless three or more labels agree on it
 */
record TimeLabels(double x, double seconds, double lengthOfSecond) {
    private static final Pattern SECONDS = Pattern.compile("(?i)([-+]?\\d{1,5}(?:[.,]\\d{1,3})?) ?(?:s|sec|sek)\\.?");
    private static final Pattern CLOCK = Pattern.compile("(?:(\\d{1,3}):)?(\\d{1,2}):(\\d\\d)");

    /** The labels of each row that has any. */
    static Map<Row, TimeLabels> of(Sheet sheet, List<Row> rows) {
        List<Text> labels = sheet.texts().stream()
                .filter(text -> !Double.isNaN(seconds(text)))
                .filter(text -> rows.stream().anyMatch(row -> Math.abs(row.level() - text.y()) < 40))
                .limit(2000)
                .toList();
        List<List<Text>> byRow = Sheet.labelsByRow(labels, rows);
        double left = rows.stream().mapToDouble(row -> row.curve().left()).min().orElse(0);
        Map<Row, TimeLabels> found = new IdentityHashMap<>();
        for (int i = 0; i < rows.size(); i++) {
            List<Text> own = byRow.get(i);
            if (!own.isEmpty() && own.get(0).left() < left + 30) {
                found.put(rows.get(i), new TimeLabels(own.get(0).left(), seconds(own.get(0)), lengthOfSecond(own)));
            }
        }
        // A lone time on a page of several rows is a heading's, and says nothing about any one row.
        return 2 * found.size() > rows.size() ? found : Map.of();
    }

    private static double lengthOfSecond(List<Text> labels) {
        if (labels.size() < 3) {
            return Double.NaN;
        }
        double[] lengths = IntStream.range(1, labels.size())
                .mapToDouble(i -> (labels.get(i).left() - labels.get(i - 1).left())
                        / (seconds(labels.get(i)) - seconds(labels.get(i - 1))))
                .toArray();
        double median = Sample.of(lengths).median();
        return median > 0 && Arrays.stream(lengths).allMatch(length -> Math.abs(length / median - 1) < 0.1)
                ? median
                : Double.NaN;
    }

    private static double seconds(Text label) {
        Matcher match = SECONDS.matcher(label.words().replace('−', '-'));
        if (match.matches()) {
            return Double.parseDouble(match.group(1).replace(',', '.'));
        }
        return !match.usePattern(CLOCK).matches()
                ? Double.NaN
                : (match.group(1) == null ? 0 : 3600 * Integer.parseInt(match.group(1)))
                        + 60 * Integer.parseInt(match.group(2))
                        + Integer.parseInt(match.group(3));
    }
}
