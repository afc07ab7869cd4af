package org.rhythmdesk.training.trace;

import java.nio.file.Path;
import java.util.List;
import org.rhythmdesk.detect.trace.TraceOutput;
import org.rhythmdesk.io.source.FileNames;
import org.rhythmdesk.io.wfdb.Annotation;
import org.rhythmdesk.io.wfdb.AnnotationFile;
import org.rhythmdesk.scoring.MitBih;
import org.rhythmdesk.task.UserException;
import org.rhythmdesk.training.data.RecordSets;

/** MIT-BIH DS1 and the set {@code holter}: two leads, with every beat's type. */
final class HolterSource implements DataSource {
    @Override
    public String name() {
        return "mitdb DS1, more/holter";
    }

    @Override
    public void read(Path data, Shelf shelf) throws UserException {
        for (Path header : MitBih.headers(data.resolve("mitdb"), MitBih.DS1)) {
            add(new RecordSets.Entry(header, "mitdb-" + FileNames.stem(header), "mitdb", List.of("sinus")), shelf);
        }
        for (RecordSets.Entry entry : RecordSets.training(data.resolve("more")).of("holter")) {
            add(entry, shelf);
        }
    }

    private static void add(RecordSets.Entry entry, Shelf shelf) throws UserException {
        List<LabelledTrace> leads =
                entry.leads().stream().map(LabelledTrace::of).toList();
        List<Annotation> annotations = AnnotationFile.read(entry.beside(".atr"), LabelledTrace.RATE_HZ);
        for (int i = 0; i < leads.size(); i++) {
            LabelledTrace trace = leads.get(i);
            trace.otherLead = leads.size() > 1 ? leads.get((i + 1) % leads.size()) : null;
            ReferenceLabels.setReadable(trace, trace.whole());
            ReferenceLabels.setSinus(trace, trace.whole());
            if (!entry.hasAny("sinus")) {
                trace.set(trace.whole(), LabelledTrace.UNKNOWN, TraceOutput.ECTOPIC_ATRIAL);
            }
            trace.set(trace.whole(), LabelledTrace.NO, TraceOutput.QRS);
            ReferenceLabels.addBeatsAndRhythms(trace, annotations);
            shelf.add(Group.HOLTER, entry.patient(), trace);
        }
    }
}
