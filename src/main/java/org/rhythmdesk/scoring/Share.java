package org.rhythmdesk.scoring;

import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** A count among some cases, with a 95 % interval from resampling their patients. */
public record Share(int count, int among, Bootstrap.Interval interval) {
    public static <T> Share of(List<T> cases, Function<T, String> patient, Predicate<T> counts) {
        List<IntSummaryStatistics> patients = List.copyOf(cases.stream()
                .collect(Collectors.groupingBy(
                        patient, TreeMap::new, Collectors.summarizingInt(one -> counts.test(one) ? 1 : 0)))
                .values());
        int count =
                (int) patients.stream().mapToLong(IntSummaryStatistics::getSum).sum();
        // Resampling cannot show what no patient had, so the exact binomial bound over the patients stands in.
        double unseen = 1 - Math.pow(0.025, 1.0 / patients.size());
        Bootstrap.Interval interval = cases.isEmpty() || (count > 0 && count < cases.size())
                ? Bootstrap.of(
                        patients,
                        drawn -> (double) drawn.stream()
                                        .mapToLong(IntSummaryStatistics::getSum)
                                        .sum()
                                / drawn.stream()
                                        .mapToLong(IntSummaryStatistics::getCount)
                                        .sum())
                : count == 0 ? new Bootstrap.Interval(0, unseen) : new Bootstrap.Interval(1 - unseen, 1);
        return new Share(count, cases.size(), interval);
    }

    /** It is NaN without any case. */
    public double value() {
        return (double) count / among;
    }

    /** Returns it in words, such as "3 of 40, 7.5 % (0.0–16.2)". */
    public String describe() {
        return among == 0
                ? "–"
                : String.format(Locale.ROOT, "%,d of %,d, %.1f %%", count, among, 100 * value())
                        + (Double.isNaN(interval.low())
                                ? ""
                                : String.format(
                                        Locale.ROOT, " (%.1f–%.1f)", 100 * interval.low(), 100 * interval.high()));
    }
}
