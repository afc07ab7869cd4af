package org.rhythmdesk.ui.plot;

import java.util.DoubleSummaryStatistics;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.dsp.Range;
import org.rhythmdesk.ui.chart.TimeWindow;

/** The part of a panel's plane that is in view: what its owner set, unless the user has zoomed. */
final class Viewport {
    private static final double DEEPEST_ZOOM = 1e-4;
    private static final double ROOM_BELOW = 0.06;

    /** More room above, where the beat markers go. */
    private static final double ROOM_ABOVE = 0.22;

    private final Runnable onChange;
    private @Nullable TimeWindow shared;
    private Range wholeX = new Range(0, 1);
    private Range x = wholeX;
    private @Nullable Range fixedY;
    private @Nullable Range zoomedY;
    private Range y = wholeX;

    Viewport(Runnable onChange) {
        this.onChange = onChange;
    }

    void follow(TimeWindow window) {
        shared = window;
        window.rangeProperty().subscribe(range -> {
            x = new Range(range.startSeconds(), range.endSeconds());
            onChange.run();
        });
    }

    void setWholeX(double from, double to) {
        var range = new Range(from, to > from ? to : from + 1);
        if (!range.equals(wholeX)) {
            wholeX = range;
            x = range;
            onChange.run();
        }
    }

    void fixY(double low, double high) {
        fixedY = new Range(low, high > low ? high : low + 1);
        onChange.run();
    }

    Range x() {
        return x;
    }

    /** Settles the range of y, which fits the values in view unless it has been fixed or zoomed. */
    Range y(Supplier<DoubleSummaryStatistics> values) {
        y = zoomedY != null ? zoomedY : fixedY != null ? fixedY : fitted(values.get());
        return y;
    }

    private static Range fitted(DoubleSummaryStatistics values) {
        double height = values.getMax() - values.getMin();
        if (values.getCount() == 0) {
            return new Range(-1, 1);
        }
        return height > 1e-9 * Math.max(1e-3, Math.abs(values.getMax()))
                ? new Range(values.getMin() - ROOM_BELOW * height, values.getMax() + ROOM_ABOVE * height)
                : new Range(values.getMin() - 1, values.getMax() + 1);
    }

    /** Moves by shares of the view. The height moves only once it has been zoomed. */
    void pan(double across, double up) {
        if (zoomedY != null) {
            zoomedY = moved(zoomedY, up);
        }
        showX(moved(x, across));
    }

    /** A factor below 1 zooms in, about a place that is given as a share of the width. */
    void zoomX(double factor, double share) {
        if (shared != null) {
            shared.zoom(factor, x.lowest() + share * x.width());
        } else if (factor * x.width() >= DEEPEST_ZOOM * wholeX.width()) {
            showX(scaled(x, factor, share));
        }
    }

    void zoomY(double factor, double share) {
        showY(scaled(zoomedY != null ? zoomedY : y, factor, share));
    }

    void showX(Range wanted) {
        if (shared != null) {
            shared.show(wanted.lowest(), wanted.highest());
        } else {
            double width = Math.min(wanted.width(), wholeX.width());
            double from = Math.max(wholeX.lowest(), Math.min(wholeX.highest() - width, wanted.lowest()));
            x = new Range(from, from + width);
        }
        onChange.run();
    }

    void showY(Range wanted) {
        if (wanted.width() > 1e-9 && wanted.width() < 1e12) {
            zoomedY = wanted;
        }
        onChange.run();
    }

    /** Undoes the zoom. A shared time axis stays where it is. */
    void reset() {
        zoomedY = null;
        x = shared == null ? wholeX : x;
        onChange.run();
    }

    private static Range moved(Range range, double share) {
        return new Range(range.lowest() + share * range.width(), range.highest() + share * range.width());
    }

    private static Range scaled(Range range, double factor, double share) {
        double from = range.lowest() + share * range.width() * (1 - factor);
        return new Range(from, from + factor * range.width());
    }
}
