package org.rhythmdesk.dsp;

/** The lowest and highest sample that is present; both 0 if none is. */
public record Range(double lowest, double highest) {
    public static Range of(float[] samples) {
        float lowest = Float.POSITIVE_INFINITY;
        float highest = Float.NEGATIVE_INFINITY;
        for (float sample : samples) {
            lowest = sample < lowest ? sample : lowest;
            highest = sample > highest ? sample : highest;
        }
        return lowest > highest ? new Range(0, 0) : new Range(lowest, highest);
    }

    public double width() {
        return highest - lowest;
    }
}
