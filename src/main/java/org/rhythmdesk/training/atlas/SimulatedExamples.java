package org.rhythmdesk.training.atlas;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import org.rhythmdesk.analysis.Corrections;
import org.rhythmdesk.analysis.Detectors;
import org.rhythmdesk.analysis.signals.Signals;
import org.rhythmdesk.detect.BeatDetector;
import org.rhythmdesk.recording.Kind;
import org.rhythmdesk.recording.Label;
import org.rhythmdesk.recording.Lead;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.rhythm.Atlas;
import org.rhythmdesk.rhythm.features.FeatureSet;
import org.rhythmdesk.rhythm.projection.Example;
import org.rhythmdesk.simulation.RandomEpisodes;
import org.rhythmdesk.task.Progress;
import org.rhythmdesk.task.UserException;

/** Simulated sub-episodes of every label, so that an atlas trained on few real ones can still suggest the rare rhythms. */
public final class SimulatedExamples {
    private static final int MINUTES = 96;
    private static final int NOISY_EVERY = 8;

    private SimulatedExamples() {}

    /** With the features and the detector of an atlas. */
    public static List<Example> suiting(Atlas atlas, Progress progress) throws UserException {
        FeatureSet featureSet = FeatureSet.withId(atlas.featureSetId()).orElseThrow();
        BeatDetector detector = Detectors.named(atlas.detector(), Kind.ICM);
        List<Example> examples = new ArrayList<>();
        for (int minute = 0; minute < MINUTES; minute++) {
            progress.report((double) minute / MINUTES, "Simulating rare rhythms");
            Random random = new Random(new SplittableRandom(minute).nextLong());
            LabelledLead simulated = minute % NOISY_EVERY == 0 ? drowned(random) : LabelledLead.simulated(random);
            List<float[]> features = Signals.measure(simulated.lead(), Corrections.NONE, detector, featureSet)
                    .features();
            for (int i = 0; i < features.size(); i++) {
                if (!simulated.labels().get(i).isEmpty()) {
                    examples.add(new Example(features.get(i), simulated.labels().get(i), "simulated " + minute, true));
                }
            }
        }
        return examples;
    }

    private static LabelledLead drowned(Random random) {
        Lead lead = RandomEpisodes.minute(random)
                .noise(new Span(0, 60), random.nextDouble(0.35, 0.9))
                .recording("simulated", 128, 60)
                .lead();
        return new LabelledLead(lead, Collections.nCopies(6, Set.of(Label.NOISE)));
    }
}
