package org.rhythmdesk.training.trace;

import java.nio.file.Path;
import org.rhythmdesk.detect.trace.TraceOutput;
import org.rhythmdesk.io.wfdb.Annotation;
import org.rhythmdesk.io.wfdb.AnnotationFile;
import org.rhythmdesk.recording.BeatType;
import org.rhythmdesk.task.UserException;
import org.rhythmdesk.training.data.RecordSets;

/** The set {@code monitor}. Its alerts for lost contact are left out, since their reference lists beats that cannot be seen. */
final class MonitorSource implements DataSource {
    @Override
    public String name() {
        return "more/monitor";
    }

    @Override
    public void read(Path data, Shelf shelf) throws UserException {
        for (RecordSets.Entry entry : RecordSets.training(data.resolve("more")).of("monitor")) {
            if (entry.hasAny("lost-contact")) {
                continue;
            }
            LabelledTrace trace = LabelledTrace.of(entry.leads().get(0));
            ReferenceLabels.setReadable(trace, trace.whole());
            if (entry.hasAny("oversensing")) {
                trace.set(trace.whole(), LabelledTrace.UNKNOWN, TraceOutput.UNREADABLE);
            }
            trace.set(trace.whole(), LabelledTrace.NO, TraceOutput.QRS);
            for (Annotation annotation : AnnotationFile.read(entry.beside(".atr"), LabelledTrace.RATE_HZ)) {
                if (annotation.isBeat()) {
                    trace.beats.add(new LabelledTrace.Beat(annotation.seconds(), BeatType.UNKNOWN));
                }
            }
            shelf.add(Group.MONITOR, entry.patient(), trace);
        }
    }
}
