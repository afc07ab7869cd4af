package org.rhythmdesk.training.rl;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDManager;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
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
 * Soft Actor-Critic (Haarnoja et al., arXiv 1801.01290) with twin critics, tanh-squashed actions and a fixed entropy
 * weight: section 3.2.2 of the SMF paper. Episodes are played a few at a time, and a proportional number of updates
 * follows.
 */
public final class Sac implements Learner {
    private static final double DISCOUNT = 0.99;
    private static final double POLYAK = 0.005;
    private static final double LOWEST_LOG_SIGMA = -5;
    private static final double HIGHEST_LOG_SIGMA = 2;
    private static final int BUFFER_STEPS = 200_000;
    private static final int ROUND_EPISODES = 32;

    /**
     * @param criticOnlyShare the first part of the run, in which only the critics learn, because their estimates are
     *     still too poor to train the actor
     */
    public record Settings(
            double actorRate,
            double criticRate,
            double entropyWeight,
            int batch,
            int stepsPerUpdate,
            double initialLogSigma,
            double criticOnlyShare) {
        public static final Settings PUBLISHED = new Settings(1e-4, 1e-4, 0.2, 512, 2, -1.5, 0);
    }

    /** @param next the observation after the action; it counts for nothing when the episode is over */
    private record Transition(float[] observation, float[] action, double reward, float[] next, boolean last) {}

    private record Draw(NDArray action, NDArray logDensity) {}

    private record Critic(ParameterSet online, ParameterSet target, Adam adam) {}

    private final Environment environment;
    private final Architecture architecture;
    private final Settings settings;
    private final long seed;
    private final Set<String> policyNames;
    private final ParameterSet actor;
    private final Adam actorAdam;
    private final List<Critic> critics = new ArrayList<>();
    /** Whole episodes, oldest first. */
    private final List<Transition> buffer = new ArrayList<>();

    public Sac(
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
        int size = environment.actionSize();
        double share = (settings.initialLogSigma() - LOWEST_LOG_SIGMA) / (HIGHEST_LOG_SIGMA - LOWEST_LOG_SIGMA);
        Map<String, Tensor> tensors = new InitialWeights(seed)
                .layer("logSigma", 0.01, size, architecture.featureCount())
                .constant("logSigma.bias", size, 0.5 * Math.log(share / (1 - share)))
                .tensors();
        tensors.putAll(policy);
        actor = new ParameterSet(tensors);
        actorAdam = new Adam(actor, Adam.Settings.DEFAULT);
        for (int twin = 1; twin <= 2; twin++) {
            Map<String, Tensor> initial = architecture
                    .trunk(seed + 1000L * twin, size)
                    .layer("q", 0.1, 1, architecture.featureCount())
                    .tensors();
            var online = new ParameterSet(initial);
            critics.add(new Critic(online, new ParameterSet(initial), new Adam(online, Adam.Settings.DEFAULT)));
        }
    }

    @Override
    public void learn(int round, int rounds) {
        Random random = Learner.random(seed, round);
        play(round, random);
        for (int update = 0; update < Math.max(1, stepsPerRound() / settings.stepsPerUpdate()); update++) {
            List<Transition> batch = random.ints(settings.batch(), 0, buffer.size())
                    .mapToObj(buffer::get)
                    .toList();
            updateCritics(batch, random);
            if (round >= settings.criticOnlyShare() * rounds) {
                updateActor(batch, random);
            }
            critics.forEach(critic -> critic.target().blendToward(critic.online(), POLYAK));
        }
    }

    private void play(int round, Random random) {
        List<Environment.Episode> episodes = IntStream.range(0, ROUND_EPISODES)
                .mapToObj(e -> episode((long) round * ROUND_EPISODES + e))
                .toList();
        int steps = environment.episodeSteps();
        Transition[] played = new Transition[ROUND_EPISODES * steps];
        for (int t = 0; t < steps; t++) {
            try (NDManager scope = actor.newScope()) {
                float[][] actions = Tensor.of(
                                draw(Columns.matrix(scope, episodes, Environment.Episode::observation), random)
                                        .action())
                        .rows();
                for (int e = 0; e < ROUND_EPISODES; e++) {
                    played[e * steps + t] = act(episodes.get(e), actions[e], t);
                }
            }
        }
        buffer.addAll(List.of(played));
        buffer.subList(0, Math.max(0, buffer.size() - BUFFER_STEPS / steps * steps))
                .clear();
    }

    private void updateCritics(List<Transition> batch, Random random) {
        Tensor targets;
        try (NDManager scope = actor.newScope()) {
            NDArray next = Columns.matrix(scope, batch, Transition::next);
            Draw draw = draw(next, random);
            NDArray softValue = lowerQ(Critic::target, next, draw.action())
                    .sub(Torch.times(draw.logDensity(), settings.entropyWeight()));
            targets = Tensor.of(softValue
                    .mul(Columns.vector(scope, batch, step -> step.last() ? 0 : DISCOUNT))
                    .add(Columns.vector(scope, batch, Transition::reward)));
        }
        for (Critic critic : critics) {
            critic.adam()
                    .minimise(
                            settings.criticRate(),
                            scope -> q(
                                            critic.online(),
                                            Columns.matrix(scope, batch, Transition::observation),
                                            Columns.matrix(scope, batch, Transition::action))
                                    .sub(targets.in(scope))
                                    .square()
                                    .mean());
        }
    }

