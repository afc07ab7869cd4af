package org.rhythmdesk.training.window;

import java.util.List;
import java.util.Random;
import java.util.function.UnaryOperator;
import org.rhythmdesk.detect.smf.Scaling;
import org.rhythmdesk.detect.smf.SmfChain;
import org.rhythmdesk.detect.window.WindowInput;
import org.rhythmdesk.recording.Kind;

/**
 * Windows of whole recordings, and those of a table, for one model that is to serve both. The recordings teach it
 * pauses, noise and either polarity; the table, whose tolerance is far smaller, teaches it where in a QRS the peak lies.
 */
public record BlendedWindows(RecordingWindows recordings, WindowTable table) implements WindowSet {
    private static final double TABLE_SHARE = 0.35;

    @Override
    public LabelledWindow draw(Random random) {
        return draw(random, 1).get(0);
    }

    /** A batch comes from one source, so that its windows share a tolerance. */
    @Override
    public List<LabelledWindow> draw(Random random, int count) {
        if (random.nextDouble() >= TABLE_SHARE) {
            return recordings.draw(random, count);
        }
        return table.draw(random, count).stream()
                .map(window -> new LabelledWindow(
                        WindowInput.alone(window.samples(), lead()),
                        window.peaks(),
                        window.toleranceSamples(),
                        window.marginSamples()))
                .toList();
    }

    /** The mean of the two sources' F1. The threshold is the recordings'; a table is read by the paper's rule. */
    @Override
    public Tuning validate(UnaryOperator<float[][]> network, double... thresholds) {
        Tuning whole = recordings.validate(network, thresholds);
        Tuning single = table.validate(WindowInput.eachAlone(network, lead()), SmfChain.PEAK_HEIGHT);
        return new Tuning((whole.f1() + single.f1()) / 2, whole.threshold());
    }

    @Override
    public Scaling scaling() {
        return recordings.scaling();
    }

    @Override
    public Kind lead() {
        return recordings.lead();
    }

    @Override
    public String description() {
        return recordings.description() + ", and " + table.description();
    }
}
