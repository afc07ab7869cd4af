package org.rhythmdesk.io.picture;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Follows the lines on one strip of paper, each by the best connected way through the columns' runs of pen pixels. */
final class Follower {
    private static final int MOST_RUNS_IN_COLUMN = 80;
    private static final int MOST_LINES = 30;

    private static final class Run {
        final int x;
        final int top;
        final int bottom;
        boolean taken;
        boolean meetsRule;
        double score;

        @Nullable
        Run before;

        Run(int x, int top, int bottom) {
            this.x = x;
            this.top = top;
            this.bottom = bottom;
        }

        double distanceTo(double y) {
            return Math.max(0, Math.max(top - y, y - bottom));
        }
    }

    private final Band band;
    private final double millimetre;
    private final List<List<Run>> columns = new ArrayList<>();

    Follower(Ink ink, Band band) {
        this.band = band;
        millimetre = band.cell() / 5;
        int top = (int) Math.max(0, band.top() - 3 * band.cell());
        int bottom = (int) Math.min(ink.height, band.bottom() + 3 * band.cell());
        for (int x = 0; x < ink.width; x++) {
            List<Run> runs = new ArrayList<>();
            boolean onPaper = x > band.left() - band.cell() && x < band.right() + band.cell();
            for (int y = top; onPaper && y < bottom && runs.size() < MOST_RUNS_IN_COLUMN; y++) {
                int start = y;
                while (y < bottom && ink.isPen(x, y)) {
                    y++;
                }
                if (y > start) {
                    Run run = new Run(x, start, y);
                    run.meetsRule = ink.isRuled(x, start - 1) || ink.isRuled(x, y);
                    runs.add(run);
                }
            }
            columns.add(runs);
        }
    }

    /** Every line that is long enough to be a row, the most level first. */
    List<Course> lines() {
        List<Course> lines = new ArrayList<>();
        boolean[] tried = new boolean[band.bottom()];
        for (int attempt = 0; attempt < MOST_LINES; attempt++) {
            int level = busiestLevel(tried);
            if (level < 0) {
                break;
            }
            Arrays.fill(
                    tried,
                    (int) Math.max(0, level - millimetre),
                    (int) Math.min(tried.length, level + millimetre + 1),
                    true);
            Course course = follow(level);
            if (course.columns().length >= 8 * millimetre) {
                lines.add(course);
            }
        }
        return lines;
    }

    /** The height near which the most columns hold a run that no line has taken; -1 if too few do. */
    private int busiestLevel(boolean[] tried) {
        int[] changes = new int[tried.length + 1];
        int reach = (int) (1.5 * millimetre);
        for (List<Run> runs : columns) {
            int covered = 0;
            for (Run run : runs) {
                int middle = (run.top + run.bottom) / 2;
                int from = Math.max(covered, middle - reach);
                int to = Math.min(tried.length, middle + reach + 1);
                if (!run.taken && from < to) {
                    changes[from]++;
                    changes[to]--;
                    covered = to;
                }
            }
        }
        int best = -1;
        double most = 6 * millimetre;
        for (int y = 0, count = 0; y < tried.length; y++) {
            count += changes[y];
            if (y >= band.top() && !tried[y] && count > most) {
                most = count;
                best = y;
            }
        }
        return best;
    }

    /**
     * Each column on the way earns a point, less for a run far from the level and more for a tall one, so that no
     * speck at the foot of a QRS outbids its peak. A break in the line costs its size, and
     * a leap to an unconnected piece is dear and must land near the level, so the way stays on its own row.
     */
    private Course follow(int level) {
        int lookBack = (int) Math.ceil(0.6 * millimetre) + 1;
        Run best = null;
        for (int x = 0; x < columns.size(); x++) {
            Run leapFrom = best;
            for (Run run : columns.get(x)) {
                double away = run.distanceTo(level) / millimetre;
                run.before = null;
                run.score = Double.NEGATIVE_INFINITY;
                if (away > 35 || run.taken && run.bottom - run.top < 2 * millimetre) {
                    continue;
                }
                double start = -(away < 7 ? 0 : 3 * away * millimetre);
                run.score = start;
                // A line that was hidden in a rule comes out of it at its own level.
                double leap = (run.meetsRule && away < 1 ? 0.5 : 2) * millimetre;
                if (leapFrom != null && leapFrom.score - leap + start > run.score) {
                    run.score = leapFrom.score - leap + start;
                    run.before = leapFrom;
                }
                for (int back = 1; back <= lookBack && back <= x; back++) {
                    for (Run other : columns.get(x - back)) {
                        double apart = Math.max(0, Math.max(run.top - other.bottom, other.top - run.bottom));
                        double score = other.score
                                - 0.3 * (back - 1)
                                - (apart > 1.5 * millimetre ? 2 * millimetre + apart : 0.5 * apart);
                        if (score > run.score) {
                            run.score = score;
                            run.before = other;
                        }
                    }
                }
                run.score += Math.max(0.1, 1 - away / 12) + 0.15 * (run.bottom - run.top) / millimetre;
                if (away < 12 && (best == null || run.score > best.score)) {
                    best = run;
                }
            }
        }
        Course course = new Course(new int[columns.size()], new int[columns.size()]);
        course.drop(0, columns.size());
        for (Run run = continued(best); run != null; run = run.before) {
            run.taken = true;
            course.tops()[run.x] = run.top;
            course.bottoms()[run.x] = run.bottom;
        }
        return course;
    }

    /** Goes on to the line's very end, which may lie far from its level, in a QRS. */
    private @Nullable Run continued(@Nullable Run end) {
        Run last = end;
        while (last != null && last.x + 1 < columns.size()) {
            Run before = last;
            Optional<Run> next = columns.get(last.x + 1).stream()
                    .filter(run -> before.equals(run.before) && run.top <= before.bottom && run.bottom >= before.top)
                    .findFirst();
            if (next.isEmpty()) {
                break;
            }
            last = next.get();
        }
        return last;
    }
}
