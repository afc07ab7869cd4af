package org.rhythmdesk.ui.chart;

/** Something drawn on a plot. {@link Layers} has the common ones. */
@FunctionalInterface
public interface Layer {
    void paint(Plot plot);
}
