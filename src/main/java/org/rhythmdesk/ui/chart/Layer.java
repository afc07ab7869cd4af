package org.rhythmdesk.ui.chart;

/** Something drawn on a plot. {@link Layers} has the common ones. */
@FunctionalInterface
public interface Layer {
    void paint(Plot plot);

    /** On ECG paper no mark may cover the trace. Only another trace may lie over it. */
    default boolean liesOverTrace() {
        return false;
    }

    /** The height of a lane of its own under ECG paper, where it is clear of the trace; zero to be drawn on the paper. */
    default double lanePixels() {
        return 0;
    }
}
