package org.rhythmdesk.detect.ear;

import java.util.Map;
import org.rhythmdesk.neural.Tensor;
import org.rhythmdesk.neural.Weights;

/**
 * What the detectors of this package learn from other subjects.
 *
 * @param template the typical ear beat, upright and of unit energy, cut as by {@link EarSignal#meanBeat}
 * @param matchThreshold the plain matched filter's, in units of its output's RMS
 * @param leastEvidencePerSecond the log-likelihood ratio below which the tracker reports no usable heartbeat
 */
public record EarModel(float[] template, double matchThreshold, double leastEvidencePerSecond) {
    public static final String MODEL_KIND = "ear-tracker";

    public static EarModel of(Weights weights) {
        return new EarModel(
                weights.tensor("template").values(),
                weights.number("matchThreshold"),
                weights.number("leastEvidencePerSecond"));
    }

    public Weights weights() {
        return new Weights(MODEL_KIND, Map.of(), Map.of("template", Tensor.vector(template)))
                .with("matchThreshold", matchThreshold)
                .with("leastEvidencePerSecond", leastEvidencePerSecond);
    }
}
