package org.rhythmdesk.io.pdf;

import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.rhythmdesk.io.strip.Curve;
import org.rhythmdesk.io.strip.Row;
import org.rhythmdesk.io.strip.Text;

/** The device's own beats below a row: ticks of one length at uneven distances, or the codes that implants print. */
final class MarkerChannel {
    private static final Pattern CODE = Pattern.compile("[A-Z][A-Za-z]{0,2}[+*]?");
    private static final Pattern KNOWN_CODE = Pattern.compile("(?i)V[SPR]|[TF][SD]|BP");

    private static final Pattern RUN_OF_CODES = Pattern.compile("(?:(?:" + KNOWN_CODE + ") ?){2,}[A-Z]?");

    private MarkerChannel() {}

    /** @param floor the height at which the next row's room starts */
    static List<Row.Mark> below(Row row, double floor, Rules rules, List<Text> texts) {
        Curve curve = row.curve();
        List<Text> codes = texts.stream()
                .flatMap(MarkerChannel::apart)
                .filter(text -> text.y() > row.level()
                        && text.y() < floor
                        && text.right() > curve.left()
                        && text.left() < curve.right()
                        && CODE.matcher(text.words()).matches())
                .toList();
        Collection<List<Rules.Rule>> tickSets = rules.verticals.stream()
                .filter(tick -> tick.length() >= 0.7
                        && tick.length() <= 10
                        && tick.from() > row.level() + 2
                        && tick.to() < floor + 1
                        && tick.at() >= curve.left() - 0.1
                        && tick.at() <= curve.right() + 0.3)
                .collect(Collectors.groupingBy(
                        tick -> Math.round(2 * tick.from()) + " " + Math.round(2 * tick.to()),
                        TreeMap::new,
                        Collectors.toList()))
                .values();
        TreeMap<Long, Row.Mark> marks = new TreeMap<>();
        for (List<Rules.Rule> ticks : tickSets) {
            List<Row.Mark> found = ticks.stream()
                    .limit(1000)
                    .map(tick -> new Row.Mark(tick.at(), codeAt(tick, codes)))
                    .toList();
            if (2 * found.stream().filter(mark -> !mark.label().isEmpty()).count() > found.size()
                    || areBeatLike(ticks)) {
                found.forEach(mark -> marks.putIfAbsent(Math.round(4 * mark.x()), mark));
            }
        }
        return !marks.isEmpty()
                ? List.copyOf(marks.values())
                : codes.stream()
                        .filter(code -> KNOWN_CODE.matcher(code.words()).matches())
                        .map(code -> new Row.Mark(code.middle(), code.words()))
                        .toList();
    }

    /** At a fast rate the codes stand so close that they read as one text. */
    private static Stream<Text> apart(Text text) {
        if (!RUN_OF_CODES.matcher(text.words()).matches()) {
            return Stream.of(text);
        }
        double letter = (text.right() - text.left()) / text.words().length();
        return KNOWN_CODE
                .matcher(text.words())
                .results()
                .map(code -> new Text(
                        code.group(),
                        text.left() + letter * code.start(),
                        text.left() + letter * code.end(),
                        text.y(),
                        text.height()));
    }

    private static String codeAt(Rules.Rule tick, List<Text> codes) {
        return codes.stream()
                .filter(code -> tick.at() > code.left() - 1.5
                        && tick.at() < code.right() + 1.5
                        && code.y() > tick.from() - 5
                        && code.y() < tick.to() + 5)
                .min(Comparator.comparingDouble(code -> Math.abs(code.middle() - tick.at())))
                .map(Text::words)
                .orElse("");
    }

    /** The ticks of a time axis are exactly even, and those of heartbeats are not. */
    private static boolean areBeatLike(List<Rules.Rule> ticks) {
        double[] places =
                ticks.stream().mapToDouble(Rules.Rule::at).sorted().distinct().toArray();
        double[] distances = Rules.distances(places);
        double shortest = Arrays.stream(distances).min().orElse(0);
        return distances.length >= 2
                && shortest > 2
                && Arrays.stream(distances)
                                .filter(distance ->
                                        Math.abs(distance - shortest * Math.rint(distance / shortest)) > 0.15)
                                .count()
                        >= 0.3 * distances.length;
    }
}
