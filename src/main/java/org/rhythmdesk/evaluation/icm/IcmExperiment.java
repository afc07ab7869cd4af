package org.rhythmdesk.evaluation.icm;

import java.nio.file.Path;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.rhythmdesk.recording.Label;
import org.rhythmdesk.rhythm.Atlas;
import org.rhythmdesk.rhythm.Confusion;
import org.rhythmdesk.rhythm.Sensitivity;
import org.rhythmdesk.rhythm.atlas.AtlasBuilder;
import org.rhythmdesk.rhythm.features.FeatureSet;
import org.rhythmdesk.rhythm.projection.Example;
import org.rhythmdesk.task.Progress;
import org.rhythmdesk.task.UserException;

/**
 * The ICM paper's table I (arXiv 2307.07423), but for its last column, which is the shipped {@code paper} atlas. As there,
 * every method learns from the labels of whole episodes, and is scored on those of sub-episodes.
 */
public record IcmExperiment(int resNetWidth, int resNetSteps, long seed) {
    /** Gives each method's name and result as soon as it is known. */
    public void run(
            Path trainingFolder,
            Path testFolder,
            Consumer<UserException> refused,
            Progress progress,
            BiConsumer<String, Confusion> results)
            throws UserException {
        List<Strip> training = Strip.inheriting(trainingFolder, refused, progress.stage(0, 0.1));
        List<Strip> test = Strip.labelled(testFolder, refused, progress.stage(0.1, 0.15));
        if (training.stream().map(Strip::label).distinct().count() < 2) {
            throw new UserException(trainingFolder, "its episodes need at least two different labels");
        }
        Atlas atlas = new AtlasBuilder(FeatureSet.PAPER.id(), "vote", null, seed, null)
                .build(
                        training.stream()
                                .map(strip -> Example.of(strip.histogram(), strip.label(), strip.patient()))
                                .toList(),
                        progress.stage(0.15, 0.25));
        results.accept(
                "Clusters, no noise step",
                score(
                        test,
                        test.stream()
                                .map(strip -> atlas.label(strip.histogram(), Sensitivity.BALANCED))
                                .toList()));
        results.accept(
                "Feature ensemble",
                score(test, FeatureEnsemble.classify(training, test, seed, progress.stage(0.25, 0.3))));
        results.accept(
                "ResNet-34",
                score(
                        test,
                        new ResNet(resNetWidth).classify(training, test, resNetSteps, seed, progress.stage(0.3, 1))));
    }

    private static Confusion score(List<Strip> test, List<Label> given) {
        var confusion = new Confusion();
        IntStream.range(0, test.size()).forEach(i -> confusion.add(test.get(i).label(), given.get(i), 1));
        return confusion;
    }
}
