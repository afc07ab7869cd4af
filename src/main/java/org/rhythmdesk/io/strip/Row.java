package org.rhythmdesk.io.strip;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A line that may be a row of ECG.
 *
 * @param paper the ruled area that it lies on, or null
 * @param marks the device's beats below it
 */
public record Row(Curve curve, double level, @Nullable Paper paper, List<Mark> marks) {
    /** A beat in a marker channel. Its label may be empty. */
    public record Mark(double x, String label) {}

    public Row(Curve curve, @Nullable Paper paper) {
        this(curve, curve.level(), paper, List.of());
    }

    public Row withMarks(List<Mark> others) {
        return new Row(curve, level, paper, others);
    }
}
