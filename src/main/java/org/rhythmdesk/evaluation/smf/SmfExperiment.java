package org.rhythmdesk.evaluation.smf;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.rhythmdesk.detect.classic.PanTompkins;
import org.rhythmdesk.detect.smf.SmfChain;
import org.rhythmdesk.detect.smf.SmfDesign;
import org.rhythmdesk.detect.smf.SmfPolicy;
import org.rhythmdesk.detect.window.WindowInput;
import org.rhythmdesk.neural.ParameterSet;
import org.rhythmdesk.neural.SampleUNet;
import org.rhythmdesk.neural.Weights;
import org.rhythmdesk.neural.WeightsFile;
import org.rhythmdesk.recording.Lead;
import org.rhythmdesk.scoring.BeatScore;
import org.rhythmdesk.task.Progress;
import org.rhythmdesk.task.UserException;
import org.rhythmdesk.training.smf.Reward;
import org.rhythmdesk.training.smf.SmfPlan;
import org.rhythmdesk.training.smf.SmfTraining;
import org.rhythmdesk.training.window.SampleClassifier;
import org.rhythmdesk.training.window.WindowTable;

/**
 * The paper's table 1 and figure 7 on a window table. Checkpoints and thresholds are chosen on the validation rows; the
 * test rows are only scored. Every model is kept in a folder, so a run that was interrupted goes on where it stopped.
 */
public record SmfExperiment(WindowTable table, Path folder, Sizes sizes, boolean published) {
    private static final SampleUNet SMALL_UNET = new SampleUNet(List.of(16, 32, 48, 64));
    private static final int BASELINE_BATCH = 100;
    private static final int BASELINE_VALIDATIONS = 10;
    private static final int PAPER_STEPS = 3;
    private static final int PAPER_TAPS = 8;

    /** How long each kind of run is, and how many seeds it gets. */
    public record Sizes(
            int ppoSteps,
            int sacSteps,
            int baselineSteps,
            int ablationSteps,
            int seeds,
            int sacSeeds,
            int baselineSeeds,
            int ablationSeeds) {}

    /** One seed of one method. The validation F1 of a method that learns nothing is NaN. */
    public record Run(long seed, double validationF1, BeatScore test) {}

    /** @param paperF1 NaN where the paper gives none */
    public record Row(String method, double paperF1, List<Run> runs) {
        public double mean(ToDoubleFunction<BeatScore> figure) {
            return runs.stream().map(Run::test).mapToDouble(figure).average().orElseThrow();
        }

        /** The run that a user would pick, not having seen the test rows. */
        public Run chosen() {
            return runs.stream()
                    .max(Comparator.comparingDouble(Run::validationF1))
                    .orElseThrow();
        }
    }

    /** Table 1, each row as soon as it is known. Returns the better of three-step PPO and SAC on validation data. */
    public Row methods(Progress progress, Consumer<Row> rows) throws UserException {
        rows.accept(new Row("Pan-Tompkins", 0.5693, List.of(new Run(0, Double.NaN, panTompkins()))));
        rows.accept(baseline("Bi-RNN", 0.8806, SampleClassifier::biRnn, progress.stage(0, 0.1)));
        rows.accept(baseline(
                "U-Net",
                0.9084,
                seed -> new SampleClassifier("window-unet", SMALL_UNET.initialTensors(seed), SMALL_UNET::logits),
                progress.stage(0.1, 0.15)));
        rows.accept(smf(
                "PPO, 1 step",
                0.9141,
                plan(SmfPlan.Algorithm.PPO, 1, PAPER_TAPS, Reward.RATES, sizes.ppoSteps()),
                sizes.seeds(),
                progress.stage(0.15, 0.35)));
        Row ppo = smf(
                "PPO, 3 steps",
                0.9494,
                plan(SmfPlan.Algorithm.PPO, PAPER_STEPS, PAPER_TAPS, Reward.RATES, sizes.ppoSteps()),
                sizes.seeds(),
                progress.stage(0.35, 0.55));
        rows.accept(ppo);
        rows.accept(smf(
                "SAC, 1 step",
                0.9068,
                plan(SmfPlan.Algorithm.SAC, 1, PAPER_TAPS, Reward.RATES, sizes.sacSteps()),
                sizes.sacSeeds(),
                progress.stage(0.55, 0.78)));
        Row sac = smf(
                "SAC, 3 steps",
                0.9555,
                plan(SmfPlan.Algorithm.SAC, PAPER_STEPS, PAPER_TAPS, Reward.RATES, sizes.sacSteps()),
                sizes.sacSeeds(),
                progress.stage(0.78, 1));
        rows.accept(sac);
        return ppo.chosen().validationF1() >= sac.chosen().validationF1() ? ppo : sac;
    }

