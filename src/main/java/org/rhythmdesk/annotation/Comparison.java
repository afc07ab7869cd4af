package org.rhythmdesk.annotation;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.rhythmdesk.recording.Label;
import org.rhythmdesk.review.SubEpisodeRow;
import org.rhythmdesk.rhythm.Atlas;
import org.rhythmdesk.rhythm.Confusion;
import org.rhythmdesk.rhythm.Sensitivity;
import org.rhythmdesk.rhythm.atlas.Likeness;
import org.rhythmdesk.scoring.Bootstrap;

/**
 * Two atlases on the same strips: those that a reviewer has labelled, of patients whom neither atlas has seen.
 *
 * @param gain the interval of how much more of the strips the new atlas gets right, from resampling patients
 * @param changed the strips on which the two differ
 */
public record Comparison(
        int patients, Confusion current, Confusion proposed, Bootstrap.Interval gain, List<Change> changed) {
    /** With fewer patients, resampling them says too little. */
    private static final int FEWEST_PATIENTS = 10;

    private static final float SAME_PLACE = 1e-10f;

    /** A strip whose suggestion would change. */
    public record Change(SubEpisodeRow strip, Label current, Label proposed) {}

    /** What the strips can tell. */
    public enum Outcome {
        BETTER,
        WORSE,
        CANNOT_TELL
    }

    /** Scores the reviewed strips among some rows, leaving out every patient of whom either atlas holds a strip. */
    public static Comparison of(List<SubEpisodeRow> rows, Atlas current, Atlas proposed, Sensitivity sensitivity) {
        List<SubEpisodeRow> reviewed = rows.stream()
                .filter(row -> row.label() != null
                        && row.origin() != null
                        && row.origin().isReviewers())
                .toList();
        Set<String> candidates = reviewed.stream().map(SubEpisodeRow::group).collect(Collectors.toSet());
        Predicate<SubEpisodeRow> learned = learnedBy(current).or(learnedBy(proposed));
        Set<String> seen = rows.stream()
                .filter(row -> candidates.contains(row.group()) && learned.test(row))
                .map(SubEpisodeRow::group)
                .collect(Collectors.toSet());
        return of(
                reviewed.stream().filter(row -> !seen.contains(row.group())).toList(),
                row -> current.label(row.features(), sensitivity),
                row -> proposed.label(row.features(), sensitivity));
    }

    static Comparison of(
            List<SubEpisodeRow> scored,
            Function<SubEpisodeRow, Label> current,
            Function<SubEpisodeRow, Label> proposed) {
        Confusion before = new Confusion();
        Confusion after = new Confusion();
        List<Change> changed = new ArrayList<>();
        Map<String, IntSummaryStatistics> gains = new TreeMap<>();
        for (SubEpisodeRow row : scored) {
            Change both = new Change(row, current.apply(row), proposed.apply(row));
            Label label = requireNonNull(row.label());
            before.add(label, both.current, 1);
            after.add(label, both.proposed, 1);
            gains.computeIfAbsent(row.group(), patient -> new IntSummaryStatistics())
                    .accept(Boolean.compare(both.proposed == label, both.current == label));
            if (both.current != both.proposed) {
                changed.add(both);
            }
        }
        return new Comparison(
                gains.size(),
                before,
                after,
                Bootstrap.of(
                        List.copyOf(gains.values()),
                        drawn -> (double) drawn.stream()
                                        .mapToLong(IntSummaryStatistics::getSum)
                                        .sum()
                                / drawn.stream()
                                        .mapToLong(IntSummaryStatistics::getCount)
                                        .sum()),
                changed);
    }

    public Outcome outcome() {
        return patients < FEWEST_PATIENTS
                ? Outcome.CANNOT_TELL
                : gain.low() > 0 ? Outcome.BETTER : gain.high() < 0 ? Outcome.WORSE : Outcome.CANNOT_TELL;
    }

    /** Returns the outcome with its figures, in a sentence or two. */
    public String describe() {
        if (patients == 0) {
            return "The data cannot tell which is better: no reviewer has labelled a strip of a patient whom neither atlas saw.";
        }
        return switch (outcome()) {
                    case BETTER -> "It is better";
                    case WORSE -> "It is worse";
                    case CANNOT_TELL -> "The data cannot tell which is better";
                }
                + String.format(
                        Locale.ROOT,
                        ": right on %.1f %% against %.1f %% of %,d reviewed strips of %,d patients whom neither atlas saw.",
                        100 * proposed.accuracy(),
                        100 * current.accuracy(),
                        current.total(),
                        patients)
                + (patients < FEWEST_PATIENTS
                        ? ""
                        : String.format(
                                Locale.ROOT,
                                " The difference is from %+.1f to %+.1f points (95 %%).",
                                100 * gain.low(),
                                100 * gain.high()));
    }

    /** An atlas holds no IDs, but each strip that it learned from lies exactly on one of its points. */
    private static Predicate<SubEpisodeRow> learnedBy(Atlas atlas) {
        // The published features are counts, which many strips share.
        if (atlas.isAsPublished()) {
            return row -> false;
        }
        NavigableMap<Float, List<float[]>> byFirst = atlas.points().stream()
                .map(Atlas.Point::position)
                .collect(Collectors.groupingBy(position -> position[0], TreeMap::new, Collectors.toList()));
        return row -> {
            float[] position = atlas.position(row.features());
            return byFirst.subMap(position[0] - 1e-5f, true, position[0] + 1e-5f, true).values().stream()
                    .flatMap(List::stream)
                    .anyMatch(point -> Likeness.squaredDistance(point, position) <= SAME_PLACE);
        };
    }
}
