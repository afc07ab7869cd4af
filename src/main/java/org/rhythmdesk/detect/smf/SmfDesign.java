package org.rhythmdesk.detect.smf;

import java.util.Map;
import org.rhythmdesk.neural.Tensor;
import org.rhythmdesk.neural.Weights;
import org.rhythmdesk.recording.Kind;

/**
 * The form of an SMF, which its model file records.
 *
 * @param squashed whether a template is the tanh of the policy's output, as with SAC
 * @param lead the kind of lead that it is for, which picks the filters in front of it
 */
public record SmfDesign(int steps, int taps, Scaling scaling, boolean squashed, Kind lead) {
    public static final String MODEL_KIND = "smf";

    public static SmfDesign of(Weights weights) {
        return new SmfDesign(
                weights.integer("steps"),
                weights.integer("taps"),
                Scaling.valueOf(weights.text("scaling")),
                Boolean.parseBoolean(weights.text("squashed")),
                Kind.valueOf(weights.text("lead")));
    }

    public String description() {
        return "%d steps of %d %s taps, signals %s, for %s leads"
                .formatted(steps, taps, squashed ? "bounded" : "unbounded", scaling.description(), lead.id());
    }

    /** A model of this form, with the paper's threshold. */
    public Weights model(Map<String, Tensor> policy) {
        return new Weights(MODEL_KIND, Map.of(), policy)
                .with("steps", steps)
                .with("taps", taps)
                .with("scaling", scaling.name())
                .with("squashed", squashed)
                .with("lead", lead.name())
                .with("threshold", SmfChain.PEAK_HEIGHT);
    }
}
