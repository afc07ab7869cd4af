package org.rhythmdesk.training.trace;

import java.nio.file.Path;
import java.util.List;
import org.rhythmdesk.recording.BeatType;
import org.rhythmdesk.task.UserException;
import org.rhythmdesk.training.data.RecordSets;

/** A set of resting ECGs of 10 s, tagged with the cardiologists' statements. Every lead is a trace. */
record RestingSource(String set) implements DataSource {
    @Override
    public String name() {
        return "more/" + set;
    }

    @Override
    public void read(Path data, Shelf shelf) throws UserException {
        for (RecordSets.Entry entry : RecordSets.training(data.resolve("more")).of(set)) {
            boolean ectopy = entry.hasAny("atrial-ectopy", "ventricular-ectopy");
            List<LabelledTrace> leads =
                    entry.leads().stream().map(LabelledTrace::of).toList();
            for (int i = 0; i < leads.size(); i++) {
                LabelledTrace trace = leads.get(i);
                trace.otherLead = leads.size() > 1 ? leads.get((i + 1) % leads.size()) : null;
                ReferenceLabels.addStatements(trace, entry);
                if (entry.hasAny("paced")) {
                    trace.typeOfAllBeats = BeatType.PACED;
                } else if (!ectopy && entry.hasAny("sinus", "sinus-arrhythmia", "af", "flutter")) {
                    trace.typeOfAllBeats = BeatType.NORMAL;
                }
                Group group = entry.hasAny("flutter", "paced")
                        ? Group.RARE_RHYTHM
                        : entry.hasAny("af")
                                ? Group.ATRIAL_FIBRILLATION
                                : entry.hasAny("wide-qrs")
                                        ? Group.RARE_RHYTHM
                                        : ectopy || entry.hasAny("sinus-arrhythmia", "first-degree-block")
                                                ? Group.IRREGULAR
                                                : Group.ORDINARY;
                shelf.add(group, entry.patient(), trace);
            }
        }
    }
}
