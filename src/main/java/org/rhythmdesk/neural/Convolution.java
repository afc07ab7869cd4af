package org.rhythmdesk.neural;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.types.Shape;
import ai.djl.nn.convolutional.Conv1d;
import ai.djl.pytorch.engine.PtNDArray;
import ai.djl.pytorch.jni.JniUtils;

/** A 1-D convolution without bias that avoids the faults of PyTorch 2.7.1's CPU kernels. Use no other. */
public final class Convolution {
    private static final int CHANNEL_BLOCK = 16;

    private Convolution() {}

    /** From {@code [batch, inputs, samples]} and {@code [outputs, inputs, taps]}, both in the batch's scope. */
    public static NDArray of(NDArray input, NDArray kernels, int stride, int padding, int dilation) {
        // For one tap, or a batch of one, PyTorch tries NNPACK, and on many processors says each time that it cannot.
        if (kernels.getShape().get(2) == 1 && stride == 1 && padding == 0) {
            return kernels.squeeze(2).matMul(input);
        }
        if (input.getShape().get(0) == 1) {
            return Torch.slice(of(input.concat(input), kernels, stride, padding, dilation), 0, 0, 1);
        }
        // Unless the channels come in whole blocks of 16, sums or gradients can come out wrong, silently.
        long outputs = kernels.getShape().get(0);
        long moreInputs = shortOfBlock(kernels.getShape().get(1));
        NDArray sums = Conv1d.conv1d(
                        padded(input, moreInputs, 0),
                        padded(kernels, moreInputs, shortOfBlock(outputs)),
                        null,
                        new Shape(stride),
                        new Shape(padding),
                        new Shape(dilation))
                .head();
        return Torch.slice(sums, 1, 0, outputs);
    }

    private static long shortOfBlock(long channels) {
        return Math.floorMod(-channels, CHANNEL_BLOCK);
    }

    private static NDArray padded(NDArray array, long secondAxis, long firstAxis) {
        return secondAxis + firstAxis == 0
                ? array
                : JniUtils.pad((PtNDArray) array, new long[] {0, 0, 0, secondAxis, 0, firstAxis}, 0);
    }
}
