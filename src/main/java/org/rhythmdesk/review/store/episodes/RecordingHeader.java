package org.rhythmdesk.review.store.episodes;

import java.util.List;
import java.util.stream.IntStream;
import org.jdbi.v3.core.Handle;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.recording.Lead;
import org.rhythmdesk.recording.Provenance;
import org.rhythmdesk.recording.Recording;
import org.rhythmdesk.recording.Warning;
import org.rhythmdesk.review.store.database.Documents;
import org.rhythmdesk.review.store.database.EpisodeGoneException;
import org.rhythmdesk.task.UserException;

/** Everything about a stored recording except its samples, its documents and its patient. */
record RecordingHeader(
        LeadHeader lead,
        @Nullable LeadHeader reference,
        @Nullable Beats referenceBeats,
        @Nullable Double triggerSeconds,
        @Nullable String device,
        List<String> warnings,
        @Nullable List<Warning.Kind> warningKinds,
        @Nullable Provenance provenance) {

    record LeadHeader(String name, double rateHz, int length, boolean calibrated) {
        static LeadHeader of(Lead lead) {
            return new LeadHeader(lead.name(), lead.rateHz(), lead.length(), lead.calibrated());
        }

        Lead with(float[] samples) {
            return new Lead(name, rateHz, samples, calibrated);
        }

        int indexAt(double seconds) {
            return (int) Math.max(0, Math.min(length, Math.round(seconds * rateHz)));
        }
    }

    static RecordingHeader of(Recording recording) {
        Lead reference = recording.reference();
        return new RecordingHeader(
                LeadHeader.of(recording.lead()),
                reference == null ? null : LeadHeader.of(reference),
                recording.referenceBeats(),
                recording.facts().triggerSeconds(),
                recording.facts().device(),
                recording.warnings(),
                recording.typedWarnings().stream().map(Warning::kind).toList(),
                recording.provenance() == null ? null : recording.provenance().withDocuments(List.of()));
    }

    /** Earlier releases stored the sentences without their kinds. */
    List<Warning> typedWarnings() {
        return IntStream.range(0, warnings.size())
                .mapToObj(i -> new Warning(
                        warningKinds == null ? Warning.Kind.UNSPECIFIED : warningKinds.get(i), warnings.get(i)))
                .toList();
    }

    static RecordingHeader read(Handle handle, long episodeId) throws UserException {
        return Documents.parse(
                handle.select("SELECT header FROM episode_detail WHERE episode_id = ?", episodeId)
                        .mapTo(String.class)
                        .findOne()
                        .orElseThrow(EpisodeGoneException::new),
                RecordingHeader.class);
    }
}
