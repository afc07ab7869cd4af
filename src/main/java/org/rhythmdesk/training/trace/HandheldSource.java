package org.rhythmdesk.training.trace;

import java.nio.file.Path;
import org.rhythmdesk.detect.trace.TraceOutput;
import org.rhythmdesk.task.UserException;
import org.rhythmdesk.training.data.RecordSets;

/** The set {@code handheld}: half minutes that are normal, or hold any other rhythm but AF. */
final class HandheldSource implements DataSource {
    @Override
    public String name() {
        return "more/handheld";
    }

    @Override
    public void read(Path data, Shelf shelf) throws UserException {
        for (RecordSets.Entry entry : RecordSets.training(data.resolve("more")).of("handheld")) {
            LabelledTrace trace = LabelledTrace.of(entry.leads().get(0));
            ReferenceLabels.setReadable(trace, trace.whole());
            trace.set(trace.whole(), LabelledTrace.NO, TraceOutput.ATRIAL_FIBRILLATION);
            if (entry.hasAny("normal")) {
                ReferenceLabels.setSinus(trace, trace.whole());
            }
            // The tag "af false" marks those that trip a monitor's rule for AF.
            shelf.add(entry.hasAny("false") ? Group.IRREGULAR : Group.ORDINARY, entry.patient(), trace);
        }
    }
}
