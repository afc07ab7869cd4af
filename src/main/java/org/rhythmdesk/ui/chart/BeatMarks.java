package org.rhythmdesk.ui.chart;

import java.util.function.Predicate;
import java.util.stream.Stream;
import javafx.scene.text.TextAlignment;
import org.rhythmdesk.recording.BeatType;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.recording.Span;

/**
 * A mark above each beat, and the RR intervals in milliseconds between them. A normal beat's mark is a triangle, hollow
 * where the detector was in doubt. Any other beat's is the letter of its type.
 *
 * @param isInterval whether the time between two beats is an RR interval, and not a loss of signal or fibrillation
 */
public record BeatMarks(Beats beats, Predicate<Span> isInterval) implements Layer {
    private static final double DOUBTFUL = 0.7;
    private static final double DIGIT_PIXELS = 6.6;

    @Override
    public void paint(Plot plot) {
        Pen pen = plot.pen();
        double[] seconds = beats.seconds();
        int from = beats.indexFrom(plot.left());
        int to = beats.indexFrom(plot.right());
        pen.setStroke(plot.color(Ink.BEAT));
        pen.setLineWidth(1);
        boolean typed = Stream.of(beats.types()).anyMatch(type -> type != BeatType.UNKNOWN);
        for (int i = from; i < to; i++) {
            double x = plot.x(seconds[i]);
            double[] xs = {x - 2.5, x + 2.5, x};
            double[] ys = {2.5, 2.5, 7.5};
            pen.setFill(plot.color(Ink.BEAT));
            if (typed && beats.types()[i] != BeatType.NORMAL) {
                plot.letter(beats.types()[i].letter(), x, 1, Ink.of(beats.types()[i]));
            } else if (beats.confidence()[i] < DOUBTFUL) {
                pen.strokePolygon(xs, ys);
            } else {
                pen.fillPolygon(xs, ys);
            }
        }
        double written = Double.NEGATIVE_INFINITY;
        for (int i = Math.max(1, from); i <= Math.min(to, seconds.length - 1); i++) {
            String text = Long.toString(Math.round(1000 * (seconds[i] - seconds[i - 1])));
            double half = text.length() * DIGIT_PIXELS / 2;
            double left = Math.max(0, plot.x(seconds[i - 1]));
            double right = Math.min(plot.width(), plot.x(seconds[i]));
            double centre = (left + right) / 2;
            boolean cut = i == from || i == to;
            boolean lettered =
                    typed && (beats.types()[i] != BeatType.NORMAL || beats.types()[i - 1] != BeatType.NORMAL);
            boolean fits = right - left >= 2 * half + (lettered ? 12 : 6);
            if ((fits || (!cut && centre - half > written + 6))
                    && isInterval.test(new Span(seconds[i - 1], seconds[i]))) {
                // In a fast rhythm the numbers go below the marks, as many as there is room for.
                plot.text(text, centre, fits ? 10 : 22, Ink.BEAT, TextAlignment.CENTER);
                written = fits ? written : centre + half;
            }
        }
    }
}
