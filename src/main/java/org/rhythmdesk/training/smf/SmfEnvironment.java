package org.rhythmdesk.training.smf;

import ai.djl.ndarray.NDArray;
import java.util.Random;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.detect.smf.SmfChain;
import org.rhythmdesk.detect.smf.SmfDesign;
import org.rhythmdesk.detect.smf.SmfNetwork;
import org.rhythmdesk.neural.InitialWeights;
import org.rhythmdesk.neural.ParameterSet;
import org.rhythmdesk.training.rl.Architecture;
import org.rhythmdesk.training.rl.Environment;
import org.rhythmdesk.training.window.LabelledWindow;
import org.rhythmdesk.training.window.WindowSet;

/** The paper's Markov decision process (section 3.1): a state is a signal and a step, an action a template. */
public record SmfEnvironment(WindowSet data, SmfDesign design, Reward reward) implements Environment {
    /** The paper's network, for the algorithms. */
    public static final Architecture NETWORK = new Architecture() {
        @Override
        public int featureCount() {
            return SmfNetwork.FEATURES;
        }

        @Override
        public InitialWeights trunk(long seed, int actionSize) {
            return SmfNetwork.trunk(seed, actionSize);
        }

        @Override
        public NDArray features(ParameterSet parameters, NDArray observations, @Nullable NDArray actions) {
            return SmfNetwork.features(parameters, observations, actions);
        }
    };

    @Override
    public int episodeSteps() {
        return design.steps();
    }

    @Override
    public int actionSize() {
        return design.taps();
    }

    @Override
    public Episode start(Random random) {
        LabelledWindow window = data.draw(random);
        return new Episode() {
            private SmfChain chain = SmfChain.start(window.samples(), design.scaling());

            @Override
            public float[] observation() {
                return chain.observation();
            }

            @Override
            public double step(float[] action) {
                chain = chain.then(action);
                return chain.steps() < design.steps() ? 0 : reward.of(window.score(chain.peaks()));
            }
        };
    }
}
