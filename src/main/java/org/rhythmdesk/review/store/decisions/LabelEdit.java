package org.rhythmdesk.review.store.decisions;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jdbi.v3.core.Handle;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.review.Decision;
import org.rhythmdesk.review.Origin;
import org.rhythmdesk.review.Standing;
import org.rhythmdesk.review.SubEpisodeKey;
import org.rhythmdesk.review.store.database.Columns;
import org.rhythmdesk.review.store.database.Transaction;
import org.rhythmdesk.review.store.episodes.SubEpisodes;
import org.rhythmdesk.review.store.episodes.Worklist;
import org.rhythmdesk.task.UserException;

/** Replaces one reviewer's decision of one origin; null is no decision. */
record LabelEdit(
        SubEpisodeKey key,
        String reviewer,
        Origin origin,
        @Nullable Decision before,
        @Nullable Decision after) implements Edit {
    private static final String OF_KEY = " WHERE episode_id = ? AND ordinal = ?";

    static List<Decision> decisions(Handle handle, SubEpisodeKey key) {
        return handle.select("SELECT * FROM decision" + OF_KEY, key.episodeId(), key.ordinal())
                .map((row, context) -> SubEpisodes.decision(row))
                .list();
    }

    static @Nullable Decision find(List<Decision> decisions, String reviewer, Origin origin) {
        return decisions.stream()
                .filter(decision ->
                        decision.origin() == origin && decision.reviewer().equals(reviewer))
                .findAny()
                .orElse(null);
    }

    @Override
    public long episodeId() {
        return key.episodeId();
    }

    @Override
    public void apply(Transaction transaction) throws UserException {
        Worklist.requireOpen(transaction.handle, key.episodeId());
        Handle handle = transaction.handle;
        List<Decision> decisions = new ArrayList<>(decisions(handle, key));
        if (!Objects.equals(find(decisions, reviewer, origin), before)) {
            throw new UserException("That label has been changed since, in another window. Nothing was overwritten.");
        }
        if (before != null) {
            decisions.remove(before);
            handle.execute(
                    "DELETE FROM decision" + OF_KEY + " AND reviewer = ? AND origin = ?",
                    key.episodeId(),
                    key.ordinal(),
                    reviewer,
                    origin.id());
        }
        if (after != null) {
            decisions.add(after);
            handle.execute(
                    "INSERT INTO decision VALUES (?, ?, ?, ?, ?, ?, ?, ?)",
                    key.episodeId(),
                    key.ordinal(),
                    reviewer,
                    origin.id(),
                    Columns.id(after.label()),
                    after.settles() ? 1 : 0,
                    after.decidedAt().toEpochMilli(),
                    after.revision());
        }
        Optional<Standing> standing = Standing.of(decisions);
        Optional<Standing> labelled = standing.filter(found -> found.label() != null);
        handle.createUpdate("UPDATE sub_episode SET label = ?, origin = ?, reviewer = ?, decided_at = ?" + OF_KEY)
                .bind(0, labelled.map(found -> Columns.idOrNull(found.label())).orElse(null))
                .bind(1, standing.map(found -> found.origin().id()).orElse(null))
                .bind(2, labelled.map(Standing::reviewer).orElse(null))
                .bind(3, labelled.map(found -> found.decidedAt().toEpochMilli()).orElse(null))
                .bind(4, key.episodeId())
                .bind(5, key.ordinal())
                .execute();
        transaction.audit(
                key.episodeId(),
                key.ordinal(),
                origin.id() + " label",
                before == null ? null : before.label().id(),
                after == null ? null : after.label().id(),
                null);
        transaction.touch(key.episodeId());
    }

    @Override
    public Edit inverse() {
        return new LabelEdit(key, reviewer, origin, after, before);
    }
}
