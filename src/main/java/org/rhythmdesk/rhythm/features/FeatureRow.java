package org.rhythmdesk.rhythm.features;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Collects named features. What cannot be measured, such as the scatter of no intervals, is stored as a stand-in. */
final class FeatureRow {
    private final @Nullable List<String> names;
    private float[] values = new float[256];
    private int count;
    private String scope = "";

    /** Collects the names too, if given a list for them. */
    FeatureRow(@Nullable List<String> names) {
        this.names = names;
    }

    FeatureRow in(String other) {
        scope = other;
        return this;
    }

    void put(String name, double value, double standIn) {
        if (names != null) {
            names.add(scope + "." + name);
        }
        values = count < values.length ? values : Arrays.copyOf(values, 2 * count);
        values[count++] = (float) (Double.isFinite(value) ? value : standIn);
    }

    float[] values() {
        return Arrays.copyOf(values, count);
    }
}
