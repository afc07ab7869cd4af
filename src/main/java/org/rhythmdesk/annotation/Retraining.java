package org.rhythmdesk.annotation;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.rhythmdesk.analysis.Detectors;
import org.rhythmdesk.recording.Kind;
import org.rhythmdesk.recording.Label;
import org.rhythmdesk.review.SubEpisodeRow;
import org.rhythmdesk.rhythm.Atlas;
import org.rhythmdesk.rhythm.Confusion;
import org.rhythmdesk.rhythm.Sensitivity;
import org.rhythmdesk.rhythm.atlas.AtlasBuilder;
import org.rhythmdesk.rhythm.projection.Example;
import org.rhythmdesk.task.Progress;
import org.rhythmdesk.task.UserException;
import org.rhythmdesk.training.atlas.SimulatedExamples;

/**
 * A new atlas version from a workspace's labels, scored beside the current one on patients whom it never saw. The atlas
 * that is scored is the one that can be adopted: it is not trained again on everything.
 *
 * @param changes on sub-episodes without a label, the current atlas's suggestion against the new one's. It shows a
 *     weaker atlas even where too few held-out labels exist to score one.
 */
public record Retraining(Atlas atlas, int trainedOn, Comparison comparison, Confusion changes) {
    private static final double HELD_OUT_SHARE = 0.25;
    private static final int MOST_EXAMPLES = 25_000;
    private static final int FEWEST_TO_TELL = 10;
    private static final int FEWEST_TO_TRAIN = 1000;
    private static final double TOLERATED_DROP = 0.05;
    private static final List<Label> GRAVE = List.of(Label.PAUSE, Label.TACHYCARDIA, Label.AF);

    /**
     * Trains and scores a new atlas. Model-labelled sub-episodes and conflicts are used for neither. Simulated
     * sub-episodes are added, so that labels which are rare in the workspace are not forgotten.
     */
    public static Retraining of(List<SubEpisodeRow> rows, Atlas base, Sensitivity sensitivity, Progress progress)
            throws UserException {
        List<SubEpisodeRow> described = WorkspaceMap.describedFor(base, rows);
        List<SubEpisodeRow> labelled =
                described.stream().filter(row -> row.humanLabel() != null).toList();
        Set<String> heldOut =
                heldOut(labelled.stream().map(SubEpisodeRow::group).collect(Collectors.toSet()));
        List<Example> examples = labelled.stream()
                .filter(row -> !heldOut.contains(row.group()))
                .map(row -> Example.of(row.features(), row.humanLabel(), row.group()))
                .collect(Collectors.toCollection(ArrayList::new));
        Collections.shuffle(examples, new Random(1));
        int trainedOn = Math.min(MOST_EXAMPLES, examples.size());
        List<Example> simulated = SimulatedExamples.suiting(base, progress.stage(0, 0.3));
        Atlas atlas = AtlasBuilder.refining(base)
                .readBy(Detectors.readerChecksum(Detectors.named(base.detector(), Kind.ICM)))
                .build(
                        Stream.concat(examples.stream().limit(trainedOn), simulated.stream())
                                .toList(),
                        progress.stage(0.3, 0.95));
        progress.report(0.95, "Scoring on held-out patients");
        return scored(
                atlas,
                trainedOn,
                described.stream().filter(row -> heldOut.contains(row.group())).toList(),
                described,
                base,
                sensitivity,
                progress);
    }

    /** Scores an atlas that was trained elsewhere, on all of a workspace's reviewed strips. */
    public static Retraining ofLoaded(
            Atlas atlas, List<SubEpisodeRow> rows, Atlas base, Sensitivity sensitivity, Progress progress)
            throws UserException {
        if (!atlas.featureSetId().equals(base.featureSetId())) {
            throw new UserException(
                    "That atlas reads other features than the one in use, so the two cannot be compared. Start with --atlas to use it.");
        }
        List<SubEpisodeRow> described = WorkspaceMap.describedFor(base, rows);
        return scored(
                atlas,
                (int) atlas.points().stream()
                        .filter(point -> point.label() != null)
                        .count(),
                described,
                described,
                base,
                sensitivity,
                progress);
    }