    /** Figure 7, with PPO: the number of steps, the template's length and the reward. */
    public void ablations(Progress progress, Consumer<Row> rows) throws UserException {
        List<SmfPlan> plans = new ArrayList<>();
        IntStream.rangeClosed(1, 4)
                .forEach(steps ->
                        plans.add(plan(SmfPlan.Algorithm.PPO, steps, PAPER_TAPS, Reward.RATES, sizes.ablationSteps())));
        IntStream.of(4, 12, 16)
                .forEach(taps ->
                        plans.add(plan(SmfPlan.Algorithm.PPO, PAPER_STEPS, taps, Reward.RATES, sizes.ablationSteps())));
        Stream.of(Reward.COUNTS, Reward.F1)
                .forEach(reward ->
                        plans.add(plan(SmfPlan.Algorithm.PPO, PAPER_STEPS, PAPER_TAPS, reward, sizes.ablationSteps())));
        for (int i = 0; i < plans.size(); i++) {
            SmfPlan plan = plans.get(i);
            String name = plan.filterSteps() + " x " + plan.taps() + " taps, "
                    + plan.reward().name().toLowerCase(Locale.ROOT);
            rows.accept(smf(
                    name,
                    Double.NaN,
                    plan,
                    sizes.ablationSeeds(),
                    progress.stage((double) i / plans.size(), (i + 1.0) / plans.size())));
        }
    }

    private SmfPlan plan(SmfPlan.Algorithm algorithm, int filterSteps, int taps, Reward reward, int steps) {
        return new SmfPlan(algorithm, filterSteps, taps, reward, steps, 1, published);
    }

    private Row smf(String name, double paperF1, SmfPlan like, int seeds, Progress progress) throws UserException {
        List<Run> runs = new ArrayList<>();
        for (int seed = 1; seed <= seeds; seed++) {
            var plan = new SmfPlan(
                    like.algorithm(),
                    like.filterSteps(),
                    like.taps(),
                    like.reward(),
                    like.trainingSteps(),
                    seed,
                    published);
            Path file = file(plan.description());
            Weights model = Files.exists(file)
                    ? WeightsFile.read(file, SmfDesign.MODEL_KIND)
                    : new SmfTraining(plan, table, null)
                            .trainTo(file, named(name, seed, seeds, progress), curve -> {})
                            .model();
            try (var policy = new SmfPolicy(model)) {
                runs.add(new Run(
                        seed,
                        model.number("validationF1"),
                        WindowTable.score(table.test(), policy::outputs, SmfChain.PEAK_HEIGHT)));
            }
        }
        return new Row(name, paperF1, runs);
    }

    private Row baseline(String name, double paperF1, IntFunction<SampleClassifier> classifiers, Progress progress)
            throws UserException {
        List<Run> runs = new ArrayList<>();
        for (int seed = 1; seed <= sizes.baselineSeeds(); seed++) {
            SampleClassifier classifier = classifiers.apply(seed);
            String description = name + ", " + sizes.baselineSteps() + " steps, seed " + seed;
            Path file = file(description);
            if (!Files.exists(file)) {
                classifier.trainTo(
                        file,
                        table,
                        new SampleClassifier.Plan(sizes.baselineSteps(), BASELINE_BATCH, BASELINE_VALIDATIONS, seed),
                        named(name, seed, sizes.baselineSeeds(), progress));
            }
            Weights model = WeightsFile.read(file, classifier.kind());
            try (var parameters = new ParameterSet(model.tensors())) {
                runs.add(new Run(
                        seed,
                        model.number("validationF1"),
                        WindowTable.score(
                                table.test(),
                                classifier.network(parameters, table.scaling()),
                                model.number("threshold"))));
            }
        }
        return new Row(name, paperF1, runs);
    }

    private BeatScore panTompkins() {
        return table.test().stream()
                .map(window -> window.score(Arrays.stream(new PanTompkins()
                                .detect(new Lead("window", WindowInput.RATE_HZ, window.samples()))
                                .seconds())
                        .mapToInt(seconds -> (int) Math.round(seconds * WindowInput.RATE_HZ))
                        .toArray()))
                .reduce(BeatScore.ZERO, BeatScore::plus);
    }

    /** Named after the run and the data, so that a model of another is never taken for it. */
    private Path file(String description) {
        String name = description.toLowerCase(Locale.ROOT).replaceAll("[^a-z0-9]+", "-");
        return folder.resolve("%s-%08x%s".formatted(name, table.description().hashCode(), WeightsFile.EXTENSION));
    }

    private static Progress named(String name, int seed, int seeds, Progress progress) {
        Progress stage = progress.stage((seed - 1.0) / seeds, (double) seed / seeds);
        return (fraction, message) -> stage.report(fraction, name + ", seed " + seed + ": " + message);
    }
}
