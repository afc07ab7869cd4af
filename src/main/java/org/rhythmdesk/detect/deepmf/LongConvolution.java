package org.rhythmdesk.detect.deepmf;

import ai.djl.ndarray.NDArray;
import org.rhythmdesk.neural.Convolution;
import org.rhythmdesk.neural.ParameterSet;
import org.rhythmdesk.neural.Torch;

/**
 * A convolution with long kernels and few channels, at which PyTorch is slow. Ten samples at a time are folded into
 * channels, which makes it a short convolution with many: the same sums, several times faster.
 */
final class LongConvolution {
    private static final int FOLD = 10;

    private LongConvolution() {}

    /** The padded length must be a multiple of ten, and the number of taps one more than such a multiple. */
    static NDArray apply(ParameterSet parameters, String layer, NDArray input, int padding) {
        long batch = input.getShape().get(0);

        NDArray weight = parameters.in(input.getManager(), layer + ".weight");
        long outputs = weight.getShape().get(0);
        long inputs = weight.getShape().get(1);
        long span = weight.getShape().get(2) + FOLD - 1;
        // Rows read back one shorter than they were written are each delayed by one more sample.
        NDArray repeated = Torch.pad(weight, 0, FOLD)
                .expandDims(2)
                .broadcast(outputs, inputs, FOLD, span + 1)
                .reshape(outputs, inputs, -1);
        NDArray kernels = Torch.slice(repeated, 2, 0, FOLD * span)
                .reshape(outputs, inputs, FOLD, span / FOLD, FOLD)
                .transpose(0, 2, 1, 4, 3)
                .reshape(outputs * FOLD, inputs * FOLD, span / FOLD);
        NDArray folded = Torch.pad(input, padding, padding)
                .reshape(batch, inputs, -1, FOLD)
                .swapAxes(2, 3)
                .reshape(batch, inputs * FOLD, -1);
        NDArray sums = Convolution.of(folded, kernels, 1, 0, 1)
                .reshape(batch, outputs, FOLD, -1)
                .swapAxes(2, 3)
                .reshape(batch, outputs, -1);
        return sums.add(parameters.in(input.getManager(), layer + ".bias").reshape(outputs, 1));
    }
}
