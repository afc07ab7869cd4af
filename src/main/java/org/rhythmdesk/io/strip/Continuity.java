package org.rhythmdesk.io.strip;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.rhythmdesk.dsp.Sample;

/**
 * Weighs the evidence that rows continue each other, and are not examples from different times. The layout is asked
 * first. Where it says nothing, as in a picture, whose captions cannot be read, the rhythm must run on from row to row.
 */
final class Continuity {
    /** A regular rhythm breaks step at a row's end about once in ten times, and between examples eight times in ten. */
    private static final double ODDS_OF_BREAK = 8;

    /** A steady rate seldom gives way to another exactly where a row ends. */
    private static final double ODDS_OF_NEW_RATE = 60;

    private static final double ODDS_OF_FIT = 0.25;
    private static final double MOST_ODDS_AGAINST = 3;
    private static final int INTERVALS = 4;
    /** Intervals that vary by more than this share predict nothing. */
    private static final double MOST_VARIATION = 0.12;

    private Continuity() {}

    static boolean holds(List<Strip> rows) {
        if (isLaidOutAsOne(rows)) {
            return true;
        }
        double against = 1;
        for (int i = 1; i < rows.size(); i++) {
            against *= oddsAgainst(rows.get(i - 1), rows.get(i));
        }
        // One sheet of paper is some evidence in itself.
        boolean onePaper = rows.stream().allMatch(rows.get(0)::sharesPaperWith);
        return against <= MOST_ODDS_AGAINST * (onePaper ? ODDS_OF_BREAK : 1);
    }

    private static boolean isLaidOutAsOne(List<Strip> rows) {
        return ReportText.episodeNumber(rows.get(0).preamble()) != null
                || onlyLastIsShort(rows)
                || IntStream.range(1, rows.size())
                        .allMatch(i -> isPlacedAfter(rows.get(i), rows.get(i - 1), rows.get(0)));
    }

    private static boolean isPlacedAfter(Strip row, Strip before, Strip first) {
        Caption caption = row.caption();
        return row.isLabelledLaterThan(before)
                || caption != null
                        && before.caption() != null
                        && caption.exact()
                        && caption.secondsAfter(before.caption()) > 0
                || ReportText.saysContinued(row.preamble())
                || !row.isPicture() && row.preamble().stream().noneMatch(line -> isCaption(line, first));
    }

    /** A marker channel's codes and a repeated header are no caption. */
    private static boolean isCaption(String line, Strip first) {
        return line.matches("(?s).*\\p{L}{4}.*")
                && !first.preamble().contains(line)
                && !line.matches("(?i).*\\b(page|seite)\\b.*");
    }

    /** A regular rhythm can fall alike on every row. But simultaneous leads end together, and one lead's last row ends alone. */
    static boolean onlyLastIsShort(List<Strip> rows) {
        double[] widths = rows.stream()
                .mapToDouble(strip -> strip.curve().right() - strip.edge())
                .toArray();
        return widths[widths.length - 1] < widths[0] - 8
                && Arrays.stream(widths, 0, widths.length - 1).allMatch(width -> Math.abs(width - widths[0]) < 2);
    }

    private static double oddsAgainst(Strip above, Strip below) {
        double[] before = above.spikes().intervals();
        double[] after = below.spikes().intervals();
        // An irregular rhythm says nothing either way, but gaps may hide that a regular one breaks step.
        double unknown = above.curve().gaps() > 1 || below.curve().gaps() > 1 ? 2 : 1;
        if (before.length < 4 || after.length < 4) {
            return unknown;
        }
        double[] last = Arrays.stream(before, Math.max(1, before.length - 1 - INTERVALS), before.length - 1)
                .filter(Double::isFinite)
                .toArray();
        double[] next = Arrays.stream(after, 1, Math.min(after.length - 1, 1 + INTERVALS))
                .filter(Double::isFinite)
                .toArray();
        double variation = Math.max(variation(last), variation(next));
        if (last.length == 0 || next.length == 0 || variation > MOST_VARIATION) {
            return unknown;
        }
        double play = Math.max(0.07, 1.5 * variation);
        double usual = Sample.of(next).median();
        if (!Scale.isNear(Sample.of(last).median(), usual, 2 * play)) {
            return ODDS_OF_NEW_RATE;
        }
        double indent =
                Math.max(0, below.curve().left() - below.edge() - above.curve().left() + above.edge());
        double tail = before[before.length - 1];
        double across = tail + indent / above.roughSecond() + after[0];
        // A complex that the row's end cuts in two may be found on both rows, or on neither.
        boolean fits = Scale.isNear(across, usual, play)
                || across < 0.12
                || Scale.isNear(tail, usual, play) && Scale.isNear(after[0], usual, play);
        return Double.isNaN(across) ? unknown : fits ? ODDS_OF_FIT : ODDS_OF_BREAK;
    }

    private static double variation(double[] intervals) {
        double usual = Sample.of(intervals).median();
        return Arrays.stream(intervals)
                .map(interval -> Math.abs(interval / usual - 1))
                .max()
                .orElse(0);
    }
}
