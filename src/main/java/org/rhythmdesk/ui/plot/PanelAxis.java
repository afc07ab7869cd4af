package org.rhythmdesk.ui.plot;

import io.fair_acc.chartfx.axes.spi.DefaultNumericAxis;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.stream.DoubleStream;
import javafx.util.StringConverter;

/** An axis with few, plain numbers, or with a name for each lane. */
final class PanelAxis extends DefaultNumericAxis {
    private static final double PIXELS_PER_X_TICK = 55;
    private static final double PIXELS_PER_Y_TICK = 19;

    private double gutter;
    private double leastUnit;
    private double greatestUnit = Double.POSITIVE_INFINITY;

    PanelAxis() {
        super("", 0, 1, 0.1);
        setUnit(null);
        setAutoRanging(false);
        // Its canvas reaches over the neighbouring panels, whose clicks it would take.
        setMouseTransparent(true);
        label(value -> Readout.number(value, 8));
    }

    /** Gives a vertical axis a fixed width, which keeps the time axes of stacked panels in line. */
    void setGutter(double pixels) {
        gutter = pixels;
        requestAxisLayout();
    }

    /** Writes a name in place of each whole number: the first at 0, the next at -1, and so on down. */
    void nameLanes(List<String> names) {
        greatestUnit = 1;
        labelWholeNumbers(value -> value <= 0 && -value < names.size() ? names.get((int) -value) : "");
    }

    void labelWholeNumbers(DoubleFunction<String> words) {
        leastUnit = 1;
        label(value -> words.apply(Math.rint(value)));
    }

    private void label(DoubleFunction<String> words) {
        setTickLabelFormatter(new StringConverter<>() {
            @Override
            public String toString(Number value) {
                return words.apply(value.doubleValue());
            }

            @Override
            public Number fromString(String text) {
                return Double.valueOf(text);
            }
        });
        invalidateRange();
    }

    @Override
    public double computePreferredTickUnit(double length) {

        double rough = (getMax() - getMin())
                / Math.max(
                        2.2,
                        Math.min(
                                12,
                                Double.isNaN(length)
                                        ? 0
                                        : length / (getSide().isVertical() ? PIXELS_PER_Y_TICK : PIXELS_PER_X_TICK)));
        double power = Math.pow(10, Math.floor(Math.log10(rough > 0 ? rough : 1)));
        double unit = power
                * DoubleStream.of(1, 2, 5)
                        .filter(factor -> factor * power >= rough)
                        .findFirst()
                        .orElse(10);
        // A scale needs at least two numbers.
        double ticked = Math.floor(getMax() / unit) > Math.ceil(getMin() / unit) ? unit : unit / 2;
        return Math.min(greatestUnit, Math.max(leastUnit, ticked));
    }

    /** An axis that is not seen keeps its scale and its width, but takes no height. */
    void setSeen(boolean seen) {
        setOpacity(seen ? 1 : 0);
        requestAxisLayout();
    }

    @Override
    protected double computePrefHeight(double width) {
        double needed = super.computePrefHeight(width);
        return getOpacity() == 0 && getSide().isHorizontal() ? 0 : needed;
    }

    @Override
    protected double computePrefWidth(double height) {
        // Measuring also sets the axis's scale and places its labels. ChartFX's guess of the height leaves out the
        // header, and would stretch the scale.
        double needed = super.computePrefWidth(height > 0 && getHeight() > 0 ? getHeight() : height);
        return getSide().isVertical() ? gutter : needed;
    }
}
