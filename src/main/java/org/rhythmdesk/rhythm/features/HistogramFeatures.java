package org.rhythmdesk.rhythm.features;

import java.util.List;
import java.util.stream.IntStream;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.rhythm.measure.LorenzPlot;
import org.rhythmdesk.rhythm.measure.MeasuredLead;
import org.rhythmdesk.rhythm.measure.Measurement;

/** The published features: the counts in the 25 bins of a sub-episode's Lorenz plot. */
final class HistogramFeatures implements FeatureSet {
    @Override
    public String id() {
        return "paper";
    }

    @Override
    public List<Feature> features() {
        return IntStream.range(0, LorenzPlot.BINS * LorenzPlot.BINS)
                .mapToObj(bin -> new Feature("bin" + bin, Measurement.IRREGULARITY))
                .toList();
    }

    @Override
    public List<float[]> of(MeasuredLead measured) {
        return Span.subEpisodes(measured.lead().durationSeconds()).stream()
                .map(span -> LorenzPlot.of(measured.beats().within(span)).histogram())
                .toList();
    }
}
