package org.rhythmdesk.io.strip;

import java.time.LocalDate;
import java.time.LocalTime;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.io.source.Dates;

/**
 * The time of day that is printed at a strip's edge, as over each example of a Holter report.
 *
 * @param exact whether it is given to the second
 */
record Caption(@Nullable LocalDate date, LocalTime time, boolean exact) {
    private static final double REACH_MM = 14;
    /** A duration or the time of printing is no strip's time. */
    private static final Pattern OTHER_TIMES = Pattern.compile(
            "(?iu)\\b(?:dur|dauer|length|elapsed|print|gedruckt|creat|generat)\\D{0,16}[\\d/. -]{0,12}\\d:[\\d:]+");

    private static final Pattern CLOCK = Pattern.compile("(?i)(?<![\\d:+-])\\d{1,2}:\\d\\d(:\\d\\d)?(?:\\h*[ap]m)?");

    /** The times that stand alike on several pages, and so belong to a running header or footer. */
    static Set<String> running(List<List<Text>> pages) {
        List<String> all = pages.stream()
                .flatMap(lines -> lines.stream()
                        .flatMap(line -> clocks(line).stream().map(clock -> place(line, clock)))
                        .distinct())
                .toList();
        return all.stream().collect(Collectors.groupingBy(place -> place, Collectors.counting())).entrySet().stream()
                .filter(place -> place.getValue() > 1)
                .map(Map.Entry::getKey)
                .collect(Collectors.toSet());
    }

    private static String place(Text line, String clock) {
        return Math.round(line.y() / 3) + " " + clock;
    }

    private static List<String> clocks(Text line) {
        return CLOCK.matcher(OTHER_TIMES.matcher(line.words()).replaceAll(""))
                .results()
                .map(MatchResult::group)
                .toList();
    }

    /** The caption of each row of a page, or null. All stand above their rows, unless more stand below. */
    static List<@Nullable Caption> of(List<Row> rows, List<Text> lines, Set<String> running) {
        List<@Nullable Caption> above = new ArrayList<>();
        List<@Nullable Caption> below = new ArrayList<>();
        for (int i = 0; i < rows.size(); i++) {
            Row row = rows.get(i);
            Paper paper = row.paper();
            double top = Math.max(
                    i == 0 ? -Double.MAX_VALUE : rows.get(i - 1).level(),
                    (paper == null ? row.level() - 20 : paper.top()) - REACH_MM);
            double bottom = Math.min(
                    i + 1 == rows.size() ? Double.MAX_VALUE : rows.get(i + 1).level(),
                    (paper == null ? row.level() + 15 : paper.bottom()) + REACH_MM);
            List<Text> over = new ArrayList<>(lines.stream()
                    .filter(line -> line.y() > top && line.y() < row.level())
                    .toList());
            Collections.reverse(over);
            above.add(nearest(over, running));
            below.add(nearest(
                    lines.stream()
                            .filter(line -> line.y() >= row.level() && line.y() < bottom)
                            .toList(),
                    running));
        }
        return below.stream().filter(Objects::nonNull).count()
                        > above.stream().filter(Objects::nonNull).count()
                ? below
                : above;
    }

    /** A line of three or more times is an axis, and two are a strip's start and end. */
    private static @Nullable Caption nearest(List<Text> lines, Set<String> running) {
        for (Text line : lines) {
            List<String> clocks = clocks(line).stream()
                    .filter(clock -> !running.contains(place(line, clock)))
                    .toList();
            LocalTime time = clocks.isEmpty() || clocks.size() > 2 ? null : Dates.time(clocks.get(0));
            if (time != null) {
                return new Caption(Dates.date(line.words()), time, clocks.get(0).matches(".*:.*:.*"));
            }
        }
        return null;
    }

    /** How much later it is than another; within half a day either way, unless both have dates. */
    double secondsAfter(Caption other) {
        long seconds = time.toSecondOfDay() - other.time.toSecondOfDay();
        return date != null && other.date != null
                ? seconds + 86_400.0 * (date.toEpochDay() - other.date.toEpochDay())
                : Math.floorMod(seconds + 43_200, 86_400) - 43_200;
    }
}
