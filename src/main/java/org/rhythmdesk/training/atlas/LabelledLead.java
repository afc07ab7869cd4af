package org.rhythmdesk.training.atlas;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.Set;
import org.rhythmdesk.dsp.MonitorBand;
import org.rhythmdesk.recording.Label;
import org.rhythmdesk.recording.Lead;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.simulation.RandomEpisodes;
import org.rhythmdesk.simulation.SimulatedEcg;

/** A lead with the labels of each of its sub-episodes: one, several of which any may be right, or none. */
record LabelledLead(Lead lead, List<Set<Label>> labels) {
    List<Span> spans() {
        return Span.subEpisodes(lead.durationSeconds());
    }

    boolean isAll(Label label) {
        return labels.stream().allMatch(Set.of(label)::equals);
    }

    /** A random minute, labelled by the rules of the five labels; a borderline sub-episode gets none. */
    static LabelledLead simulated(Random random) {
        SimulatedEcg ecg = RandomEpisodes.minute(random);
        Lead lead = ecg.recording("simulated", MonitorBand.RATE_HZ, 60).lead();
        List<Set<Label>> labels = new ArrayList<>();
        for (Span span : Span.subEpisodes(lead.durationSeconds())) {
            Set<Label> label = Set.of(Label.NORMAL);
            for (Label rhythm : List.of(Label.AF, Label.TACHYCARDIA)) {
                double seconds = ecg.stretches().stream()
                        .filter(stretch -> stretch.label() == rhythm)
                        .mapToDouble(stretch -> stretch.span().overlapSeconds(span))
                        .sum();
                label = withRun(label, rhythm, seconds);
            }
            for (SimulatedEcg.Stretch stretch : ecg.stretches()) {
                label = stretch.label() == Label.PAUSE ? withGap(label, span, stretch.span()) : label;
            }
            labels.add(label);
        }
        return new LabelledLead(lead, labels);
    }

    /** What a sub-episode's labels become once it holds so many seconds of another rhythm. */
    static Set<Label> withRun(Set<Label> labels, Label rhythm, double seconds) {
        return seconds >= 5 ? Set.of(rhythm) : seconds > 2 ? Set.of() : labels;
    }

    /** What a sub-episode's labels become once there is a gap without beats. */
    static Set<Label> withGap(Set<Label> labels, Span span, Span gap) {
        double inside = gap.overlapSeconds(span);
        return inside >= 3 ? Set.of(Label.PAUSE) : inside > 0.5 && gap.durationSeconds() >= 3 ? Set.of() : labels;
    }
}
