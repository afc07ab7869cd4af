package org.rhythmdesk.training.trace;

import java.nio.file.Path;
import org.rhythmdesk.io.wfdb.AnnotationFile;
import org.rhythmdesk.recording.BeatType;
import org.rhythmdesk.task.UserException;
import org.rhythmdesk.training.data.RecordSets;

/** The set {@code waves}, in which cardiologists marked the peaks and edges of waves. */
final class WaveSource implements DataSource {
    @Override
    public String name() {
        return "more/waves";
    }

    @Override
    public void read(Path data, Shelf shelf) throws UserException {
        for (RecordSets.Entry entry : RecordSets.training(data.resolve("more")).of("waves")) {
            LabelledTrace trace = LabelledTrace.of(entry.leads().get(0));
            boolean everyWaveMarked = entry.source().equals("ludb");
            if (everyWaveMarked) {
                ReferenceLabels.addStatements(trace, entry);
            }
            ReferenceLabels.addWaves(
                    trace,
                    AnnotationFile.read(entry.beside(".wave"), LabelledTrace.RATE_HZ),
                    entry.hasAny("paced") ? BeatType.PACED : BeatType.UNKNOWN,
                    everyWaveMarked);
            shelf.add(Group.WAVES, entry.patient(), trace);
        }
    }
}
