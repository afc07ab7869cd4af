package org.rhythmdesk.cli.annotator;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.function.ToDoubleFunction;
import org.rhythmdesk.cli.common.PositiveCount;
import org.rhythmdesk.cli.common.Refusals;
import org.rhythmdesk.cli.common.Subcommand;
import org.rhythmdesk.evaluation.annotation.AnnotationExperiment;
import org.rhythmdesk.evaluation.annotation.ScorablePool;
import org.rhythmdesk.recording.Label;
import org.rhythmdesk.rhythm.Confusion;
import org.rhythmdesk.task.Progress;
import org.rhythmdesk.task.UserException;
import picocli.CommandLine;

@CommandLine.Command(
        name = "annotation",
        description = "Lets reference labels play the annotator: labelling from nothing, and finding corrupted labels.")
public final class EvaluateAnnotationCommand extends Subcommand {
    private static final int STRIPS = 400;

    @CommandLine.Parameters(
            paramLabel = "FOLDER",
            description = "Recordings, with episodes.csv and sub-episodes.csv in the folder or its parent.")
    Path folder = Path.of("");

    @CommandLine.Option(
            names = "--seeds",
            paramLabel = "N",
            converter = PositiveCount.class,
            description = "Repeats of each experiment. Default: ${DEFAULT-VALUE}.")
    int seeds = 3;

    @Override
    public Integer call() throws UserException {
        Refusals refusals = new Refusals(err());
        Progress progress = progress();
        ScorablePool pool = ScorablePool.read(folder, refusals, progress.stage(0, 0.25));
        AnnotationExperiment experiment = new AnnotationExperiment(pool);
        List<List<AnnotationExperiment.Step>> asked = new ArrayList<>();
        List<List<AnnotationExperiment.Step>> atRandom = new ArrayList<>();
        DoubleSummaryStatistics found = new DoubleSummaryStatistics();
        for (int run = 0; run < seeds; run++) {
            Progress own = progress.stage(0.25, 1).stage((double) run / seeds, (run + 1.0) / seeds);
            asked.add(experiment.fromNothing(STRIPS, true, 1000L * (run + 11), own.stage(0, 0.45)));
            atRandom.add(experiment.fromNothing(STRIPS, false, 1000L * (run + 11), own.stage(0.45, 0.9)));
            found.accept(100 * experiment.corruptedAtTheTop(run + 11, own.stage(0.9, 1)));
        }
        print(
                "Per cent of %d strips labelled right, starting with no labels; mean (range) of %d seeds",
                pool.references().size(), seeds);
        print("%-14s%-22s%-22s%s", "Strips shown", "Teaching queue", "Random strips", "One by one");
        int last = asked.get(0).size() - 1;
        for (int step = 0; step <= last; step++) {
            print(
                    "%-14d%-22s%-22s%.1f",
                    asked.get(0).get(step).shown(),
                    over(asked, step, Confusion::accuracy),
                    over(atRandom, step, Confusion::accuracy),
                    100 * asked.get(0).get(step).oneByOne());
        }
        print("%nPer cent of each label's strips labelled right at the end, with the teaching queue");
        for (Label label : Label.values()) {
            print("%-14s%s", label.id(), over(asked, last, confusion -> confusion.sensitivity(label)));
        }
        print(
                "%nWith a tenth of the labels corrupted, per cent of them in the top tenth of the disagreement queue: %s",
                describe(found));
        return refusals.status();
    }

    private static String over(
            List<List<AnnotationExperiment.Step>> runs, int step, ToDoubleFunction<Confusion> measure) {
        return describe(runs.stream()
                .mapToDouble(run -> 100 * measure.applyAsDouble(run.get(step).labels()))
                .summaryStatistics());
    }

    private static String describe(DoubleSummaryStatistics values) {
        return Double.isNaN(values.getAverage())
                ? "none"
                : String.format(Locale.ROOT, "%.1f (%.1f-%.1f)", values.getAverage(), values.getMin(), values.getMax());
    }
}
