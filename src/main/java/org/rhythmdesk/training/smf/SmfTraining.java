package org.rhythmdesk.training.smf;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.detect.smf.Scaling;
import org.rhythmdesk.detect.smf.SmfChain;
import org.rhythmdesk.detect.smf.SmfDesign;
import org.rhythmdesk.detect.smf.SmfNetwork;
import org.rhythmdesk.detect.smf.SmfPolicy;
import org.rhythmdesk.neural.EngineUnavailableException;
import org.rhythmdesk.neural.Tensor;
import org.rhythmdesk.neural.Weights;
import org.rhythmdesk.neural.WeightsFile;
import org.rhythmdesk.task.Progress;
import org.rhythmdesk.task.UserException;
import org.rhythmdesk.training.rl.Architecture;
import org.rhythmdesk.training.rl.Ppo;
import org.rhythmdesk.training.rl.Sac;
import org.rhythmdesk.training.run.CurvePoint;
import org.rhythmdesk.training.run.Learner;
import org.rhythmdesk.training.run.Supervised;
import org.rhythmdesk.training.run.TrainingRun;
import org.rhythmdesk.training.window.WindowSet;

/**
 * Trains one SMF, and picks its checkpoint and threshold on the validation data.
 *
 * @param start a model to refine, whose form the plan must match; null to start from nothing
 */
public record SmfTraining(
        SmfPlan plan, WindowSet data, @Nullable Weights start) {
    private static final int VALIDATIONS = 20;
    private static final double[] VOTE_THRESHOLDS = {0.5, 0.45, 0.55, 0.4, 0.6, 0.35, 0.65, 0.3, 0.7};

    private static final Ppo.Settings FAST_PPO = new Ppo.Settings(3e-4, 0, false, 0.02, 6);
    private static final Sac.Settings FAST_SAC = new Sac.Settings(3e-4, 1e-3, 0.2, 128, 8, -1.5, 0);
    // A trained policy is far more accurate than a new critic, so refinement explores little and learns slowly.
    private static final Sac.Settings REFINING_SAC = new Sac.Settings(3e-7, 1e-3, 0.01, 128, 16, -3.5, 0.5);

    /** A model, and how it came about. */
    public record Trained(Weights model, TrainingRun.Outcome outcome) {}

    /** Writes the model and, beside it, the learning curve. Resumes from a checkpoint beside it. */
    public Trained trainTo(Path file, Progress progress, Consumer<List<CurvePoint>> curve) throws UserException {
        TrainingRun run = run(TrainingRun.beside(file, ".checkpoint"));
        Trained trained = train(run, progress, curve);
        WeightsFile.write(file, trained.model());
        trained.outcome().writeCurve(TrainingRun.beside(file, "-curve.csv"), "validation_f1");
        run.discardCheckpoint();
        return trained;
    }

    /** Trains in memory, without checkpoints or output files. */
    public Trained train(Progress progress) throws UserException {
        return train(run(null), progress, curve -> {});
    }

    private TrainingRun run(@Nullable Path checkpoint) {
        String origin =
                start == null ? "" : "; started from " + start.metadata().getOrDefault("training", "another model");
        return new TrainingRun(
                plan.description() + "; " + data.description() + origin, plan.trainingSteps(), VALIDATIONS, checkpoint);
    }

    private Trained train(TrainingRun run, Progress progress, Consumer<List<CurvePoint>> curve) throws UserException {
        SmfDesign design = design();
        try (Learner learner = learner(design)) {
            TrainingRun.Outcome outcome =
                    run.run(learner, policy -> tune(design.model(policy)).f1(), progress, curve);
            Weights model = design.model(outcome.best());
            WindowSet.Tuning tuning = tune(model);
            return new Trained(
                    model.with("threshold", tuning.threshold())
                            .with("validationF1", tuning.f1())
                            .with("training", run.identity()),
                    outcome);
        }
    }

    private SmfDesign design() throws UserException {
        plan.checked();
        boolean squashed = plan.algorithm() != SmfPlan.Algorithm.PPO
                || (start != null && SmfDesign.of(start).squashed());
        var design = new SmfDesign(plan.filterSteps(), plan.taps(), data.scaling(), squashed, data.lead());
        if (start != null && !SmfDesign.of(start).equals(design)) {
            throw new UserException("The model to start from is "
                    + SmfDesign.of(start).description() + ", but this training needs " + design.description());
        }
        return design;
    }

    private Learner learner(SmfDesign design) throws EngineUnavailableException {
        var environment = new SmfEnvironment(data, design, plan.reward());
        Architecture network = SmfEnvironment.NETWORK;
        Map<String, Tensor> policy = start != null ? start.tensors() : network.newPolicy(plan.seed(), plan.taps());
        return switch (plan.algorithm()) {
            case PPO ->
                new Ppo(
                        environment,
                        network,
                        policy,
                        start != null ? refiningPpo(design) : plan.published() ? Ppo.Settings.PUBLISHED : FAST_PPO,
                        plan.seed());
            case SAC ->
                new Sac(
                        environment,
                        network,
                        policy,
                        start != null ? REFINING_SAC : plan.published() ? Sac.Settings.PUBLISHED : FAST_SAC,
                        plan.seed());
            case SUPERVISED ->
                new Supervised(
                        start != null ? policy : passingThrough(policy),
                        new ChainLoss(data, design),
                        1e-3,
                        plan.seed());
        };
    }

    private static Ppo.Settings refiningPpo(SmfDesign design) {
        return new Ppo.Settings(5e-6, -3, design.squashed(), 0.02, 6);
    }

    /** Templates of zeros would give every step but one no gradient, so each starts as a mild peak filter. */
    private Map<String, Tensor> passingThrough(Map<String, Tensor> policy) {
        float[] bias = new float[plan.taps()];
        Arrays.fill(bias, -0.8f / plan.taps());
        bias[plan.taps() / 2] = 1;
        bias[(plan.taps() - 1) / 2] = 0.6f;
        Map<String, Tensor> changed = new TreeMap<>(policy);
        changed.put(SmfNetwork.MEAN + ".bias", Tensor.vector(bias));
        return changed;
    }

    private WindowSet.Tuning tune(Weights model) throws EngineUnavailableException {
        try (var policy = new SmfPolicy(model)) {
            return data.validate(
                    policy::outputs,
                    data.scaling() == Scaling.TANH ? VOTE_THRESHOLDS : new double[] {SmfChain.PEAK_HEIGHT});
        }
    }
}