    private void updateActor(List<Transition> batch, Random random) {
        critics.forEach(critic -> critic.online().setTrainable(false));
        actorAdam.minimise(settings.actorRate(), scope -> {
            NDArray observations = Columns.matrix(scope, batch, Transition::observation);
            Draw draw = draw(observations, random);
            return Torch.times(draw.logDensity(), settings.entropyWeight())
                    .sub(lowerQ(Critic::online, observations, draw.action()))
                    .mean();
        });
        critics.forEach(critic -> critic.online().setTrainable(true));
    }

    /** Samples by reparametrisation; the density is corrected for the tanh. */
    private Draw draw(NDArray observations, Random random) {
        NDArray features = architecture.features(actor, observations, null);
        NDArray mean = actor.linear(Architecture.MEAN, features);
        NDArray logSigma = Torch.times(
                        actor.linear("logSigma", features).tanh().add(1), (HIGHEST_LOG_SIGMA - LOWEST_LOG_SIGMA) / 2)
                .add(LOWEST_LOG_SIGMA);
        NDArray noise = Gaussian.noise(mean, random);
        NDArray action = mean.add(noise.mul(logSigma.exp())).tanh();
        NDArray logSlope = action.square().neg().add(1 + 1e-6).log().sum(new int[] {1});
        return new Draw(action, Gaussian.logDensity(noise, logSigma).sub(logSlope));
    }

    private NDArray lowerQ(Function<Critic, ParameterSet> which, NDArray observations, NDArray actions) {
        return q(which.apply(critics.get(0)), observations, actions)
                .minimum(q(which.apply(critics.get(1)), observations, actions));
    }

    private NDArray q(ParameterSet critic, NDArray observations, NDArray actions) {
        return critic.linear("q", architecture.features(critic, observations, actions))
                .reshape(-1);
    }

    private Environment.Episode episode(long number) {
        return environment.start(Learner.random(seed, -1 - number));
    }

    private Transition act(Environment.Episode episode, float[] action, int step) {
        float[] observation = episode.observation();
        double reward = episode.step(action);
        boolean last = step == environment.episodeSteps() - 1;
        return new Transition(observation, action, reward, last ? observation : episode.observation(), last);
    }

    @Override
    public int stepsPerRound() {
        return ROUND_EPISODES * environment.episodeSteps();
    }

    @Override
    public Map<String, Tensor> model() {
        Map<String, Tensor> policy = actor.snapshot();
        policy.keySet().retainAll(policyNames);
        return policy;
    }

    /** Of the buffer only the actions are saved, a sixtieth of its size: replaying them gives back the rest. */
    @Override
    public Map<String, Tensor> state() {
        Map<String, Map<String, Tensor>> parts = new TreeMap<>(Map.of(
                "actor.",
                actor.snapshot(),
                "actorAdam.",
                actorAdam.state(),
                "buffer.",
                Map.of(
                        "actions",
                        Tensor.matrix(buffer.stream().map(Transition::action).toArray(float[][]::new)))));
        for (int twin = 0; twin < critics.size(); twin++) {
            parts.put("critic" + twin + ".", critics.get(twin).online().snapshot());
            parts.put("target" + twin + ".", critics.get(twin).target().snapshot());
            parts.put("criticAdam" + twin + ".", critics.get(twin).adam().state());
        }
        return Learner.stateOf(parts);
    }

    @Override
    public void restore(Weights state, int roundsDone) {
        actor.assign(state.tensorsUnder("actor."));
        actorAdam.restore(state.tensorsUnder("actorAdam."));
        for (int twin = 0; twin < critics.size(); twin++) {
            critics.get(twin).online().assign(state.tensorsUnder("critic" + twin + "."));
            critics.get(twin).target().assign(state.tensorsUnder("target" + twin + "."));
            critics.get(twin).adam().restore(state.tensorsUnder("criticAdam" + twin + "."));
        }
        float[][] actions = state.tensor("buffer.actions").rows();
        int steps = environment.episodeSteps();
        long oldest = (long) roundsDone * ROUND_EPISODES - actions.length / steps;
        buffer.clear();
        for (int e = 0; e < actions.length / steps; e++) {
            Environment.Episode episode = episode(oldest + e);
            for (int t = 0; t < steps; t++) {
                buffer.add(act(episode, actions[e * steps + t], t));
            }
        }
    }

    @Override
    public void close() {
        actor.close();
        for (Critic critic : critics) {
            critic.online().close();
            critic.target().close();
        }
    }
}
