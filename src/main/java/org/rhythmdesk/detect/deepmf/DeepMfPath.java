package org.rhythmdesk.detect.deepmf;

import java.util.List;

/**
 * One window's way through the network.
 *
 * @param inputs three rows of 500 samples
 * @param layers each encoder layer's six rows, centred on the window; the last is the latent
 */
public record DeepMfPath(int startSample, float[][] inputs, List<float[][]> layers, float[] decoded, float[] output) {}
