package org.rhythmdesk.training.smf;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDManager;
import ai.djl.ndarray.types.Shape;
import ai.djl.nn.pooling.Pool;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import org.rhythmdesk.detect.smf.Scaling;
import org.rhythmdesk.detect.smf.SmfChain;
import org.rhythmdesk.detect.smf.SmfDesign;
import org.rhythmdesk.detect.smf.SmfNetwork;
import org.rhythmdesk.neural.ParameterSet;
import org.rhythmdesk.neural.Tensor;
import org.rhythmdesk.neural.Torch;
import org.rhythmdesk.training.run.Supervised;
import org.rhythmdesk.training.window.LabelledWindow;
import org.rhythmdesk.training.window.WindowSet;

/**
 * The supervised start, which the paper does not have: differentiates through the whole chain of filters, asking for an
 * output above the threshold somewhere near each beat and below it everywhere far from one.
 */
record ChainLoss(WindowSet data, SmfDesign design) implements Supervised.Loss {
    private static final int BATCH = 96;
    private static final double SHARPNESS = 4;

    @Override
    public NDArray of(ParameterSet parameters, NDManager scope, Random random) {
        List<LabelledWindow> windows = data.draw(random, BATCH);
        NDArray signal = stack(windows, window -> design.scaling().apply(window.samples()), scope);
        NDArray filtered = signal;
        for (int step = 0; step < design.steps(); step++) {
            NDArray observations = signal.stopGradient().concat(scope.full(new Shape(BATCH, 1), (float) step), 1);
            filtered = correlate(signal, SmfNetwork.templates(parameters, observations, design.squashed()));
            signal = design.scaling() == Scaling.TANH ? filtered.tanh() : stretched(filtered);
        }
        // Before the last tanh, where the gradient has not died away; 0.55 is where tanh reaches the threshold.
        NDArray excess = design.scaling() == Scaling.TANH
                ? filtered.sub(0.55)
                : Torch.times(signal.sub(SmfChain.PEAK_HEIGHT), 2);
        int tolerance = windows.get(0).toleranceSamples();
        int reach = tolerance / 2;
        NDArray highest = Pool.maxPool1d(
                        excess.expandDims(1), new Shape(2L * reach + 1), new Shape(1), new Shape(reach), false)
                .squeeze(1);
        NDArray beats = stack(windows, window -> counted(window, window.marks(0), 1), scope);
        NDArray elsewhere = stack(windows, window -> counted(window, window.marks(2 * tolerance), 0), scope);
        NDArray weights = beats.add(Torch.times(elsewhere, 1.0 / (2 * reach + 1)));
        NDArray losses = Supervised.crossEntropy(Torch.times(highest, SHARPNESS), beats);
        return Torch.times(losses.mul(weights).sum(), 1.0 / BATCH);
    }

    /** Equation 1 for a batch, each row with its own template. */
    static NDArray correlate(NDArray signal, NDArray templates) {
        long taps = templates.getShape().get(1);
        long length = signal.getShape().get(1);
        NDArray padded = Torch.pad(signal, taps / 2, taps - 1 - taps / 2);
        NDArray sum = Torch.slice(padded, 1, 0, length).mul(Torch.slice(templates, 1, 0, 1));
        for (long k = 1; k < taps; k++) {
            sum = sum.add(Torch.slice(padded, 1, k, k + length).mul(Torch.slice(templates, 1, k, k + 1)));
        }
        return sum;
    }

    private static NDArray stretched(NDArray signal) {
        NDArray low = signal.min(new int[] {1}, true);
        return Torch.times(signal.sub(low), 2)
                .div(signal.max(new int[] {1}, true).sub(low).add(1e-9))
                .sub(1);
    }

    /** 1 where a mark has the wanted value and the window counts errors. */
    private static float[] counted(LabelledWindow window, float[] marks, float wanted) {
        for (int i = 0; i < marks.length; i++) {
            marks[i] = marks[i] == wanted && window.counts(i) ? 1 : 0;
        }
        return marks;
    }

    private static NDArray stack(List<LabelledWindow> windows, Function<LabelledWindow, float[]> row, NDManager scope) {
        return Tensor.matrix(windows.stream().map(row).toArray(float[][]::new)).in(scope);
    }
}
