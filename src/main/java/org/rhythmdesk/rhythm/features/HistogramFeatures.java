package org.rhythmdesk.rhythm.features;

import java.util.List;
import java.util.stream.IntStream;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.recording.Lead;
import org.rhythmdesk.recording.NoiseSpan;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.rhythm.LorenzPlot;

/** The published features: the counts in the 25 bins of a sub-episode's Lorenz plot. */
final class HistogramFeatures implements FeatureSet {
    @Override
    public String id() {
        return "paper";
    }

    @Override
    public List<String> names() {
        return IntStream.range(0, LorenzPlot.BINS * LorenzPlot.BINS)
                .mapToObj(bin -> "bin" + bin)
                .toList();
    }

    @Override
    public List<float[]> of(Lead lead, Beats beats, List<NoiseSpan> noise) {
        return Span.subEpisodes(lead.durationSeconds()).stream()
                .map(span -> LorenzPlot.of(beats.within(span)).histogram())
                .toList();
    }
}
