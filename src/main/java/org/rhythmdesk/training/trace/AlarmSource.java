package org.rhythmdesk.training.trace;

import java.nio.file.Path;
import java.util.List;
import org.rhythmdesk.detect.trace.TraceOutput;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.task.UserException;
import org.rhythmdesk.training.data.RecordSets;

/** The sets {@code alerts} and {@code runs}: ventricular fibrillation, and true and false alarms for ventricular runs. */
final class AlarmSource implements DataSource {
    private static final double FIBRILLATION_ONSET_SECONDS = 40.5;
    private static final Span HOLDS_THE_RUN = new Span(16, 30);

    @Override
    public String name() {
        return "more/alerts, more/runs";
    }

    @Override
    public void read(Path data, Shelf shelf) throws UserException {
        RecordSets sets = RecordSets.training(data.resolve("more"));
        for (RecordSets.Entry entry : sets.of("alerts")) {
            if (entry.hasAny("fibrillation")) {
                LabelledTrace trace = LabelledTrace.of(entry.leads().get(0));
                ReferenceLabels.setVentricularFibrillation(
                        trace,
                        new Span(FIBRILLATION_ONSET_SECONDS, trace.whole().endSeconds()));
                shelf.add(Group.VENTRICULAR_FIBRILLATION, entry.patient(), trace);
            }
        }
        for (RecordSets.Entry entry : sets.of("runs")) {
            List<LabelledTrace> leads = entry.leads().stream()
                    .filter(ReferenceLabels::isLiveThroughout)
                    .map(LabelledTrace::of)
                    .toList();
            for (int i = 0; i < leads.size(); i++) {
                LabelledTrace trace = leads.get(i);
                trace.otherLead = leads.size() > 1 ? leads.get((i + 1) % leads.size()) : null;
                trace.set(trace.whole(), LabelledTrace.NO, TraceOutput.VENTRICULAR_FIBRILLATION);
                if (entry.hasAny("ventricular-run")) {
                    trace.holdsOneRun = HOLDS_THE_RUN;
                    shelf.add(Group.VENTRICULAR_TACHYCARDIA, entry.patient(), trace);
                } else {
                    trace.holdsNoRun = true;
                    shelf.add(Group.ALARM, entry.patient(), trace);
                }
            }
        }
    }
}
