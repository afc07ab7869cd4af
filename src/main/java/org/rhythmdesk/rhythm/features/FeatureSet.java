package org.rhythmdesk.rhythm.features;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.rhythm.measure.MeasuredLead;
import org.rhythmdesk.rhythm.measure.Measurement;

/** A way to describe sub-episodes by numbers. An atlas names the one that it was trained with. */
public interface FeatureSet {
    /** The paper's 5×5 histogram of the Lorenz plot. */
    FeatureSet PAPER = new HistogramFeatures();

    /** Rate, gaps, irregularity, beat types, P waves and quality, in the sub-episode and around it. */
    FeatureSet RHYTHM = new RhythmFeatures();

    /** The first release's features, for the atlases that were trained with it. */
    FeatureSet FIRST_RHYTHM = new FirstRhythmFeatures();

    /** One feature's name, and what it is a measurement of. */
    record Feature(String name, Measurement measurement) {}

    static Optional<FeatureSet> withId(String id) {
        return Stream.of(PAPER, RHYTHM, FIRST_RHYTHM)
                .filter(set -> set.id().equals(id))
                .findFirst();
    }

    /** Returns the name that atlases store. It changes whenever a feature's meaning does. */
    String id();

    /** Returns the features in the order of a row. */
    List<Feature> features();

    default List<String> names() {
        return features().stream().map(Feature::name).toList();
    }

    /** Returns one row for each of the lead's {@link Span#subEpisodes sub-episodes}. */
    List<float[]> of(MeasuredLead measured);
}
