package org.rhythmdesk.review.intake;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.rhythmdesk.io.source.FactFields;
import org.rhythmdesk.recording.Identity;
import org.rhythmdesk.recording.Recording;
import org.rhythmdesk.review.Amendment;
import org.rhythmdesk.review.Analyst;
import org.rhythmdesk.review.Episode;
import org.rhythmdesk.review.store.Workspace;
import org.rhythmdesk.review.store.episodes.Episodes;
import org.rhythmdesk.task.UserException;

/** Completes, corrects and withdraws stored episodes. Each is analysed outside the lock, and again if it changed meanwhile. */
record LaterMessages(Workspace workspace, Analyst analyst) {
    /** Returns nothing if the recording is still to be imported as an episode of its own. */
    Optional<Importer.Outcome> apply(Path file, Recording sent) throws UserException {
        Optional<Long> id = workspace.episodes().sent().find(sent);
        if (id.isEmpty() || sent.facts().identity().doubts().contains(Identity.Doubt.OTHER_PATIENT)) {
            return Optional.empty();
        }
        boolean seenBefore = workspace
                .transmissions()
                .has(requireNonNull(Amendment.mentionOf(sent)).messageDigest());
        while (true) {
            Episode known = workspace.episodes().load(id.get());
            Amendment amendment = Amendment.bySender(known.recording(), sent);
            boolean changes = !seenBefore && !amendment.changes().isEmpty();
            if (!changes || store(known, amendment)) {
                String name = known.summary().name();
                return Amendment.bringsAnotherTrace(known.recording(), sent)
                        ? Optional.empty()
                        : Optional.of(
                                changes
                                        ? new Importer.Amended(file, name, amendment)
                                        : new Importer.Stored(
                                                file, new Episodes.Added(known.id(), name, false, false), List.of()));
            }
        }
    }

    void attach(long episodeId, Recording traced) throws UserException {
        Episode known;
        do {
            known = workspace.episodes().load(episodeId);
            if (known.recording().hasTrace() || !traced.hasTrace()) {
                throw new UserException(
                        traced.hasTrace()
                                ? known.summary().name() + " has a trace already."
                                : "There is no trace to attach. " + String.join(". ", traced.warnings()));
            }
            if (FactFields.around(known.recording().facts(), traced.facts())
                    .identity()
                    .doubts()
                    .contains(Identity.Doubt.OTHER_PATIENT)) {
                throw new UserException("That trace names another patient than "
                        + known.summary().name() + " has, so it was not attached.");
            }
        } while (!store(known, Amendment.attaching(known.recording(), traced)));
    }

    private boolean store(Episode known, Amendment amendment) throws UserException {
        return workspace
                .episodes()
                .sent()
                .amend(known, amendment, analyst.analyze(amendment.recording(), known.corrections()));
    }
}
