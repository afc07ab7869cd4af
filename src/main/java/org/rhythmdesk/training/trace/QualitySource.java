package org.rhythmdesk.training.trace;

import java.nio.file.Path;
import java.util.List;
import org.rhythmdesk.recording.Label;
import org.rhythmdesk.recording.Lead;
import org.rhythmdesk.task.UserException;
import org.rhythmdesk.training.data.RecordSets;

/** The set {@code quality}, whose tags name the leads that cannot be read. */
final class QualitySource implements DataSource {
    @Override
    public String name() {
        return "more/quality";
    }

    @Override
    public void read(Path data, Shelf shelf) throws UserException {
        for (RecordSets.Entry entry : RecordSets.training(data.resolve("more")).of("quality")) {
            for (Lead lead : entry.leads()) {
                if (!ReferenceLabels.isLiveThroughout(lead)) {
                    continue;
                }
                LabelledTrace trace = LabelledTrace.of(lead);
                if (entry.hasAny("bad-" + lead.name())) {
                    ReferenceLabels.addLabel(trace, trace.whole(), Label.NOISE);
                    shelf.add(Group.NOISE_OR_PAUSE, entry.patient(), trace);
                } else if (entry.tags().isEmpty() && List.of("II", "V2").contains(lead.name())) {
                    ReferenceLabels.setReadable(trace, trace.whole());
                    shelf.add(Group.ORDINARY, entry.patient(), trace);
                }
            }
        }
    }
}
