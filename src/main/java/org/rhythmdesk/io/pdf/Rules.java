package org.rhythmdesk.io.pdf;

import java.awt.geom.Rectangle2D;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.dsp.Sample;
import org.rhythmdesk.io.strip.Curve;
import org.rhythmdesk.io.strip.Paper;
import org.rhythmdesk.io.strip.Pulse;

/** The horizontal and vertical lines of a page, and the grids and calibration pulses that they make. */
final class Rules {
    private static final double SAME_LINE = 0.03;
    private static final double CORNER = 0.25;
    private static final int MOST_PAPERS = 200;

    /** A line at one x or y, between two values of the other. */
    record Rule(double at, double from, double to) {
        double length() {
            return to - from;
        }

        boolean crosses(double place) {
            return place >= from && place <= to;
        }
    }

    /** The lines as they were drawn. */
    final List<Rule> verticals = new ArrayList<>();

    private final List<Rule> horizontals = new ArrayList<>();

    /** Takes the straight stretches of a line, each as one rule however many points it has. */
    void add(Polyline line) {
        Rectangle2D clip = line.clip;
        for (int from = 0, to = 1; to < line.size; from = to++) {
            boolean upright = Math.abs(line.x[to] - line.x[from]) < 1e-3;
            double[] fixed = upright ? line.x : line.y;
            double[] running = upright ? line.y : line.x;
            if (!line.isStraightAt(to)) {
                continue;
            }
            while (to + 1 < line.size
                    && Math.abs(fixed[to + 1] - fixed[from]) < 1e-3
                    && (running[to + 1] - running[to]) * (running[to] - running[from]) >= 0) {
                to++;
            }
            Rule rule = new Rule(
                    fixed[from],
                    Math.max(Math.min(running[from], running[to]), upright ? clip.getMinY() : clip.getMinX()),
                    Math.min(Math.max(running[from], running[to]), upright ? clip.getMaxY() : clip.getMaxX()));
            if (rule.length() > 0
                    && rule.at >= (upright ? clip.getMinX() : clip.getMinY()) - CORNER
                    && rule.at <= (upright ? clip.getMaxX() : clip.getMaxY()) + CORNER) {
                (upright ? verticals : horizontals).add(rule);
            }
        }
    }

    /** The areas that are ruled at even distances. */
    List<Paper> papers() {
        List<Rule> down = merged(verticals);
        List<Rule> across = merged(horizontals);
        Map<List<Long>, List<Rule>> alike = down.stream()
                .filter(rule -> rule.length() >= 6)
                .collect(Collectors.groupingBy(
                        rule -> List.of(Math.round(rule.from), Math.round(rule.to)),
                        LinkedHashMap::new,
                        Collectors.toList()));
        List<Paper> papers = new ArrayList<>();
        for (List<Rule> group : alike.values().stream()
                .filter(group -> group.size() >= 5)
                .sorted(Comparator.comparingInt(group -> -group.size()))
                .limit(MOST_PAPERS)
                .toList()) {
            Rule any = group.get(0);
            double middle = (any.from + any.to) / 2;
            if (papers.stream()
                    .anyMatch(paper -> paper.spans(middle) && any.at >= paper.left() && any.at <= paper.right())) {
                continue;
            }
            double[] places =
                    places(down.stream().filter(rule -> rule.crosses(middle) && rule.length() >= 0.7 * any.length()));
            double usual = Sample.of(distances(places)).median();
            for (int from = 0, to = 1; to <= places.length; to++) {
                if (to == places.length || places[to] - places[to - 1] > Math.max(2.5 * usual, 3)) {
                    double pitch = pitch(Arrays.copyOfRange(places, from, to), 5);
                    double centre = (places[from] + places[to - 1]) / 2;
                    double pitchY = pitch(
                            places(across.stream()
                                    .filter(rule -> rule.crosses(centre)
                                            && rule.length() > 20
                                            && rule.at > any.from - CORNER
                                            && rule.at < any.to + CORNER)),
                            3);
                    if (!Double.isNaN(pitch)) {
                        papers.add(new Paper(places[from], places[to - 1], any.from, any.to, pitch, pitchY));
                    }
                    from = to;
                }
            }
        }
        return papers;
    }

