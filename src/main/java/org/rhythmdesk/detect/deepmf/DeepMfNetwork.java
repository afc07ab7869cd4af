package org.rhythmdesk.detect.deepmf;

import ai.djl.ndarray.NDArray;
import ai.djl.nn.Activation;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.rhythmdesk.neural.ParameterSet;
import org.rhythmdesk.neural.Torch;

/**
 * The network of the paper's figure 2. The paper gives no paddings; these make a latent of 6 by 300. A transposed
 * convolution of stride 1 is a padded convolution with its kernels reversed, and the decoder is stored in that form.
 */
public final class DeepMfNetwork {
    public static final String MODEL_KIND = "deep-mf";
    public static final int CHANNELS = 6;
    public static final int MATCHED_TAPS = 201;
    public static final int REFINING_TAPS = 51;
    public static final int ENCODER_LAYERS = 4;
    /** The sample of the window on which the first of the classifier's 250 features is centred. */
    public static final int FEATURE_OFFSET = 125;

    public static final int FEATURES = 250;
    /** The read-out's 1,500 inputs are scaled down, or each Adam step on all of them at once would swamp its output. */
    public static final double READOUT_SCALE = 0.02;

    private static final int[] ENCODER_PADDINGS = {25, 25, 25, 0};

    private DeepMfNetwork() {}

    /**
     * The output of each encoder layer; the last is the latent.
     *
     * @param dropout applied after each layer, in training
     */
    public static List<NDArray> encode(ParameterSet parameters, NDArray inputs, UnaryOperator<NDArray> dropout) {
        List<NDArray> layers = new ArrayList<>();
        NDArray signal = inputs;
        for (int layer = 1; layer <= ENCODER_LAYERS; layer++) {
            NDArray sum = LongConvolution.apply(parameters, "encoder" + layer, signal, ENCODER_PADDINGS[layer - 1]);
            signal = dropout.apply(layer < ENCODER_LAYERS ? Activation.relu(sum) : Activation.sigmoid(sum));
            layers.add(signal);
        }
        return layers;
    }

    public static NDArray latent(ParameterSet parameters, NDArray inputs, UnaryOperator<NDArray> dropout) {
        return encode(parameters, inputs, dropout).get(ENCODER_LAYERS - 1);
    }

    /** From the latent to an ECG of 500 samples. */
    public static NDArray decode(ParameterSet parameters, NDArray latent) {
        NDArray signal = Activation.sigmoid(LongConvolution.apply(parameters, "decoder1", latent, 50));
        signal = LongConvolution.apply(
                parameters, "decoder3", LongConvolution.apply(parameters, "decoder2", signal, 25), 25);
        return LongConvolution.apply(parameters, "decoder4", signal, 175).squeeze(1);
    }

    /** From the latent to 500 samples that peak at the R-peaks. */
    public static NDArray classify(ParameterSet parameters, NDArray latent) {
        NDArray features = Activation.sigmoid(LongConvolution.apply(parameters, "classifier", latent, 0));
        return parameters.linear(
                "readout", Torch.times(features.reshape(latent.getShape().get(0), -1), READOUT_SCALE));
    }
}
