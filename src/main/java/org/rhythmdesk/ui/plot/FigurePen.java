package org.rhythmdesk.ui.plot;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import javafx.scene.paint.Color;
import javafx.scene.text.Text;
import javafx.scene.text.TextAlignment;
import org.rhythmdesk.report.PdfFigure;
import org.rhythmdesk.ui.chart.Palette;
import org.rhythmdesk.ui.chart.Pen;
import org.rhythmdesk.ui.chart.Plot;

/** Keeps what is drawn as the shapes and text of a figure. */
final class FigurePen implements Pen {
    private static final int OVAL_CORNERS = 24;

    private final List<PdfFigure.Mark> marks = new ArrayList<>();
    private final List<DoubleStream.Builder> paths = new ArrayList<>();
    private final Deque<State> saved = new ArrayDeque<>();
    private final PdfFigure.Box whole;
    private State state;

    private static final class State {
        double x;
        double y;
        double lineWidth = 1;
        double dash;
        Color fill = Color.TRANSPARENT;
        Color stroke = Color.TRANSPARENT;
        PdfFigure.Box clip;

        State(PdfFigure.Box clip) {
            this.clip = clip;
        }

        State copy() {
            State copy = new State(clip);
            copy.x = x;
            copy.y = y;
            copy.lineWidth = lineWidth;
            copy.dash = dash;
            copy.fill = fill;
            copy.stroke = stroke;
            return copy;
        }
    }

    FigurePen(double width, double height) {
        whole = new PdfFigure.Box(0, 0, width, height);
        state = new State(whole);
    }

    PdfFigure figure() {
        return new PdfFigure(whole.width(), whole.height(), List.copyOf(marks));
    }

    /** The text of a label or a table's cell, with its top left at the origin. */
    void write(Text text) {
        if (text.getFill() instanceof Color color) {
            marks.add(new PdfFigure.Caption(
                    text.getText(),
                    state.x,
                    state.y + text.getBaselineOffset(),
                    text.getFont().getSize(),
                    0,
                    text.getWrappingWidth(),
                    Palette.argb(color),
                    state.clip));
        }
    }

    @Override
    public void save() {
        saved.push(state.copy());
    }

    @Override
    public void restore() {
        state = saved.pop();
    }

    @Override
    public void translate(double x, double y) {
        state.x += x;
        state.y += y;
    }

    @Override
    public void clip(double width, double height) {
        state.clip = new PdfFigure.Box(state.x, state.y, width, height);
    }

    @Override
    public void setFill(Color color) {
        state.fill = color;
    }

    @Override
    public void setStroke(Color color) {
        state.stroke = color;
    }

    @Override
    public void setLineWidth(double width) {
        state.lineWidth = width;
    }

    @Override
    public void setDash(double length) {
        state.dash = length;
    }

    @Override
    public void fillRect(double x, double y, double width, double height) {
        fillPolygon(new double[] {x, x + width, x + width, x}, new double[] {y, y, y + height, y + height});
    }

    @Override
    public void fillOval(double x, double y, double width, double height) {
        fillPolygon(oval(x, width, Math::cos), oval(y, height, Math::sin));
    }

    @Override
    public void strokeOval(double x, double y, double width, double height) {
        strokePolygon(oval(x, width, Math::cos), oval(y, height, Math::sin));
    }

    @Override
    public void fillPolygon(double[] xs, double[] ys) {
        beginPath();
        IntStream.range(0, xs.length).forEach(i -> lineTo(xs[i], ys[i]));
        finishPath(0, state.fill);
    }

    @Override
    public void fillText(String text, double x, double y, TextAlignment alignment) {
        double anchor = switch (alignment) {
            case LEFT, JUSTIFY -> 0;
            case CENTER -> 0.5;
            case RIGHT -> 1;
        };
        marks.add(new PdfFigure.Caption(
                text, state.x + x, state.y + y, Plot.FONT.getSize(), anchor, 0, Palette.argb(state.fill), state.clip));
    }

    @Override
    public void beginPath() {
        paths.clear();
    }

    @Override
    public void moveTo(double x, double y) {
        paths.add(DoubleStream.builder());
        lineTo(x, y);
    }

    @Override
    public void lineTo(double x, double y) {
        if (paths.isEmpty()) {
            paths.add(DoubleStream.builder());
        }
        // A canvas passes over such a point, and a PDF cannot hold it.
        if (Float.isFinite((float) x) && Float.isFinite((float) y)) {
            paths.get(paths.size() - 1).add(state.x + x).add(state.y + y);
        }
    }

    @Override
    public void stroke() {
        finishPath(state.lineWidth, state.stroke);
    }

    private void finishPath(double lineWidth, Color color) {
        List<double[]> drawn = paths.stream()
                .map(path -> path.build().toArray())
                .filter(path -> path.length > 2)
                .toList();
        paths.clear();
        if (!drawn.isEmpty()) {
            marks.add(new PdfFigure.Shape(drawn, lineWidth, state.dash, Palette.argb(color), state.clip));
        }
    }

    private static double[] oval(double from, double size, DoubleUnaryOperator wave) {
        return IntStream.range(0, OVAL_CORNERS)
                .mapToDouble(i -> from + size * (1 + wave.applyAsDouble(2 * Math.PI * i / OVAL_CORNERS)) / 2)
                .toArray();
    }
}
