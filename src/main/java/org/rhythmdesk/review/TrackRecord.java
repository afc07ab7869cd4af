package org.rhythmdesk.review;

import static java.util.Objects.requireNonNull;

import java.time.YearMonth;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.analysis.Opinion;
import org.rhythmdesk.recording.Trigger;
import org.rhythmdesk.scoring.Share;

/** How the opinions have held against a workspace's own verdicts. */
public record TrackRecord(List<Alert> alerts) {
    /** The blind check aims to show that no more than this share of the dismissible alerts is true. */
    public static final double MISS_BOUND = 0.01;

    /**
     * A signed alert that is not simulated.
     *
     * @param patient the patient's ID, or else the episode's
     * @param opinion the one that it was signed on
     * @param blindVerdict the first verdict, if it was given without sight of the opinion
     */
    public record Alert(
            long id,
            String name,
            String patient,
            Trigger trigger,
            Opinion opinion,
            boolean dismissible,
            Verdict verdict,
            @Nullable Verdict blindVerdict,
            String device,
            String model,
            YearMonth month) {}

    /** What the alerts are divided by. */
    public enum Grouping {
        TRIGGER("Trigger"),
        DEVICE("Device model"),
        MODEL("Model version"),
        MONTH("Month");

        private final String title;

        Grouping(String title) {
            this.title = title;
        }

        public String title() {
            return title;
        }

        private String of(Alert alert) {
            return switch (this) {
                case TRIGGER -> alert.trigger.id();
                case DEVICE -> alert.device;
                case MODEL -> alert.model;
                case MONTH -> alert.month.toString();
            };
        }
    }

    /**
     * The figures of one group.
     *
     * @param agreement the opinions that were right, among alerts of which both opinion and verdict say true or false
     * @param missed those called likely false, among the true alerts
     */
    public record Line(
            String group,
            int signed,
            int likelyTrue,
            int uncertain,
            int likelyFalse,
            int likelyFalseButTrue,
            int indeterminate,
            Share agreement,
            Share missed) {
        private static Line of(String group, List<Alert> alerts, Function<Alert, Verdict> verdict) {
            ToIntFunction<Predicate<Alert>> count =
                    test -> (int) alerts.stream().filter(test).count();
            Share missed = Share.of(
                    alerts.stream()
                            .filter(alert -> verdict.apply(alert) == Verdict.TRUE)
                            .toList(),
                    Alert::patient,
                    alert -> alert.opinion == Opinion.LIKELY_FALSE);
            return new Line(
                    group,
                    alerts.size(),
                    count.applyAsInt(alert -> alert.opinion == Opinion.LIKELY_TRUE),
                    count.applyAsInt(alert -> alert.opinion == Opinion.UNCERTAIN),
                    count.applyAsInt(alert -> alert.opinion == Opinion.LIKELY_FALSE),
                    missed.count(),
                    count.applyAsInt(alert -> verdict.apply(alert) == Verdict.INDETERMINATE),
                    Share.of(
                            alerts.stream()
                                    .filter(alert -> alert.opinion != Opinion.UNCERTAIN
                                            && verdict.apply(alert) != Verdict.INDETERMINATE)
                                    .toList(),
                            Alert::patient,
                            alert -> (alert.opinion == Opinion.LIKELY_TRUE) == (verdict.apply(alert) == Verdict.TRUE)),
                    missed);
        }
    }

    /** Returns the true alerts that were called likely false, the dismissible ones first. */
    public List<Alert> misses() {
        return alerts.stream()
                .filter(alert -> alert.opinion == Opinion.LIKELY_FALSE
                        && (alert.verdict == Verdict.TRUE || alert.blindVerdict == Verdict.TRUE))
                .sorted(Comparator.comparing(alert -> !alert.dismissible))
                .toList();
    }

    public List<Line> by(Grouping grouping) {
        return alerts.stream()
                .collect(Collectors.groupingBy(grouping::of, TreeMap::new, Collectors.toList()))
                .entrySet()
                .stream()
                .map(group -> Line.of(group.getKey(), group.getValue(), Alert::verdict))
                .toList();
    }

    /** Returns the figures of the blind check, which no opinion can have swayed. */
    public Line blind() {
        return Line.of(
                "blind",
                alerts.stream().filter(alert -> alert.blindVerdict != null).toList(),
                alert -> requireNonNull(alert.blindVerdict));
    }

    /** Returns the true ones among the dismissible alerts of the blind check. */
    public Share dismissibleButTrue() {
        return Share.of(
                alerts.stream()
                        .filter(alert -> alert.dismissible && alert.blindVerdict != null)
                        .toList(),
                Alert::patient,
                alert -> alert.blindVerdict == Verdict.TRUE);
    }

    /** Returns how many more dismissible alerts the blind check needs, none of them true, to put their miss rate under {@link #MISS_BOUND} with 95 % confidence. */
    public int stillNeeded() {
        Share found = dismissibleButTrue();
        int total = Math.max(found.among(), found.count() + 1);
        while (chanceOfAtMost(found.count(), total) > 0.05) {
            total++;
        }
        return total - found.among();
    }

    /** Sums up the blind check in a few sentences. */
    public String describeBlindCheck() {
        Line blind = blind();
        return blind.signed == 0
                ? "No alert has been decided blind. A reviewer who sees an opinion tends to follow it, so these figures flatter it."
                : "Decided blind: " + blind.signed + ". Opinion right: " + blind.agreement.describe()
                        + ". Dismissible but true: " + dismissibleButTrue().describe() + ". "
                        + (stillNeeded() == 0
                                ? "That is under 1 % with 95 % confidence."
                                : stillNeeded()
                                        + " more dismissible alerts without a miss would put that under 1 % with 95 % confidence.");
    }

    /** Returns the tables' columns, each with how its cell is filled. */
    public static Map<String, Function<Line, String>> columns() {
        Map<String, Function<Line, String>> columns = new LinkedHashMap<>();
        columns.put("Signed", line -> Integer.toString(line.signed));
        columns.put("Likely true", line -> Integer.toString(line.likelyTrue));
        columns.put("Uncertain", line -> Integer.toString(line.uncertain));
        columns.put("Likely false", line -> Integer.toString(line.likelyFalse));
        columns.put("Opinion right", line -> line.agreement.describe());
        columns.put("True, called likely false", line -> line.missed.describe());
        return columns;
    }

    /** Returns the binomial probability of so few misses, if their true share were the bound. Logarithms keep it from underflowing. */
    private static double chanceOfAtMost(int misses, int total) {
        double logTerm = total * Math.log1p(-MISS_BOUND);
        double sum = 0;
        for (int k = 0; k <= misses; k++) {
            sum += Math.exp(logTerm);
            logTerm += Math.log((total - k) / (k + 1.0) * MISS_BOUND / (1 - MISS_BOUND));
        }
        return sum;
    }
}
