package org.rhythmdesk.rhythm.features;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.recording.Lead;
import org.rhythmdesk.recording.NoiseSpan;

/** A way to describe sub-episodes by numbers. An atlas names the one that it was trained with. */
public interface FeatureSet {
    /** The paper's 5×5 histogram of the Lorenz plot. */
    FeatureSet PAPER = new HistogramFeatures();

    /** Rate, gaps, irregularity, P and QRS likeness and signal quality, in the sub-episode and around it. */
    FeatureSet RHYTHM = new RhythmFeatures();

    static Optional<FeatureSet> withId(String id) {
        return Stream.of(PAPER, RHYTHM).filter(set -> set.id().equals(id)).findFirst();
    }

    /** Changes whenever a feature's meaning does, since stored atlases depend on it. */
    String id();

    List<String> names();

    /** One row for each of the lead's {@link Span#subEpisodes sub-episodes}. */
    List<float[]> of(Lead lead, Beats beats, List<NoiseSpan> noise);
}
