package org.rhythmdesk.evaluation.annotation;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.rhythmdesk.analysis.Corrections;
import org.rhythmdesk.analysis.Detectors;
import org.rhythmdesk.analysis.signals.Signals;
import org.rhythmdesk.detect.BeatDetector;
import org.rhythmdesk.io.LabelTables;
import org.rhythmdesk.io.Listing;
import org.rhythmdesk.io.Recordings;
import org.rhythmdesk.recording.Kind;
import org.rhythmdesk.recording.Label;
import org.rhythmdesk.recording.Recording;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.rhythm.Atlas;
import org.rhythmdesk.rhythm.atlas.Pool;
import org.rhythmdesk.rhythm.features.FeatureSet;
import org.rhythmdesk.task.Batch;
import org.rhythmdesk.task.Progress;
import org.rhythmdesk.task.UserException;

/** The sub-episodes of a folder that have a reference label, with their computed features and nothing learned from labels. */
public record ScorablePool(List<Pool.Member> members, List<Label> references) {
    private record Scorable(Pool.Member member, Label reference) {}

    public static ScorablePool read(Path folder, Consumer<UserException> refused, Progress progress)
            throws UserException {
        LabelTables tables = LabelTables.beside(folder);
        BeatDetector detector = Detectors.named(Atlas.named("default").detector(), Kind.ICM);
        List<Scorable> all = Batch.collect(
                        Listing.of(List.of(folder)).recordings(),
                        file -> scorable(Recordings.read(file), tables, detector),
                        refused,
                        progress)
                .stream()
                .flatMap(List::stream)
                .toList();
        if (all.stream().map(Scorable::reference).distinct().count() < 2) {
            throw new UserException(
                    folder, "the experiment needs sub-episodes of at least two labels, in sub-episodes.csv");
        }
        return new ScorablePool(
                all.stream().map(Scorable::member).toList(),
                all.stream().map(Scorable::reference).toList());
    }

    private static List<Scorable> scorable(Recording recording, LabelTables tables, BeatDetector detector)
            throws UserException {
        if (!tables.hasSubEpisodeLabels(recording.name())) {
            return List.of();
        }
        List<Span> spans = Span.subEpisodes(recording.lead().durationSeconds());
        List<float[]> features = Signals.measure(recording.lead(), Corrections.NONE, detector, FeatureSet.RHYTHM)
                .features();
        List<Scorable> found = new ArrayList<>();
        for (int i = 0; i < spans.size(); i++) {
            Label label = tables.label(recording.name(), spans.get(i));
            if (label != null) {
                found.add(new Scorable(new Pool.Member(features.get(i), recording.name(), i), label));
            }
        }
        return found;
    }
}
