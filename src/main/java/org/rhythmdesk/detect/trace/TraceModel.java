package org.rhythmdesk.detect.trace;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.rhythmdesk.neural.Tensor;
import org.rhythmdesk.neural.TrainedUNet;
import org.rhythmdesk.neural.UNet;
import org.rhythmdesk.neural.Weights;

/**
 * The default detector's two networks, as a model file holds them. The file states each network's architecture and the
 * names of its outputs, and both are checked against its tensors.
 *
 * @param checksum eight hexadecimal digits that tell these weights from any others
 */
public record TraceModel(TrainedUNet traceNetwork, TrainedUNet beatNetwork, String checksum) {
    /** The kind of the model file. */
    public static final String KIND = "trace";

    private static final String TRACE = "trace.";
    private static final String BEAT = "beat.";
    private static final String ARCHITECTURE = "architecture";
    private static final String OUTPUTS = "outputs";

    /** The second release's files do not state their architectures, which were always these. */
    private static final UNet UNSTATED_TRACE = new UNet(3, 2, 11, List.of(16, 32, 32, 48, 48, 64), 12);

    private static final UNet UNSTATED_BEAT = new UNet(54, 1, 3, List.of(40, 32, 32), 6);

    /** The log-odds of an output that a network lacks. */
    private static final float NEVER = -20;

    /** @throws IllegalArgumentException if the tensors are not those of the stated networks, or this release cannot feed or read them */
    public static TraceModel of(Weights weights) {
        return new TraceModel(
                network(weights, TRACE, UNSTATED_TRACE, TraceNetwork.LAYERS, TraceOutput.values()),
                network(weights, BEAT, UNSTATED_BEAT, BeatNetwork.LAYERS, BeatOutput.values()),
                weights.checksum());
    }

    /** Returns what a model file holds for two networks of today's architectures. */
    public static Weights weightsOf(Map<String, Tensor> traceNetwork, Map<String, Tensor> beatNetwork) {
        return new Weights(KIND, Map.of(), Map.of())
                .withTensors(TRACE, traceNetwork)
                .with(TRACE + ARCHITECTURE, TraceNetwork.LAYERS.describe())
                .with(TRACE + OUTPUTS, names(TraceOutput.values(), TraceNetwork.LAYERS.outputs()))
                .withTensors(BEAT, beatNetwork)
                .with(BEAT + ARCHITECTURE, BeatNetwork.LAYERS.describe())
                .with(BEAT + OUTPUTS, names(BeatOutput.values(), BeatNetwork.LAYERS.outputs()));
    }

    /** Whether it has every output. An earlier release's model cannot name the rarer rhythms. */
    public boolean readsEveryRhythm() {
        return beatNetwork.layers().outputs() == BeatOutput.values().length;
    }

    private static TrainedUNet network(Weights weights, String prefix, UNet unstated, UNet current, Enum<?>[] outputs) {
        String stated = weights.metadata().get(prefix + ARCHITECTURE);
        UNet layers = stated == null ? unstated : UNet.described(stated);
        if (layers.inputs() > current.inputs()
                || layers.outputs() > outputs.length
                || layers.firstStride() != current.firstStride()
                || stated != null
                        && !names(outputs, layers.outputs())
                                .equals(weights.metadata().get(prefix + OUTPUTS))) {
            throw new IllegalArgumentException("it has inputs or outputs that this RhythmDesk does not know");
        }
        return new TrainedUNet(layers, weights.tensorsUnder(prefix));
    }

    private static String names(Enum<?>[] outputs, int count) {
        return Stream.of(outputs).limit(count).map(Enum::name).collect(Collectors.joining(" "));
    }

    /** Appends the outputs that an earlier release's network lacks, each with a probability of zero. */
    static float[][] withAll(int outputs, float[][] logits) {
        float[][] all = Arrays.copyOf(logits, outputs);
        for (int output = logits.length; output < outputs; output++) {
            all[output] = new float[logits[0].length];
            Arrays.fill(all[output], NEVER);
        }
        return all;
    }
}
