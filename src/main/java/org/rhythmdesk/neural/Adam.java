package org.rhythmdesk.neural;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDManager;
import ai.djl.pytorch.engine.PtNDArray;
import ai.djl.pytorch.jni.JniUtils;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Function;

/**
 * Adam (Kingma and Ba, arXiv 1412.6980) with clipping by norm and a state that can be saved, which DJL's optimiser
 * lacks. It also does without DJL's one-per-JVM gradient collector, so trainings can run side by side.
 */
public final class Adam {
    private static final float BETA_1 = 0.9f;
    private static final float BETA_2 = 0.999f;
    private static final String STEPS = "steps";

    /**
     * @param largestNorm the gradient of all parameters together is scaled down to this; infinity for no limit
     * @param weightDecay decoupled, as in AdamW
     */
    public record Settings(double epsilon, double largestNorm, double weightDecay) {
        public static final Settings DEFAULT = new Settings(1e-8, Double.POSITIVE_INFINITY, 0);
    }

    private final ParameterSet parameters;
    private final Settings settings;

    private final Map<String, NDArray> moments = new TreeMap<>();
    private int steps;

    /** Makes the parameters trainable. Its own memory is freed with theirs. */
    public Adam(ParameterSet parameters, Settings settings) {

        this.parameters = parameters;
        this.settings = settings;
        for (String name : parameters.names()) {
            moments.put("mean." + name, parameters.get(name).zerosLike());
            moments.put("square." + name, parameters.get(name).zerosLike());
        }
        parameters.setTrainable(true);
    }

    /**
     * Takes one step downhill, or none if the gradient is not finite.
     *
     * @param loss builds a scalar in the scope that it is given, which is closed afterwards; it must not open another
     * @return the loss before the step
     */
    public float minimise(double learningRate, Function<NDManager, NDArray> loss) {
        try (NDManager scope = parameters.newScope()) {
            NDArray value;
            Torch.recordGradients(true);
            try {
                value = loss.apply(scope);
                JniUtils.backward((PtNDArray) value, (PtNDArray) scope.ones(value.getShape()), false, false);
            } finally {
                Torch.recordGradients(false);
            }
            update(scope, learningRate);
            // A scalar times a Java double is a double to PyTorch.
            return value.toArray()[0].floatValue();
        }
    }

    private void update(NDManager scope, double learningRate) {
        Map<String, NDArray> gradients = new TreeMap<>();
        double squares = 0;
        for (String name : parameters.names()) {
            NDArray gradient = JniUtils.getGradient((PtNDArray) parameters.get(name));
            if (gradient != null) {
                gradient.attach(scope);
                gradients.put(name, gradient);
                NDArray flat = gradient.reshape(-1);
                squares += flat.dot(flat).getFloat();
            }
        }
        if (Double.isFinite(squares)) {
            steps++;
            float scale = (float) Math.min(1, settings.largestNorm() / (Math.sqrt(squares) + 1e-6));
            double root = Math.sqrt(1 - Math.pow(BETA_2, steps));
            float corrected = (float) (learningRate * root / (1 - Math.pow(BETA_1, steps)));
            gradients.forEach((name, gradient) -> JniUtils.adamUpdate(
                    (PtNDArray) parameters.get(name),
                    (PtNDArray) gradient,
                    moment("mean." + name),
                    moment("square." + name),
                    (float) learningRate,
                    corrected,
                    (float) settings.weightDecay(),
                    scale,
                    -1,
                    BETA_1,
                    BETA_2,
                    (float) (settings.epsilon() * root),
                    true));
        }
        gradients.keySet().forEach(name -> JniUtils.zeroGrad((PtNDArray) parameters.get(name)));
    }

    private PtNDArray moment(String name) {
        return (PtNDArray) Objects.requireNonNull(moments.get(name));
    }

    /** What a checkpoint needs to go on exactly where this stopped. */
    public Map<String, Tensor> state() {
        Map<String, Tensor> state = new TreeMap<>();
        moments.forEach((name, moment) -> state.put(name, Tensor.of(moment)));
        state.put(STEPS, Tensor.vector(steps));
        return state;
    }

    public void restore(Map<String, Tensor> state) {
        try (NDManager scope = parameters.newScope()) {
            state.forEach((name, tensor) -> {
                if (name.equals(STEPS)) {
                    steps = (int) tensor.values()[0];
                } else {
                    moment(name).muli(0).addi(tensor.in(scope));
                }
            });
        }
    }
}
