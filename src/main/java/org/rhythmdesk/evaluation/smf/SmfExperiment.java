package org.rhythmdesk.evaluation.smf;

import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.inference.TTest;
import org.rhythmdesk.detect.classic.PanTompkins;
import org.rhythmdesk.detect.smf.SmfChain;
import org.rhythmdesk.detect.smf.SmfDesign;
import org.rhythmdesk.detect.smf.SmfPolicy;
import org.rhythmdesk.detect.window.WindowInput;
import org.rhythmdesk.dsp.LocalMaxima;
import org.rhythmdesk.dsp.Sample;
import org.rhythmdesk.neural.ParameterSet;
import org.rhythmdesk.neural.SampleUNet;
import org.rhythmdesk.neural.Weights;
import org.rhythmdesk.neural.WeightsFile;
import org.rhythmdesk.recording.Kind;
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
 * The paper's tables 1 to 3 and figure 7 on a window table. Checkpoints and thresholds are chosen on the validation rows; the
 * test rows are only scored. Every model is kept in a folder, so a run that was interrupted goes on where it stopped.
 *
 * @param lead picks the half of the paper's table 1 to compare with
 */
public record SmfExperiment(WindowTable table, Kind lead, Path folder, Sizes sizes, boolean published) {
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

    /**
     * One seed of one method. The validation F1 of a method that learns nothing is NaN.
     *
     * @param milliseconds the processor time for one window that comes alone
     */
    public record Run(long seed, double validationF1, BeatScore test, double milliseconds) {}

    /** @param paperF1 NaN where the paper gives none */
    public record Row(String method, double paperF1, List<Run> runs) {
        public double mean(ToDoubleFunction<BeatScore> figure) {
            return runs.stream().map(Run::test).mapToDouble(figure).average().orElseThrow();
        }

        /** The p-value of Welch's two-sided t-test on the seeds' F1; NaN unless both rows have two seeds or more. */
        public double pValueAgainst(Row other) {
            return runs.size() < 2 || other.runs.size() < 2 ? Double.NaN : new TTest().tTest(scores(), other.scores());
        }

        /** Each seed's F1 on the test rows, in rising order. */
        public double[] scores() {
            return runs.stream().mapToDouble(run -> run.test().f1()).sorted().toArray();
        }

        public double milliseconds() {
            return Sample.of(runs.stream().mapToDouble(Run::milliseconds).toArray())
                    .median();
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
        rows.accept(new Row(
                "Pan-Tompkins", paper(0.5693, 0.5378), List.of(run(0, Double.NaN, SmfExperiment::panTompkins))));
        rows.accept(baseline("Bi-RNN", paper(0.8806, 0.8187), SampleClassifier::biRnn, progress.stage(0, 0.1)));
        rows.accept(baseline(
                "U-Net",
                paper(0.9084, 0.9254),
                seed -> new SampleClassifier("window-unet", SMALL_UNET.initialTensors(seed), SMALL_UNET::logits),
                progress.stage(0.1, 0.15)));
        rows.accept(smf(
                "PPO, 1 step",
                paper(0.9141, 0.9754),
                plan(SmfPlan.Algorithm.PPO, 1, PAPER_TAPS, Reward.RATES, sizes.ppoSteps()),
                sizes.seeds(),
                progress.stage(0.15, 0.35)));
        Row ppo = smf(
                "PPO, 3 steps",
                paper(0.9494, 0.9854),
                plan(SmfPlan.Algorithm.PPO, PAPER_STEPS, PAPER_TAPS, Reward.RATES, sizes.ppoSteps()),
                sizes.seeds(),
                progress.stage(0.35, 0.55));
        rows.accept(ppo);
        rows.accept(smf(
                "SAC, 1 step",
                paper(0.9068, 0.9557),
                plan(SmfPlan.Algorithm.SAC, 1, PAPER_TAPS, Reward.RATES, sizes.sacSteps()),
                sizes.sacSeeds(),
                progress.stage(0.55, 0.78)));
        Row sac = smf(
                "SAC, 3 steps",
                paper(0.9555, 0.9902),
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

    /** Scores an SMF that has already been trained, on whatever data. */
    public Row trained(String name, SmfPolicy policy) {
        return new Row(
                name, Double.NaN, List.of(run(0, Double.NaN, peaks(policy::outputsOfRaw, SmfChain.PEAK_HEIGHT))));
    }

    private double paper(double chest, double ear) {
        return lead == Kind.EAR ? ear : chest;
    }

    /** Scores the test rows, and times that. */
    private Run run(long seed, double validationF1, Function<float[], int[]> peaks) {
        // A first pass warms up the compiler and the engine.
        score(peaks);
        ThreadMXBean clock = ManagementFactory.getThreadMXBean();
        long start = clock.getCurrentThreadCpuTime();
        BeatScore score = score(peaks);
        return new Run(
                seed,
                validationF1,
                score,
                (clock.getCurrentThreadCpuTime() - start) / 1e6 / table.test().size());
    }

    private BeatScore score(Function<float[], int[]> peaks) {
        return table.test().stream()
                .map(window -> window.score(peaks.apply(window.samples())))
                .reduce(BeatScore.ZERO, BeatScore::plus);
    }

    private static Function<float[], int[]> peaks(UnaryOperator<float[][]> network, double threshold) {
        return window ->
                LocalMaxima.find(network.apply(new float[][] {window})[0], threshold, SmfChain.PEAK_DISTANCE_SAMPLES);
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
                runs.add(run(seed, model.number("validationF1"), peaks(policy::outputs, SmfChain.PEAK_HEIGHT)));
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
                runs.add(run(
                        seed,
                        model.number("validationF1"),
                        peaks(classifier.network(parameters, table.scaling()), model.number("threshold"))));
            }
        }
        return new Row(name, paperF1, runs);
    }

    private static int[] panTompkins(float[] window) {
        return Arrays.stream(new PanTompkins()
                        .detect(new Lead("window", WindowInput.RATE_HZ, window))
                        .seconds())
                .mapToInt(seconds -> (int) Math.round(seconds * WindowInput.RATE_HZ))
                .toArray();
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
