package org.rhythmdesk.training.rl;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDManager;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.rhythmdesk.neural.Adam;
import org.rhythmdesk.neural.EngineUnavailableException;
import org.rhythmdesk.neural.InitialWeights;
import org.rhythmdesk.neural.ParameterSet;
import org.rhythmdesk.neural.Tensor;
import org.rhythmdesk.neural.Torch;
import org.rhythmdesk.neural.Weights;
import org.rhythmdesk.training.run.Learner;

/**
 * Proximal Policy Optimisation (Schulman et al., arXiv 1707.06347) with generalised advantage estimation (arXiv
 * 1506.02438): equation 5 of the SMF paper. Policy and value share a trunk, and log σ does not depend on the state.
 */
public final class Ppo implements Learner {
    private static final double DISCOUNT = 0.99;
    private static final double GAE_LAMBDA = 0.95;
    private static final double CLIP = 0.2;
    private static final int ROLLOUT_STEPS = 500;
    private static final int MINIBATCHES = 4;
    private static final int EPOCHS = 4;

    /**
     * @param squashed whether the environment is given the tanh of each action
     * @param triesPerStart how many episodes begin alike. Above 1, each episode's advantage is taken against the others
     *     with the same start, which removes the start's effect better than the value function can.
     */
    public record Settings(
            double learningRate, double initialLogSigma, boolean squashed, double valueWeight, int triesPerStart) {
        public static final Settings PUBLISHED = new Settings(1e-4, 0, false, 0.5, 1);
    }

    private record Transition(
            float[] observation, float[] action, float logDensity, float advantage, float valueTarget) {}

    private final Environment environment;
    private final Architecture architecture;
    private final Settings settings;
    private final long seed;
    private final Set<String> policyNames;
    private final ParameterSet network;
    private final Adam adam;

    public Ppo(
            Environment environment,
            Architecture architecture,
            Map<String, Tensor> policy,
            Settings settings,
            long seed)
            throws EngineUnavailableException {
        this.environment = environment;
        this.architecture = architecture;
        this.settings = settings;
        this.seed = seed;
        policyNames = Set.copyOf(policy.keySet());
        Map<String, Tensor> tensors = new InitialWeights(seed)
                .layer("value", 0.01, 1, architecture.featureCount())
                .constant("logSigma", environment.actionSize(), settings.initialLogSigma())
                .tensors();
        tensors.putAll(policy);
        network = new ParameterSet(tensors);
        adam = new Adam(network, new Adam.Settings(1e-5, 0.5, 0));
    }

    @Override
    public void learn(int round, int rounds) {
        Random random = Learner.random(seed, round);
        List<Transition> rollout = collect(random);
        double annealedRate = settings.learningRate() * (1 - (double) round / rounds);
        for (int epoch = 0; epoch < EPOCHS; epoch++) {
            Collections.shuffle(rollout, random);
            for (int i = 0; i < MINIBATCHES; i++) {
                List<Transition> batch =
                        rollout.subList(i * rollout.size() / MINIBATCHES, (i + 1) * rollout.size() / MINIBATCHES);
                adam.minimise(annealedRate, scope -> loss(scope, batch));
            }
        }
    }

    /** Plays the round's episodes side by side, so that each step is one batch for the network. */
    private List<Transition> collect(Random random) {
        int steps = environment.episodeSteps();
        int count = stepsPerRound() / steps;
        int tries = settings.triesPerStart();
        long[] starts = random.longs(count / tries).toArray();
        List<Environment.Episode> episodes = IntStream.range(0, count)
                .mapToObj(e -> environment.start(new Random(starts[e / tries])))
                .toList();
        float[][][] observations = new float[steps][][];
        float[][][] actions = new float[steps][][];
        float[][] logDensities = new float[steps][];
        float[][] values = new float[steps + 1][count];
        double[][] rewards = new double[steps][count];
        for (int t = 0; t < steps; t++) {
            observations[t] =
                    episodes.stream().map(Environment.Episode::observation).toArray(float[][]::new);
            try (NDManager scope = network.newScope()) {
                NDArray features = architecture.features(
                        network, Tensor.matrix(observations[t]).in(scope), null);
                NDArray mean = network.linear(Architecture.MEAN, features);
                NDArray logSigma = network.in(scope, "logSigma");
                NDArray noise = Gaussian.noise(mean, random);
                NDArray action = mean.add(noise.mul(logSigma.exp()));
                actions[t] = Tensor.of(action).rows();
                logDensities[t] = Gaussian.logDensity(noise, logSigma).toFloatArray();
                values[t] = network.linear("value", features).toFloatArray();
                float[][] applied =
                        settings.squashed() ? Tensor.of(action.tanh()).rows() : actions[t];
                for (int e = 0; e < count; e++) {
                    rewards[t][e] = episodes.get(e).step(applied[e]);
                }
            }
        }
        List<Transition> rollout = new ArrayList<>();
        double[] advantage = new double[count];
        for (int t = steps - 1; t >= 0; t--) {
            for (int e = 0; e < count; e++) {
                advantage[e] = rewards[t][e]
                        + DISCOUNT * values[t + 1][e]
                        - values[t][e]
                        + DISCOUNT * GAE_LAMBDA * advantage[e];
            }
            for (int e = 0; e < count; e++) {
                int sibling = e / tries * tries;
                double shared = tries == 1
                        ? 0
                        : Arrays.stream(advantage, sibling, sibling + tries).sum() / tries;
                rollout.add(new Transition(
                        observations[t][e],
                        actions[t][e],
                        logDensities[t][e],
                        (float) (advantage[e] - shared),
                        (float) advantage[e] + values[t][e]));
            }
        }
        return rollout;
    }

    private NDArray loss(NDManager scope, List<Transition> batch) {
        NDArray features = architecture.features(network, Columns.matrix(scope, batch, Transition::observation), null);
        NDArray logSigma = network.in(scope, "logSigma");
        NDArray noise = Columns.matrix(scope, batch, Transition::action)
                .sub(network.linear(Architecture.MEAN, features))
                .div(logSigma.exp());
        NDArray ratio = Gaussian.logDensity(noise, logSigma)
                .sub(Columns.vector(scope, batch, Transition::logDensity))
                .exp();
        NDArray centred = Columns.vector(scope, batch, Transition::advantage);
        centred = centred.sub(centred.mean());
        NDArray advantage = centred.div(centred.square().mean().sqrt().add(1e-8));
        NDArray objective = ratio.mul(advantage)
                .minimum(ratio.clip(1 - CLIP, 1 + CLIP).mul(advantage))
                .mean();
        NDArray valueError = network.linear("value", features)
                .reshape(-1)
                .sub(Columns.vector(scope, batch, Transition::valueTarget));
        return Torch.times(valueError.square().mean(), 0.5 * settings.valueWeight())
                .sub(objective);
    }

    @Override
    public int stepsPerRound() {
        int steps = environment.episodeSteps() * settings.triesPerStart();
        return (ROLLOUT_STEPS + steps - 1) / steps * steps;
    }

    @Override
    public Map<String, Tensor> model() {
        Map<String, Tensor> policy = network.snapshot();
        policy.keySet().retainAll(policyNames);
        return policy;
    }

    @Override
    public Map<String, Tensor> state() {
        return Learner.stateOf(Map.of("network.", network.snapshot(), "adam.", adam.state()));
    }

    @Override
    public void restore(Weights state, int roundsDone) {
        network.assign(state.tensorsUnder("network."));
        adam.restore(state.tensorsUnder("adam."));
    }

    @Override
    public void close() {
        network.close();
    }
}
