package org.rhythmdesk.ui.plot;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.IntToDoubleFunction;
import org.rhythmdesk.report.Series;
import org.rhythmdesk.ui.chart.Plot;

/** Puts into words the numbers at a place on a panel, or between two places. It reads the full series, not what is drawn. */
record Readout(Drawing drawing, List<PlottedDataSet> visible) {
    private static final int X_DIGITS = 7;
    private static final int VALUE_DIGITS = 4;
    private static final double PICK_PIXELS = 12;

    /** The x of the pointer and each signal's value there, each line's nearest point, and any dot that the pointer is near. */
    String at(Plot scales, double pointerX, double pointerY) {
        double x = scales.valueAtX(pointerX);
        double pixel = Math.pow(10, Math.floor(Math.log10((scales.right() - scales.left()) / scales.width())));
        List<String> words = new ArrayList<>(List.of(withUnit(Math.round(x / pixel) * pixel)));
        forEachSeries((part, points) -> {
            Series series = points.series();
            int index = points.isSampled() || part.form == Plotted.Form.LINE
                    ? points.nearest(x)
                    : picked(part, points, scales, pointerX, pointerY);
            if (index >= 0) {
                words.add(label(part)
                        + (part.painter == null ? "" : "confidence ")
                        + number(series.value().applyAsDouble(index), VALUE_DIGITS)
                        + (points.isSampled()
                                ? ""
                                : " at " + withUnit(series.x().applyAsDouble(index))));
            }
        });
        return String.join(" · ", words);
    }

    private static int picked(Plotted part, Points points, Plot scales, double pointerX, double pointerY) {
        Series series = points.series();
        double reach =
                Math.max(PICK_PIXELS, part.form == Plotted.Form.BARS ? (scales.x(part.size) - scales.x(0)) / 2 : 0);
        return points.within(scales.valueAtX(pointerX - reach), scales.valueAtX(pointerX + reach))
                .filter(i -> !Double.isNaN(series.value().applyAsDouble(i)))
                .boxed()
                .min(Comparator.comparingDouble(i -> Math.hypot(
                        scales.x(series.x().applyAsDouble(i)) - pointerX,
                        part.painter == null ? scales.y(series.value().applyAsDouble(i)) - pointerY : 0)))
                .orElse(-1);
    }

    /** The distance between two values of x, and each series' statistics between them. */
    String between(double from, double to) {
        List<String> lines = new ArrayList<>();
        lines.add("A to B: " + withUnit(Double.parseDouble(number(to - from, VALUE_DIGITS)))
                + (drawing.unit().equals("s") && to > from ? " (" + number(60 / (to - from), 3) + " a minute)" : ""));
        forEachSeries((part, points) -> {
            IntToDoubleFunction value = points.series().value();
            DoubleSummaryStatistics inside = points.within(from, to)
                    .mapToDouble(value)
                    .filter(Double::isFinite)
                    .summaryStatistics();
            if (part.painter != null) {
                lines.add(label(part) + inside.getCount());
            } else if (inside.getCount() > 0) {
                double power = points.within(from, to)
                        .mapToDouble(value)
                        .filter(Double::isFinite)
                        .map(each -> each * each)
                        .sum();
                lines.add(label(part)
                        + "min " + number(inside.getMin(), VALUE_DIGITS)
                        + ", max " + number(inside.getMax(), VALUE_DIGITS)
                        + ", mean " + number(inside.getAverage(), VALUE_DIGITS)
                        + ", RMS " + number(Math.sqrt(power / inside.getCount()), VALUE_DIGITS));
            }
        });
        return String.join(" · ", lines);
    }

    private void forEachSeries(BiConsumer<Plotted, Points> action) {
        visible.forEach(set -> set.plotted().numbers().ifPresent(points -> action.accept(set.plotted(), points)));
    }

    private static String label(Plotted part) {
        return part.name.isEmpty() ? "" : part.name + ": ";
    }

    private String withUnit(double x) {
        return (number(x, X_DIGITS) + " " + drawing.unit()).strip();
    }

    /** A number to so many significant digits, without an exponent; a dash if it is missing. */
    static String number(double value, int digits) {
        return Double.isFinite(value)
                ? new BigDecimal(Math.abs(value) < 1e-12 ? 0 : value, new MathContext(digits))
                        .stripTrailingZeros()
                        .toPlainString()
                : "–";
    }
}
