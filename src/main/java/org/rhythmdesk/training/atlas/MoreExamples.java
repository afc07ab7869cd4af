package org.rhythmdesk.training.atlas;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.rhythmdesk.analysis.Corrections;
import org.rhythmdesk.analysis.signals.Signals;
import org.rhythmdesk.detect.BeatDetector;
import org.rhythmdesk.dsp.Range;
import org.rhythmdesk.io.wfdb.AnnotationFile;
import org.rhythmdesk.recording.Label;
import org.rhythmdesk.recording.Lead;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.rhythm.features.FeatureSet;
import org.rhythmdesk.rhythm.projection.Example;
import org.rhythmdesk.task.Batch;
import org.rhythmdesk.task.Progress;
import org.rhythmdesk.task.UserException;
import org.rhythmdesk.training.data.RecordSets;

/**
 * Examples from the training splits of the sets in {@code more}. They bring other recorders, the chest vector that is nearest
 * to a monitor's, irregular rhythms that are not AF, a monitor's pauses, and kinds of artefact that the episodes lack.
 */
record MoreExamples(Path folder, BeatDetector detector, FeatureSet featureSet) {
    /** One lead, whose sub-episodes are counted in the clusters or only teach the projection. */
    private record Taught(LabelledLead labelled, boolean counted) {}

    private interface Labelling {
        List<Taught> of(RecordSets.Entry entry) throws UserException;
    }

    List<Example> read(Consumer<UserException> refused, Progress progress) throws UserException {
        Map<String, Labelling> sets = new TreeMap<>(Map.of(
                "resting",
                MoreExamples::resting,
                "ptbxl",
                MoreExamples::resting,
                "quality",
                MoreExamples::quality,
                "handheld",
                MoreExamples::handheld,
                "monitor",
                MoreExamples::monitor));
        sets.keySet().removeIf(set -> !Files.isDirectory(folder.resolve(set)));
        if (sets.isEmpty()) {
            throw new UserException(folder, "it holds none of the sets resting, ptbxl, quality, handheld and monitor");
        }
        List<Example> examples = new ArrayList<>();
        int done = 0;
        for (Map.Entry<String, Labelling> set : sets.entrySet()) {
            Batch.collect(
                            RecordSets.training(folder).of(set.getKey()),
                            entry -> examples(entry, set.getValue()),
                            refused,
                            progress.stage((double) done / sets.size(), (double) ++done / sets.size()))
                    .forEach(examples::addAll);
        }
        return examples;
    }

    private List<Example> examples(RecordSets.Entry entry, Labelling labelling) throws UserException {
        List<Example> examples = new ArrayList<>();
        for (Taught taught : labelling.of(entry)) {
            List<float[]> features = Signals.measure(taught.labelled.lead(), Corrections.NONE, detector, featureSet)
                    .features();
            for (int i = 0; i < features.size(); i++) {
                if (!taught.labelled.labels().get(i).isEmpty()) {
                    examples.add(new Example(
                            features.get(i), taught.labelled.labels().get(i), entry.patient(), !taught.counted));
                }
            }
        }
        return examples;
    }

    private static Taught throughout(Lead lead, Set<Label> labels, boolean counted) {
        return new Taught(
                new LabelledLead(
                        lead,
                        Collections.nCopies(
                                Span.subEpisodes(lead.durationSeconds()).size(), labels)),
                counted);
    }

    /** Only a record's first lead is counted in the clusters, since its other leads show the same ten seconds. */
    private static List<Taught> resting(RecordSets.Entry entry) throws UserException {
        Set<Label> labels = entry.hasAny("flutter")
                ? Set.of(Label.AF, Label.TACHYCARDIA)
                : entry.hasAny("af")
                        ? Set.of(Label.AF)
                        : entry.hasAny("sinus", "sinus-arrhythmia") ? Set.of(Label.NORMAL) : Set.of();
        List<Lead> leads = labels.isEmpty() ? List.of() : entry.leads();
        return IntStream.range(0, labels.contains(Label.NORMAL) ? Math.min(1, leads.size()) : leads.size())
                .mapToObj(i -> throughout(leads.get(i), labels, labels.size() == 1 && i == 0))
                .toList();
    }

    /** The rhythm of a good lead is unknown, so it teaches only that it is no noise. A flat lead teaches nothing. */
    private static List<Taught> quality(RecordSets.Entry entry) throws UserException {
        return entry.leads().stream()
                .filter(lead -> Range.of(lead.millivolts()).width() > 0)
                .filter(lead ->
                        entry.hasAny("bad-" + lead.name()) || lead.name().equals("II"))
                .map(lead -> entry.hasAny("bad-" + lead.name())
                        ? throughout(lead, Set.of(Label.NOISE), true)
                        : throughout(lead, Set.of(Label.NORMAL, Label.AF), false))
                .toList();
    }

    /** A rhythm that is neither normal nor AF there has the label normal here, unless it is fast or holds a pause. */
    private static List<Taught> handheld(RecordSets.Entry entry) throws UserException {
        return List.of(throughout(
                entry.leads().get(0),
                entry.hasAny("normal") ? Set.of(Label.NORMAL) : Set.of(Label.NORMAL, Label.TACHYCARDIA, Label.PAUSE),
                true));
    }

    /** Only the pauses and the small beats are labelled, since the rhythm of the rest is unknown. */
    private static List<Taught> monitor(RecordSets.Entry entry) throws UserException {
        if (!entry.hasAny("pause") || entry.hasAny("lost-contact")) {
            return List.of();
        }
        Lead lead = entry.leads().get(0);
        double[] at = AnnotationFile.beatsOf(AnnotationFile.read(entry.beside(".atr"), lead.rateHz()))
                .seconds();
        List<Set<Label>> labels = new ArrayList<>();
        for (Span span : Span.subEpisodes(lead.durationSeconds())) {
            Set<Label> own = entry.hasAny("false") ? Set.of(Label.NORMAL, Label.AF, Label.TACHYCARDIA) : Set.of();
            for (int i = 1; i < at.length; i++) {
                own = LabelledLead.withGap(own, span, new Span(at[i - 1], at[i]));
            }
            labels.add(own);
        }
        return List.of(new Taught(new LabelledLead(lead, labels), entry.hasAny("true")));
    }
}
