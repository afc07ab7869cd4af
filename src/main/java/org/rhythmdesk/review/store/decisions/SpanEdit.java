package org.rhythmdesk.review.store.decisions;

import org.rhythmdesk.review.store.database.Columns;
import org.rhythmdesk.review.store.database.Transaction;
import org.rhythmdesk.review.store.episodes.Worklist;
import org.rhythmdesk.review.timeline.SpanDecision;
import org.rhythmdesk.task.UserException;

/** Adds a decision on the timeline, or takes it back. */
record SpanEdit(long episodeId, SpanDecision decision, boolean adds) implements Edit {
    @Override
    public void apply(Transaction transaction) throws UserException {
        Worklist.requireOpen(transaction.handle, episodeId);
        int changed = adds
                ? transaction.handle.execute(
                        "INSERT INTO span_decision (episode_id, id, kind, rhythm, start_s, end_s, name, reviewer) VALUES (?, ?, ?, ?, ?, ?, ?, ?) ON CONFLICT DO NOTHING",
                        episodeId,
                        decision.id(),
                        Columns.id(decision.kind()),
                        Columns.idOrNull(decision.rhythm()),
                        decision.span().startSeconds(),
                        decision.span().endSeconds(),
                        decision.name(),
                        decision.reviewer())
                : transaction.handle.execute(
                        "DELETE FROM span_decision WHERE episode_id = ? AND id = ? AND reviewer = ?",
                        episodeId,
                        decision.id(),
                        transaction.reviewer);
        if (changed == 0) {
            throw new UserException(
                    "That decision is another reviewer's, or has been changed since in another window. Nothing was overwritten.");
        }
        transaction.audit(
                episodeId,
                null,
                "timeline",
                adds ? null : decision.describe(),
                adds ? decision.describe() : null,
                null);
        transaction.touch(episodeId);
    }

    @Override
    public Edit inverse() {
        return new SpanEdit(episodeId, decision, !adds);
    }
}
