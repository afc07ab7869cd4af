package org.rhythmdesk.io.pdf;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** Joins the pieces in which a trace is drawn, down to single segments, into lines that run from left to right. */
final class Chains {
    /** How far rounding can make a trace step back. */
    private static final double BACKLASH = 0.02;

    private static final double LONGEST_STEP = 0.9;
    private static final int CANDIDATES = 64;

    private Chains() {}

    static List<Polyline> of(List<Polyline> strokes) {
        List<Polyline> chains = new ArrayList<>();
        for (Polyline stroke : strokes) {
            if (stroke.lastX() < stroke.x[0] - BACKLASH && isMonotonic(stroke, -1)) {
                stroke.reverse();
            }
            for (Polyline run : runs(stroke)) {
                Polyline last = chains.isEmpty() ? null : chains.get(chains.size() - 1);
                if (last != null
                        && last.leadsInto(run)
                        && last.clip.equals(run.clip)
                        && (last.pen == run.pen || !isRule(run) && !isRule(last))) {
                    last.append(run);
                } else {
                    chains.add(run);
                }
            }
        }
        return joinedOutOfOrder(chains);
    }

    private static boolean isRule(Polyline line) {
        return line.size <= 5
                && line.isRectilinear()
                && Math.abs(line.lastX() - line.x[0]) + Math.abs(line.lastY() - line.y[0]) > LONGEST_STEP;
    }

    private static boolean isMonotonic(Polyline line, int direction) {
        return IntStream.range(1, line.size).allMatch(i -> direction * (line.x[i] - line.x[i - 1]) >= -BACKLASH);
    }

    /** Cuts a line wherever it goes back, as one path that holds several rows does. A frame stays whole. */
    private static List<Polyline> runs(Polyline stroke) {
        if (isMonotonic(stroke, 1) || stroke.isRectilinear()) {
            return List.of(stroke);
        }
        List<Polyline> runs = new ArrayList<>();
        for (int i = 0; i < stroke.size; i++) {
            if (i == 0 || stroke.x[i] < stroke.x[i - 1] - BACKLASH) {
                runs.add(new Polyline(stroke.pen, stroke.clip));
            }
            runs.get(runs.size() - 1).add(stroke.x[i], stroke.y[i]);
        }
        runs.removeIf(run -> run.size < 2);
        return runs;
    }

    private static List<Polyline> joinedOutOfOrder(List<Polyline> chains) {
        List<Polyline> joined = new ArrayList<>(chains.stream()
                .filter(chain -> isRule(chain) || !isMonotonic(chain, 1))
                .toList());
        Deque<Polyline> open = new ArrayDeque<>();
        for (Polyline chain : chains.stream()
                .filter(chain -> !isRule(chain) && isMonotonic(chain, 1))
                .sorted(Comparator.comparingDouble(chain -> chain.x[0]))
                .toList()) {
            Optional<Polyline> before = open.stream()
                    .filter(other -> other.leadsInto(chain) && other.clip.equals(chain.clip))
                    .findFirst();
            if (before.isPresent()) {
                before.get().append(chain);
            } else {
                open.removeIf(other -> other.lastX() < chain.x[0] - 1);
                open.addFirst(chain);
                joined.add(chain);
                if (open.size() > CANDIDATES) {
                    open.removeLast();
                }
            }
        }
        return joined;
    }

    /** Whether a line has the many short steps of a sampled signal, and runs from left to right. */
    static boolean isSampled(Polyline line) {
        int steps = 0;
        for (int i = 1; i < line.size; i++) {
            double step = line.x[i] - line.x[i - 1];
            steps += step > 1e-3 && step <= LONGEST_STEP ? 1 : 0;
        }
        return steps >= 6 && steps >= 0.25 * line.size && isMonotonic(line, 1);
    }
}
