package org.rhythmdesk.evaluation.annotation;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.rhythmdesk.recording.Label;
import org.rhythmdesk.rhythm.atlas.Pool;
import org.rhythmdesk.task.Progress;

class AnnotationExperimentTest {
    /** Episodes of five well-separated kinds, of which the last is rare. */
    private static AnnotationExperiment experiment() {
        Random random = new Random(1);
        List<Pool.Member> members = new ArrayList<>();
        List<Label> labels = new ArrayList<>();
        for (int i = 0; i < 900; i++) {
            int episode = i / 6;
            int kind = episode < 6 ? 4 : episode % 4;
            float[] features = new float[20];
            for (int f = 0; f < features.length; f++) {
                features[f] = (float) random.nextGaussian() + (f % 5 == kind ? 4 : 0);
            }
            members.add(new Pool.Member(features, "e" + episode, i % 6));
            labels.add(Label.values()[kind]);
        }
        return new AnnotationExperiment(new ScorablePool(members, labels));
    }

    @Test
    void aFewStripsLabelThePoolAndFindTheRareKind() {
        List<AnnotationExperiment.Step> steps = experiment().fromNothing(50, true, 1, Progress.NONE);
        assertThat(steps).extracting(AnnotationExperiment.Step::shown).containsExactly(20, 40, 50);
        assertThat(steps.get(2).labels().accuracy()).isGreaterThan(0.96);
        assertThat(steps.get(2).labels().sensitivity(Label.NOISE)).isGreaterThan(0.8);
    }

    @Test
    void corruptedLabelsHeadTheDisagreementQueue() {
        assertThat(experiment().corruptedAtTheTop(1, Progress.NONE)).isGreaterThan(0.9);
    }
}
