package org.rhythmdesk.io.strip;

import static org.rhythmdesk.recording.Warning.Kind.NO_TRACE;

import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.io.source.format.Channel;
import org.rhythmdesk.io.source.format.SignalFile;
import org.rhythmdesk.recording.EpisodeFacts;
import org.rhythmdesk.recording.Provenance;
import org.rhythmdesk.recording.Warning;

/**
 * An episode as a document prints it.
 *
 * @param key names it by the document as that arrived, and by its place there
 * @param number the device's number for it, or null
 * @param page where it starts, from 0
 * @param leads empty if its strips are in doubt
 * @param doubt why there are no leads, starting in lower case; else null
 * @param choices the rows among which a user can choose, if there are no leads
 */
public record PrintedEpisode(
        Provenance.Document document,
        String key,
        Provenance.Medium medium,
        @Nullable String number,
        EpisodeFacts facts,
        int page,
        String layout,
        List<RecoveredLead> leads,
        @Nullable String doubt,
        List<Provenance.Row> choices) {

    /** Returns the episode with another copy of its document, which has the same pages in the same places. */
    public PrintedEpisode withDocument(Provenance.Document other) {
        return new PrintedEpisode(other, key, medium, number, facts, page, layout, leads, doubt, choices);
    }

    /** Opens the episode under given facts, such as those of the message that carried the document. */
    public SignalFile open(Path file, EpisodeFacts known, String key, Consumer<Warning> warnings) {
        if (leads.isEmpty()) {
            warnings.accept(NO_TRACE.because("No trace was taken from the document: " + doubt));
            return new SignalFile(
                    file,
                    List.of(),
                    known,
                    null,
                    channel -> new Provenance(
                            Provenance.Medium.NONE,
                            List.of(document),
                            page,
                            key,
                            layout,
                            List.of(),
                            List.of(),
                            List.of(),
                            choices,
                            null));
        }
        List<Channel> channels = leads.stream()
                .map(RecoveredLead::lead)
                .map(lead -> Channel.of(lead.name(), lead.rateHz(), lead.calibrated() ? "mV" : "", lead.millivolts()))
                .toList();
        return new SignalFile(file, channels, known, null, channel -> {
            RecoveredLead lead = leads.get(channel);
            return new Provenance(
                    medium,
                    List.of(document),
                    lead.rows().get(0).page(),
                    key,
                    layout,
                    lead.assumptions(),
                    lead.rows(),
                    lead.markers());
        });
    }
}
