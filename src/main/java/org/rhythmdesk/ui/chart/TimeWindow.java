package org.rhythmdesk.ui.chart;

import javafx.beans.property.ReadOnlyObjectProperty;
import javafx.beans.property.ReadOnlyObjectWrapper;

/** The stretch of a recording that is on screen. Charts that share one pan and zoom together. */
public final class TimeWindow {
    private static final double SHORTEST_SECONDS = 0.25;

    private final ReadOnlyObjectWrapper<Range> range = new ReadOnlyObjectWrapper<>(new Range(0, 10));
    private double durationSeconds = 10;

    public record Range(double startSeconds, double endSeconds) {
        public double lengthSeconds() {
            return endSeconds - startSeconds;
        }
    }

    public ReadOnlyObjectProperty<Range> rangeProperty() {
        return range.getReadOnlyProperty();
    }

    public Range range() {
        return range.get();
    }

    /** Sets the length of the recording, beyond which the window never goes. */
    public void limitTo(double recordingSeconds) {
        durationSeconds = Math.max(SHORTEST_SECONDS, recordingSeconds);
        pan(0);
    }

    public void show(double startSeconds, double endSeconds) {
        double length = Math.max(SHORTEST_SECONDS, Math.min(durationSeconds, endSeconds - startSeconds));
        double start = Math.max(0, Math.min(durationSeconds - length, startSeconds));
        Range wanted = new Range(start, start + length);
        if (!wanted.equals(range.get())) {
            range.set(wanted);
        }
    }

    public void centreOn(double seconds) {
        double half = range().lengthSeconds() / 2;
        show(seconds - half, seconds + half);
    }

    public void pan(double seconds) {
        show(range().startSeconds() + seconds, range().endSeconds() + seconds);
    }

    /** A factor below 1 zooms in; {@code anchorSeconds} keeps its place on screen. */
    public void zoom(double factor, double anchorSeconds) {
        double limited = Math.max(factor, SHORTEST_SECONDS / range().lengthSeconds());
        show(
                anchorSeconds - (anchorSeconds - range().startSeconds()) * limited,
                anchorSeconds + (range().endSeconds() - anchorSeconds) * limited);
    }
}
