package org.rhythmdesk.training.atlas;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.rhythmdesk.analysis.Corrections;
import org.rhythmdesk.analysis.Signals;
import org.rhythmdesk.detect.BeatDetector;
import org.rhythmdesk.dsp.Range;
import org.rhythmdesk.recording.Label;
import org.rhythmdesk.recording.Lead;
import org.rhythmdesk.rhythm.Example;
import org.rhythmdesk.rhythm.features.FeatureSet;
import org.rhythmdesk.task.Batch;
import org.rhythmdesk.task.Progress;
import org.rhythmdesk.task.UserException;
import org.rhythmdesk.training.data.RecordSets;

/**
 * Examples from the training splits of the resting ECGs and of the leads of known quality. They bring other recorders,
 * the chest vector that is nearest to a monitor's, and kinds of artefact that the episodes lack.
 */
record MoreExamples(Path folder, BeatDetector detector, FeatureSet featureSet) {
    List<Example> read(Consumer<UserException> refused, Progress progress) throws UserException {
        List<Example> examples = new ArrayList<>();
        Batch.collect(RecordSets.training(folder).of("resting"), this::resting, refused, progress.stage(0, 0.6))
                .forEach(examples::addAll);
        Batch.collect(RecordSets.training(folder).of("quality"), this::quality, refused, progress.stage(0.6, 1))
                .forEach(examples::addAll);
        return examples;
    }

    /** Only a record's first lead is counted in the clusters, since its other leads show the same ten seconds. */
    private List<Example> resting(RecordSets.Entry row) throws UserException {
        String tags = String.join(" ", row.tags());
        Set<Label> labels = tags.contains("flutter")
                ? Set.of(Label.AF, Label.TACHYCARDIA)
                : List.of(tags.split(" ")).contains("af")
                        ? Set.of(Label.AF)
                        : tags.contains("sinus") ? Set.of(Label.NORMAL) : Set.of();
        List<Example> examples = new ArrayList<>();
        for (Lead lead : labels.isEmpty() ? List.<Lead>of() : row.leads()) {
            examples.add(new Example(features(lead), labels, row.patient(), labels.size() > 1 || !examples.isEmpty()));
        }
        return examples;
    }

    /** The rhythm of a good lead is unknown, so it teaches only that it is no noise. A flat lead teaches nothing. */
    private List<Example> quality(RecordSets.Entry row) throws UserException {
        List<String> tags = row.tags();
        List<Example> examples = new ArrayList<>();
        for (Lead lead : row.leads()) {
            boolean bad = tags.contains("bad-" + lead.name());
            if (Range.of(lead.millivolts()).width() > 0) {
                examples.add(new Example(
                        features(lead),
                        bad ? Set.of(Label.NOISE) : Set.of(Label.NORMAL, Label.AF),
                        row.patient(),
                        !bad));
            }
        }
        return examples;
    }

    private float[] features(Lead lead) throws UserException {
        return Signals.measure(lead, Corrections.NONE, detector, featureSet)
                .features()
                .get(0);
    }
}
