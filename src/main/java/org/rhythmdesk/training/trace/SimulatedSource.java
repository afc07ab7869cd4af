package org.rhythmdesk.training.trace;

import java.nio.file.Path;
import java.util.stream.IntStream;
import org.rhythmdesk.detect.trace.TraceOutput;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.recording.Label;
import org.rhythmdesk.simulation.RandomEpisodes;
import org.rhythmdesk.simulation.SimulatedEcg;
import org.rhythmdesk.training.run.Learner;

/** Wholly simulated minutes, which need no files. */
record SimulatedSource(int minutes) implements DataSource {
    @Override
    public String name() {
        return minutes + " simulated minutes";
    }

    @Override
    public void read(Path data, Shelf shelf) {
        for (int minute = 0; minute < minutes; minute++) {
            SimulatedEcg ecg = RandomEpisodes.minute(Learner.random(-1, minute));
            LabelledTrace trace = LabelledTrace.of(
                    ecg.recording("simulated", LabelledTrace.RATE_HZ, 60).lead());
            Beats beats = ecg.typedBeats(60);
            IntStream.range(0, beats.count())
                    .forEach(i -> trace.beats.add(new LabelledTrace.Beat(beats.seconds()[i], beats.types()[i])));
            trace.set(
                    trace.whole(),
                    LabelledTrace.NO,
                    TraceOutput.QRS,
                    TraceOutput.LOST,
                    TraceOutput.VENTRICULAR_FIBRILLATION);
            ReferenceLabels.setSinus(trace, trace.whole());
            for (SimulatedEcg.Stretch stretch : ecg.stretches()) {
                if (stretch.label() == Label.AF) {
                    ReferenceLabels.setAtrialFibrillation(trace, stretch.span());
                } else if (stretch.label() == Label.PAUSE) {
                    trace.set(stretch.span(), LabelledTrace.UNKNOWN, ReferenceLabels.RHYTHMS);
                } else if (stretch.label() == Label.TACHYCARDIA
                        && beats.within(stretch.span()).count() < stretch.span().durationSeconds()) {
                    trace.set(stretch.span(), LabelledTrace.UNKNOWN, TraceOutput.values());
                }
            }
            shelf.add(Group.SIMULATED, "simulated-" + minute, trace);
        }
    }
}
