package org.rhythmdesk.rhythm.features;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.rhythm.measure.Measurement;

/** Collects named features. What cannot be measured, such as the scatter of no intervals, is stored as a stand-in. */
final class FeatureRow {
    private final @Nullable List<FeatureSet.Feature> features;
    private float[] values = new float[256];
    private int count;
    private String scope = "";
    private Measurement measurement = Measurement.RATE;

    /** Also collects what each feature is, if it is given a list for that. */
    FeatureRow(@Nullable List<FeatureSet.Feature> features) {
        this.features = features;
    }

    /** Says which span the next features are measured in. Any but {@code own} lies around the sub-episode. */
    FeatureRow in(String other) {
        scope = other;
        return this;
    }

    /** Says what the next features measure. */
    FeatureRow about(Measurement other) {
        measurement = other;
        return this;
    }

    void put(String name, double value, double standIn) {
        if (features != null) {
            Measurement around =
                    measurement == Measurement.QUALITY ? Measurement.QUALITY_AROUND : Measurement.RHYTHM_AROUND;
            features.add(new FeatureSet.Feature(scope + "." + name, scope.equals("own") ? measurement : around));
        }
        values = count < values.length ? values : Arrays.copyOf(values, 2 * count);
        values[count++] = (float) (Double.isFinite(value) ? value : standIn);
    }

    float[] values() {
        return Arrays.copyOf(values, count);
    }
}
