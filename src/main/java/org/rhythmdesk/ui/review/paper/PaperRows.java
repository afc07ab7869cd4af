package org.rhythmdesk.ui.review.paper;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import javafx.scene.Node;
import javafx.scene.layout.Region;
import org.rhythmdesk.recording.Lead;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.report.Gains;
import org.rhythmdesk.review.Episode;
import org.rhythmdesk.ui.chart.EcgPaper;
import org.rhythmdesk.ui.chart.Ink;
import org.rhythmdesk.ui.chart.Layer;
import org.rhythmdesk.ui.chart.Trace;
import org.rhythmdesk.ui.shell.Widgets;

/** A stretch of an episode on several rows of paper at one gain, to look at rather than to decide on. */
public final class PaperRows extends Region {
    private static final double GAP = 2;

    private final Episode episode;
    private final Span span;
    private final double rowSeconds;
    private final boolean withBeats;
    private final List<EcgPaper> papers;
    private final javafx.scene.control.Label scale = Widgets.rigid(Widgets.text("", "muted", "fine"));
    private double drawnArea;

    public PaperRows(Episode episode, Span span, double rowSeconds, int rows, boolean withBeats) {
        this.episode = episode;
        this.span = span;
        this.rowSeconds = rowSeconds;
        this.withBeats = withBeats;
        papers = Stream.generate(EcgPaper::new).limit(rows).toList();
        getChildren().addAll(papers);
        setMinSize(0, 0);
        setPrefSize(300, 50.0 * rows);
        setAccessibleText("ECG of " + episode.summary().name());
    }

    /** States the speed and gain, for the caller to place where it covers no trace. */
    public Node scale() {
        return scale;
    }

    @Override
    protected void layoutChildren() {
        if (getWidth() * getHeight() == drawnArea) {
            return;
        }
        drawnArea = getWidth() * getHeight();
        Lead lead = episode.recording().lead();
        Trace trace = Trace.of(lead, Ink.TRACE).withLineWidth(withBeats ? 1.2 : 1);
        double height = Math.floor((getHeight() + GAP) / papers.size() - GAP);
        double gain = EcgPaper.fittingGain(
                Gains.beatHeight(episode, List.of(span)),
                EcgPaper.roomMm(getWidth(), height - RhythmLane.PIXELS, rowSeconds, EcgPaper.STANDARD_SPEED),
                lead.calibrated(),
                episode.recording().kind());
        scale.setText(EcgPaper.caption(EcgPaper.STANDARD_SPEED, gain, lead.calibrated(), false));
        for (int i = 0; i < papers.size(); i++) {
            double start = span.startSeconds() + i * rowSeconds;
            papers.get(i).resizeRelocate(0, i * (height + GAP), getWidth(), height);
            if (start < span.endSeconds()) {
                Span row = new Span(start, Math.min(span.endSeconds(), start + rowSeconds));
                List<Layer> layers = Overlays.marks(episode, row, false, withBeats);
                layers.add(RhythmLane.of(episode, row, Optional.empty(), Optional.empty()));
                papers.get(i)
                        .show(new EcgPaper.Sheet(
                                trace,
                                lead.calibrated(),
                                row,
                                rowSeconds,
                                EcgPaper.STANDARD_SPEED,
                                gain,
                                false,
                                false,
                                layers));
            }
        }
    }
}
