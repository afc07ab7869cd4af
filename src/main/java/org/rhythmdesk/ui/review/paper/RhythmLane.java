package org.rhythmdesk.ui.review.paper;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import javafx.scene.text.TextAlignment;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.review.Episode;
import org.rhythmdesk.review.timeline.ReviewedSpan;
import org.rhythmdesk.ui.chart.Ink;
import org.rhythmdesk.ui.chart.Layer;
import org.rhythmdesk.ui.chart.Pen;
import org.rhythmdesk.ui.chart.Plot;

/**
 * The lane under a strip that names its rhythms. What the analysis suggests has an outline, dashed if it is unsure, and
 * what a person has confirmed is filled and ticked.
 *
 * @param selected the span that the keys act on, if it is here
 * @param dragged the stretch that the mouse is marking, if it is here
 */
public record RhythmLane(List<ReviewedSpan> spans, Optional<Span> selected, Optional<Span> dragged) implements Layer {
    static final double PIXELS = 16;

    public static RhythmLane of(Episode episode, Span row, Optional<Span> selected, Optional<Span> dragged) {
        return new RhythmLane(
                episode.timeline().touching(row),
                selected.filter(span -> span.overlapSeconds(row) > 0),
                dragged.filter(span -> span.overlapSeconds(row) > 0));
    }

    @Override
    public double lanePixels() {
        return PIXELS;
    }

    @Override
    public void paint(Plot plot) {
        spans.forEach(span -> paint(plot, span));
        plot.pen().setDash(0);
        plot.pen().setStroke(plot.color(Ink.ACCENT));
        plot.pen().setLineWidth(2);
        dragged.or(() -> selected)
                .ifPresent(span -> plot.pen()
                        .strokeRect(
                                from(plot, span) + 1,
                                2,
                                Math.max(2, to(plot, span) - from(plot, span) - 2),
                                PIXELS - 3));
    }

    private static void paint(Plot plot, ReviewedSpan span) {
        Pen pen = plot.pen();
        Ink ink = Ink.of(span);
        double from = from(plot, span.span());
        double width = Math.max(2, to(plot, span.span()) - from - 1);
        boolean confirmed = span.status() == ReviewedSpan.Status.CONFIRMED;
        boolean solid = confirmed && span.isNotable();
        pen.setFill(plot.color(ink, solid ? 1 : span.isNotable() && span.stands() ? 0.1 : 0.07));
        pen.fillRect(from, 1, width, PIXELS - 1);
        if (span.isNotable() && span.stands() && !confirmed) {
            pen.setStroke(plot.color(ink));
            pen.setLineWidth(1);
            pen.setDash(span.status() == ReviewedSpan.Status.SUGGESTED ? 0 : 3);
            pen.strokeRect(from + 0.5, 1.5, width - 1, PIXELS - 2);
        }
        String mark = confirmed ? "✓ " : "";
        String unseen = span.status() == ReviewedSpan.Status.UNREVIEWED ? ", unreviewed" : "";
        String brief = span.stands()
                ? span.abbreviation() + (span.isNotable() && !confirmed ? "?" : "")
                : "No " + ReviewedSpan.inSentence(span.abbreviation());
        Stream.of(mark + span.describe() + unseen, mark + span.name() + unseen, mark + brief, brief)
                .filter(words -> Plot.textWidth(words) + 8 <= width)
                .findFirst()
                .ifPresent(words -> plot.text(words, from + 5, 12, solid ? Ink.SURFACE : ink, TextAlignment.LEFT));
    }

    private static double from(Plot plot, Span span) {
        return Math.round(Math.max(0, plot.x(span.startSeconds())));
    }

    private static double to(Plot plot, Span span) {
        return Math.round(Math.min(plot.width(), plot.x(span.endSeconds())));
    }
}