    private static Retraining scored(
            Atlas atlas,
            int trainedOn,
            List<SubEpisodeRow> scorable,
            List<SubEpisodeRow> described,
            Atlas base,
            Sensitivity sensitivity,
            Progress progress) {
        Confusion changes = new Confusion();
        described.stream()
                .filter(row -> row.humanLabel() == null)
                .limit(MOST_EXAMPLES)
                .forEach(row -> {
                    progress.report(0.97, "Comparing on the unlabelled strips");
                    changes.add(base.label(row.features(), sensitivity), atlas.label(row.features(), sensitivity), 1);
                });
        return new Retraining(atlas, trainedOn, Comparison.of(scorable, base, atlas, sensitivity), changes);
    }

    /**
     * Returns the warnings to show before the atlas is adopted. There are none if it had enough labels, was tested on
     * every arrhythmia, and misses no more of any than the current atlas.
     */
    public List<String> warnings() {
        List<String> warnings = new ArrayList<>();
        Confusion current = comparison.current();
        Confusion retrained = comparison.proposed();
        if (comparison.outcome() == Comparison.Outcome.WORSE) {
            warnings.add("It is right less often than the atlas in use.");
        }
        String missed = titles(label -> retrained.count(label, label) < current.count(label, label));
        if (!missed.isEmpty()) {
            warnings.add("On the held-out patients it misses more of: " + missed + ".");
        }
        String dropped = GRAVE.stream()
                .filter(label -> dropped(label) > TOLERATED_DROP * changes.references(label))
                .map(label -> String.format(
                        Locale.ROOT,
                        "%,d of %,d now suggested as %s",
                        dropped(label),
                        changes.references(label),
                        label.title()))
                .collect(Collectors.joining("; "));
        if (!dropped.isEmpty()) {
            warnings.add("Of the unlabelled strips, it would take these for normal or noise: " + dropped + ".");
        }
        String untested = titles(label -> current.references(label) < FEWEST_TO_TELL);
        if (!untested.isEmpty()) {
            warnings.add("Too few held-out strips to tell how it does on: " + untested + ".");
        }
        if (trainedOn < FEWEST_TO_TRAIN) {
            warnings.add("A version trained on so few labels is usually weaker than the shipped atlas.");
        }
        return warnings;
    }

    /** A line of figures, then a line for each warning. */
    public String describe() {
        String figures = String.format(Locale.ROOT, "Trained on %,d strips. ", trainedOn) + comparison.describe();
        return Stream.concat(Stream.of(figures), warnings().stream()).collect(Collectors.joining("\n"));
    }

    private long dropped(Label label) {
        return changes.count(label, Label.NORMAL) + changes.count(label, Label.NOISE);
    }

    private static String titles(Predicate<Label> wanted) {
        return GRAVE.stream().filter(wanted).map(Label::title).collect(Collectors.joining(", "));
    }

    /**
     * Whether a patient is held out depends on their ID alone, so that earlier versions were not trained on them
     * either.
     */
    static Set<String> heldOut(Set<String> patients) throws UserException {
        if (patients.size() < 2) {
            throw new UserException(
                    "Retraining needs labels from at least two patients, so that one can be held out to score on. Model-labelled strips do not count.");
        }
        List<String> byLot = patients.stream()
                .sorted(Comparator.comparingDouble(Retraining::lot))
                .toList();
        long drawn =
                byLot.stream().filter(patient -> lot(patient) < HELD_OUT_SHARE).count();
        return Set.copyOf(byLot.subList(0, (int) Math.max(1, Math.min(byLot.size() - 1, drawn))));
    }

    private static double lot(String patient) {
        return new SplittableRandom(patient.hashCode()).nextDouble();
    }
}