    /** Joins the dashes of a line, and the sides of cells that were drawn one by one. */
    private static List<Rule> merged(List<Rule> rules) {
        List<Rule> sorted = new ArrayList<>(rules);
        sorted.sort(Comparator.<Rule>comparingLong(rule -> Math.round(rule.at / SAME_LINE))
                .thenComparingDouble(Rule::from));
        List<Rule> merged = new ArrayList<>();
        for (Rule rule : sorted) {
            Rule last = merged.isEmpty() ? null : merged.get(merged.size() - 1);
            if (last != null
                    && Math.round(last.at / SAME_LINE) == Math.round(rule.at / SAME_LINE)
                    && rule.from <= last.to + 1) {
                merged.set(merged.size() - 1, new Rule(last.at, last.from, Math.max(last.to, rule.to)));
            } else {
                merged.add(rule);
            }
        }
        return merged;
    }

    private static double[] places(Stream<Rule> rules) {
        double[] all = rules.mapToDouble(Rule::at).sorted().toArray();
        return IntStream.range(0, all.length)
                .filter(i -> i == 0 || all[i] - all[i - 1] > 0.15)
                .mapToDouble(i -> all[i])
                .toArray();
    }

    static double[] distances(double[] places) {
        return IntStream.range(1, places.length)
                .mapToDouble(i -> places[i] - places[i - 1])
                .toArray();
    }

    /** The even distance between lines, measured over all of them; NaN if they are too few or uneven. */
    private static double pitch(double[] places, int fewest) {
        double[] distances = distances(places);
        double usual = Sample.of(distances).median();
        double[] even = Arrays.stream(distances)
                .filter(distance -> Math.abs(distance / usual - 1) < 0.2)
                .toArray();
        if (places.length < fewest || even.length < 0.7 * distances.length) {
            return Double.NaN;
        }
        double mean = Arrays.stream(even).average().orElse(usual);
        // A frame may stand at any distance from the first and the last line.
        int inset = places.length > 8 ? 1 : 0;
        double span = places[places.length - 1 - inset] - places[inset];
        double cells = Math.rint(span / mean);
        return Math.abs(span / mean - cells) < 0.2 ? span / cells : mean;
    }

    /** The pulses that are drawn as two legs of equal length under a bar, and open below. */
    List<Pulse> pulses(List<Curve> rows) {
        List<Pulse> pulses = new ArrayList<>();
        List<Rule> legs = verticals.stream()
                .filter(rule -> rule.length() >= 1 && rule.length() <= 45)
                .limit(5000)
                .toList();
        for (Rule bar : horizontals.stream()
                .filter(rule -> rule.length() >= 0.9 && rule.length() <= 16)
                .limit(5000)
                .toList()) {
            Rule left = legAt(legs, bar.from, bar.at);
            Rule right = left == null ? null : legAt(legs, bar.to, bar.at);
            if (left == null || right == null || Math.abs(left.to - right.to) > CORNER) {
                continue;
            }
            Pulse pulse = new Pulse(left.at, right.at, left.to, left.length());
            boolean closedOrContinued = horizontals.stream()
                    .anyMatch(other -> other.length() < 16
                            && (Math.abs(other.at - left.to) < SAME_LINE && other.crosses((bar.from + bar.to) / 2)
                                    || Math.abs(other.at - bar.at) < SAME_LINE
                                            && (other.crosses(bar.from - 0.5) || other.crosses(bar.to + 0.5))));
            if (!closedOrContinued && rows.stream().anyMatch(pulse::adjoins)) {
                pulses.add(pulse);
            }
        }
        return pulses;
    }

    private static @Nullable Rule legAt(List<Rule> legs, double x, double top) {
        for (Rule leg : legs) {
            if (Math.abs(leg.at - x) < CORNER && Math.abs(leg.from - top) < CORNER) {
                return leg;
            }
        }
        return null;
    }
}
