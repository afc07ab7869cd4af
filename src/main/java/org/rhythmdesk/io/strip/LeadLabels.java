package org.rhythmdesk.io.strip;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The names of leads that are printed at the starts of rows, and along rows that hold several leads. */
final class LeadLabels {
    private static final String NAME = "(I{1,3}|-?a[vV][RLFrlf]|V[1-9][Rr]?|MLI{1,3}|MCL\\d|C[MC]5)";
    private static final Pattern LABEL =
            Pattern.compile("(?:(?i:lead|abl\\.?|ableitung) ?|D)?" + NAME + ":?(?: \\(?\\d.*mm/.*)?");
    private static final Pattern MENTION =
            Pattern.compile("(?i:lead|ableitung|d[eé]rivation|derivación):? " + NAME + "\\b");

    private LeadLabels() {}

    /** The labels of each row; all are empty unless most rows start with one. */
    static List<List<Text>> of(Sheet sheet, List<Row> rows) {
        List<Text> labels = new ArrayList<>();
        for (Text text : sheet.texts()) {
            Matcher label = LABEL.matcher(text.words());
            if (label.matches()
                    && labels.size() < 500
                    && rows.stream().anyMatch(row -> Math.abs(row.level() - text.y()) < 30)) {
                labels.add(new Text(label.group(1), text.left(), text.right(), text.y(), text.height()));
            }
        }
        List<List<Text>> byRow = Sheet.labelsByRow(labels, rows);
        for (int i = 0; i < rows.size(); i++) {
            Curve curve = rows.get(i).curve();
            byRow.get(i).removeIf(label -> label.left() < curve.left() - 35 || label.left() > curve.right() + 15);
        }
        return 2 * byRow.stream().filter(own -> !own.isEmpty()).count() > rows.size()
                ? byRow
                : Sheet.labelsByRow(List.of(), rows);
    }

    /** Cuts a row into the leads that its labels name: at a break in the line near each label, or else evenly. */
    static List<Strip> cut(Strip strip, List<Text> labels) {
        if (labels.isEmpty()) {
            return List.of(strip);
        }
        Curve curve = strip.curve();
        List<Strip> leads = new ArrayList<>();
        double from = curve.left();
        for (int i = 0; i < labels.size(); i++) {
            double to = curve.right();
            if (i + 1 < labels.size()) {
                double label = labels.get(i + 1).left();
                double even = curve.left() + curve.width() * (i + 1) / labels.size();
                to = IntStream.range(0, curve.size())
                        .filter(k -> Double.isNaN(curve.y()[k]) && Math.abs(curve.x()[k] - label) < 15)
                        .mapToDouble(k -> curve.x()[k])
                        .findFirst()
                        .orElse(Math.abs(even - label) < 10 ? even : label);
            }
            Curve share = curve.between(from, i + 1 < labels.size() ? to - 0.01 : to);
            if (share != null) {
                leads.add(strip.asLead(labels.get(i).words(), share));
            }
            from = to + 0.01;
        }
        return leads;
    }

    /** The one lead that a page's text names in passing, as in "25 mm/s, Lead I"; else null. */
    static @Nullable String mentionedOn(Sheet sheet) {
        List<String> names = sheet.texts().stream()
                .flatMap(text -> MENTION.matcher(text.words()).results())
                .map(match -> match.group(1))
                .distinct()
                .toList();
        return names.size() == 1 ? names.get(0) : null;
    }
}
