package org.rhythmdesk.training.window;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.rhythmdesk.detect.smf.Scaling;
import org.rhythmdesk.recording.Kind;

/** Training windows, with validation data kept apart from them. */
public interface WindowSet {
    /** The best F1 on the validation data, and the threshold that gave it. */
    record Tuning(double f1, double threshold) {
        public static Tuning best(double[] thresholds, DoubleUnaryOperator f1) {
            return Arrays.stream(thresholds)
                    .mapToObj(threshold -> new Tuning(f1.applyAsDouble(threshold), threshold))
                    .max(Comparator.comparingDouble(Tuning::f1))
                    .orElseThrow();
        }
    }

    LabelledWindow draw(Random random);

    default List<LabelledWindow> draw(Random random, int count) {
        return Stream.generate(() -> draw(random)).limit(count).toList();
    }

    /** @param thresholds the ones to try; of equals the first wins */
    Tuning validate(UnaryOperator<float[][]> network, double... thresholds);

    Scaling scaling();

    Kind lead();

    /** Says what the data is, closely enough to tell it from other data. */
    String description();
}
