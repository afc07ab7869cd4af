package org.rhythmdesk.training.rl;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDManager;
import ai.djl.nn.Activation;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CancellationException;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.rhythmdesk.neural.InitialWeights;
import org.rhythmdesk.neural.ParameterSet;
import org.rhythmdesk.task.Progress;
import org.rhythmdesk.task.UserException;
import org.rhythmdesk.training.run.Learner;
import org.rhythmdesk.training.run.TrainingRun;

/** Two steps, rewarded only at the end: the best actions are half the observed number, then minus half of it. */
class ToyProblemTest {
    private static final Environment TOY = new Environment() {
        public int episodeSteps() {
            return 2;
        }

        public int actionSize() {
            return 1;
        }

        public Episode start(Random random) {
            float x = random.nextBoolean() ? 1 : -1;
            List<Float> taken = new ArrayList<>();
            return new Episode() {
                public float[] observation() {
                    return taken.isEmpty() ? new float[] {x, 0, 0} : new float[] {0, x, Math.abs(taken.get(0) - x / 2)};
                }

                public double step(float[] action) {
                    taken.add(action[0]);
                    return taken.size() < 2 ? 0 : -Math.abs(taken.get(0) - x / 2) - Math.abs(taken.get(1) + x / 2);
                }
            };
        }
    };
    private static final Architecture SMALL = new Architecture() {
        public int featureCount() {
            return 32;
        }

        public InitialWeights trunk(long seed, int actionSize) {
            return new InitialWeights(seed).linear("a", 3 + actionSize, 32).linear("b", 32, 32);
        }

        public NDArray features(ParameterSet parameters, NDArray observations, NDArray actions) {
            NDArray inputs = actions == null ? observations : observations.concat(actions, 1);
            return Activation.relu(parameters.linear("b", Activation.relu(parameters.linear("a", inputs))));
        }
    };

    @TempDir
    Path folder;

    private static Learner learner(String algorithm) throws UserException {
        return algorithm.equals("ppo")
                ? new Ppo(TOY, SMALL, SMALL.newPolicy(1, 1), new Ppo.Settings(5e-3, -1, true, 0.5, 1), 1)
                : new Sac(TOY, SMALL, SMALL.newPolicy(1, 1), new Sac.Settings(3e-3, 1e-2, 0.02, 64, 6, -1, 0), 1);
    }

    @ParameterizedTest
    @CsvSource({"ppo,15000", "sac,5000"})
    void findsTheKnownOptimum(String algorithm, int steps) throws Exception {
        try (Learner learner = learner(algorithm)) {
            var outcome = new TrainingRun("toy", steps, 1, null).run(learner, model -> 0, Progress.NONE, curve -> {});
            try (var policy = new ParameterSet(outcome.best());
                    NDManager scope = policy.newScope()) {
                NDArray states = scope.create(new float[][] {{1, 0, 0}, {-1, 0, 0}, {0, 1, 0.05f}, {0, -1, 0.05f}});
                assertThat(policy.linear("mean", SMALL.features(policy, states, null))
                                .tanh()
                                .toFloatArray())
                        .containsExactly(new float[] {0.5f, -0.5f, -0.5f, 0.5f}, within(0.12f));
            }
        }
    }

    @ParameterizedTest
    @CsvSource({"ppo,2000", "sac,256"})
    void anInterruptedRunEndsWithTheSameWeights(String algorithm, int steps) throws Exception {
        var run = new TrainingRun("toy", steps, 4, folder.resolve("checkpoint"));
        try (Learner whole = learner(algorithm);
                Learner cut = learner(algorithm);
                Learner resumed = learner(algorithm)) {
            var expected = new TrainingRun("toy", steps, 4, null).run(whole, model -> 0, Progress.NONE, curve -> {});
            assertThatThrownBy(() -> run.run(
                            cut,
                            model -> 0,
                            (fraction, message) -> {
                                if (fraction >= 0.5) {
                                    throw new CancellationException();
                                }
                            },
                            curve -> {}))
                    .isInstanceOf(CancellationException.class);
            List<Double> fractions = new ArrayList<>();
            var outcome = run.run(resumed, model -> 0, (fraction, message) -> fractions.add(fraction), curve -> {});
            assertThat(fractions).containsExactly(0.5, 1.0);
            assertThat(outcome.curve()).isEqualTo(expected.curve());
            assertThat(outcome.best().get("a.weight").values())
                    .isEqualTo(expected.best().get("a.weight").values());
            assertThatThrownBy(() -> new TrainingRun("another", steps, 4, run.checkpoint())
                            .run(resumed, model -> 0, Progress.NONE, curve -> {}))
                    .hasMessageContaining("other settings");
        }
    }
}
