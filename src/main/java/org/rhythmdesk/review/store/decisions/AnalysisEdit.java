package org.rhythmdesk.review.store.decisions;

import java.util.Arrays;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.rhythmdesk.analysis.Analysis;
import org.rhythmdesk.analysis.Corrections;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.recording.Kind;
import org.rhythmdesk.review.store.database.Documents;
import org.rhythmdesk.review.store.database.Transaction;
import org.rhythmdesk.review.store.episodes.StoredAnalysis;
import org.rhythmdesk.review.store.episodes.Worklist;
import org.rhythmdesk.task.UserException;

/** Replaces an episode's corrections and kind, and with them its analysis. */
record AnalysisEdit(long episodeId, State before, State after) implements Edit {
    record State(Corrections corrections, Kind kind, Analysis analysis) {}

    @Override
    public void apply(Transaction transaction) throws UserException {
        Worklist.requireOpen(transaction.handle, episodeId);
        if (!StoredAnalysis.isCurrent(transaction.handle, episodeId, before.corrections, before.kind)) {
            throw new UserException(
                    "Someone has just corrected this episode too. Yours was not saved over theirs; look again and repeat it.");
        }
        transaction.handle.execute("UPDATE episode SET kind = ? WHERE id = ?", after.kind.id(), episodeId);
        transaction.handle.execute(
                "UPDATE episode_detail SET corrections = ? WHERE episode_id = ?",
                Documents.pack(after.corrections),
                episodeId);
        StoredAnalysis.store(transaction, episodeId, after.analysis, Documents.pack(after.analysis));
        if (before.kind != after.kind) {
            transaction.audit(episodeId, null, "kind", before.kind.id(), after.kind.id(), null);
        } else if (!before.corrections.noise().equals(after.corrections.noise())) {
            transaction.audit(episodeId, null, "marked noise", spans(before), spans(after), null);
        } else if (Arrays.equals(
                before.analysis.beats().seconds(), after.analysis.beats().seconds())) {
            transaction.audit(episodeId, null, "beat types", types(before, after), types(after, before), null);
        } else {
            transaction.audit(episodeId, null, "beats", only(before, after), only(after, before), null);
        }
    }

    @Override
    public Edit inverse() {
        return new AnalysisEdit(episodeId, after, before);
    }

    private static String spans(State state) {
        return state.corrections.noise().stream()
                .map(span -> String.format(Locale.ROOT, "%.2f–%.2f s", span.startSeconds(), span.endSeconds()))
                .collect(Collectors.joining(", "));
    }

    /** Lists the types that one state gives to the beats on which it differs from another with the same beats. */
    private static String types(State state, State other) {
        Beats beats = state.analysis.beats();
        Beats changed =
                beats.keeping(i -> beats.types()[i] != other.analysis.beats().types()[i]);
        return IntStream.range(0, Math.min(50, changed.count()))
                        .mapToObj(i -> String.format(
                                Locale.ROOT, "%c at %.3f s", changed.types()[i].letter(), changed.seconds()[i]))
                        .collect(Collectors.joining(", "))
                + (changed.count() > 50 ? " and " + (changed.count() - 50) + " more" : "");
    }

    /** The beats that one state has and the other lacks. */
    private static String only(State state, State other) {
        double[] others = other.analysis.beats().seconds();
        return Arrays.stream(state.analysis.beats().seconds())
                .filter(time -> Arrays.binarySearch(others, time) < 0)
                .limit(50)
                .mapToObj(time -> String.format(Locale.ROOT, "%.3f s", time))
                .collect(Collectors.joining(", "));
    }
}
