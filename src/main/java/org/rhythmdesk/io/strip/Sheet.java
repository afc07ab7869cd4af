package org.rhythmdesk.io.strip;

import java.awt.geom.AffineTransform;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.recording.Provenance;

/**
 * What was found on one page.
 *
 * @param page from 0
 * @param toPage maps the sheet's millimetres to shares of the page as it is shown
 * @param rows from top to bottom
 * @param papers every ruled area, with or without a row
 * @param doubt null, or why the rows cannot be trusted; without rows, why none were found
 */
public record Sheet(
        int page,
        Provenance.Medium medium,
        AffineTransform toPage,
        List<Row> rows,
        List<Paper> papers,
        List<Pulse> pulses,
        List<Text> texts,
        @Nullable String doubt) {
    /** The doubt about strips that are no single lead. */
    public static final String SEVERAL_CHANNELS = "its strips hold several channels, and nothing says which is the ECG";

    /** A page without a trace. */
    public static Sheet empty(int page, @Nullable String why) {
        return new Sheet(
                page, Provenance.Medium.NONE, new AffineTransform(), List.of(), List.of(), List.of(), List.of(), why);
    }

    public Sheet withTexts(List<Text> others) {
        return new Sheet(page, medium, toPage, rows, papers, pulses, others, doubt);
    }

    /** The texts joined into lines, from top to bottom. Two spaces part the texts of a line. */
    List<Text> lines() {
        List<Text> sorted =
                texts.stream().sorted(Comparator.comparingDouble(Text::y)).toList();
        List<Text> lines = new ArrayList<>();
        for (int from = 0, to = 0; from < sorted.size(); from = to) {
            Text first = sorted.get(from);
            while (to < sorted.size() && sorted.get(to).y() - first.y() <= 0.5 * first.height()) {
                to++;
            }
            String words = sorted.subList(from, to).stream()
                    .sorted(Comparator.comparingDouble(Text::left))
                    .map(Text::words)
                    .collect(Collectors.joining("  "));
            lines.add(new Text(words, first.left(), first.right(), first.y(), first.height()));
        }
        return lines;
    }

    /**
     * Gives each label to a row. Labels stand at one distance above or below their rows, which may be nearer to the
     * neighbouring row, so that distance is found first.
     */
    static List<List<Text>> labelsByRow(List<Text> labels, List<Row> rows) {
        List<List<Text>> byRow = new ArrayList<>();
        rows.forEach(row -> byRow.add(new ArrayList<>()));
        double offset = 0;
        double least = Double.POSITIVE_INFINITY;
        for (Text tried : labels.subList(0, Math.min(12, labels.size()))) {
            for (Row row : rows) {
                double shift = tried.y() - row.level();
                double misfit = Math.abs(shift) > 45
                        ? least
                        : labels.stream()
                                .mapToDouble(label -> 0.1 * Math.abs(shift)
                                        + Math.abs(label.y()
                                                - shift
                                                - rows.get(nearest(rows, label.y() - shift))
                                                        .level()))
                                .sum();
                if (misfit < least) {
                    least = misfit;
                    offset = shift;
                }
            }
        }
        for (Text label : rows.isEmpty() ? List.<Text>of() : labels) {
            int row = nearest(rows, label.y() - offset);
            if (Math.abs(label.y() - offset - rows.get(row).level()) < 20) {
                byRow.get(row).add(label);
            }
        }
        byRow.forEach(found -> found.sort(Comparator.comparingDouble(Text::left)));
        return byRow;
    }

    private static int nearest(List<Row> rows, double y) {
        int best = 0;
        for (int i = 1; i < rows.size(); i++) {
            best = Math.abs(rows.get(i).level() - y) < Math.abs(rows.get(best).level() - y) ? i : best;
        }
        return best;
    }
}
