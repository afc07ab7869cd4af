package org.rhythmdesk.review.store.decisions;

import static java.util.Objects.requireNonNullElse;

import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.review.EpisodeSummary;
import org.rhythmdesk.review.store.database.Columns;
import org.rhythmdesk.review.store.database.Transaction;
import org.rhythmdesk.review.store.episodes.Evidence;
import org.rhythmdesk.review.store.episodes.Worklist;
import org.rhythmdesk.task.UserException;

/** Replaces one of an episode's fields, in its stored form. {@code before} is what the reviewer saw. */
record FieldEdit(
        long episodeId,
        Field field,
        @Nullable Object before,
        @Nullable Object after,
        @Nullable String reason) implements Edit {
    FieldEdit(long episodeId, Field field, @Nullable Object before, @Nullable Object after) {
        this(episodeId, field, before, after, null);
    }

    enum Field {
        VERDICT("episode", "id", "verdict"),
        CAUSE("episode", "id", "cause"),
        NOTE("episode_detail", "episode_id", "note"),
        CONCLUSION("episode_detail", "episode_id", "conclusion"),
        OWN_CONCLUSION("episode_detail", "episode_id", "own_conclusion"),
        EPISODE_LABELS("episode_detail", "episode_id", "episode_labels"),
        FOLLOW_UP("episode", "id", "follow_up"),
        FLAG("episode", "id", "flagged"),
        SENT_BACK("episode", "id", "sent_back");

        private final String select;
        private final String update;

        Field(String table, String key, String column) {
            select = "SELECT " + column + " FROM " + table + " WHERE " + key + " = ?";
            update = "UPDATE " + table + " SET " + column + " = ? WHERE " + key + " = ?";
        }
    }

    @Override
    public void apply(Transaction transaction) throws UserException {
        // The physician answers a flag after the episode has been signed off.
        if (field != Field.FLAG && field != Field.SENT_BACK && field != Field.FOLLOW_UP) {
            Worklist.requireOpen(transaction.handle, episodeId);
        }
        EpisodeSummary summary = Worklist.summary(transaction.handle, episodeId);
        String episode = summary.name();
        Object current = transaction
                .handle
                .select(field.select, episodeId)
                .map((row, context) -> Optional.ofNullable(row.getObject(1)))
                .one()
                .orElse(null);
        if (!Objects.equals(current, before) && !Objects.equals(current, after)) {
            String author = transaction
                    .handle
                    .select(
                            "SELECT reviewer FROM audit WHERE episode_id = ? AND subject = ? ORDER BY id DESC LIMIT 1",
                            episodeId,
                            Columns.id(field))
                    .mapTo(String.class)
                    .findFirst()
                    .orElse("Someone");
            throw new UserException(author + " has just changed the " + Columns.id(field) + " of " + episode + " to “"
                    + requireNonNullElse(words(current), "none") + "”. Yours, “"
                    + requireNonNullElse(words(after), "none") + "”, was not saved over it.");
        }
        transaction.handle.execute(field.update, after, episodeId);
        transaction.audit(episodeId, null, Columns.id(field), words(current), words(after), reason);
        if (field == Field.VERDICT && after != null && summary.isMasked()) {
            transaction.audit(episodeId, null, Evidence.BLIND_VERDICT, null, words(after), null);
        }
        transaction.touch(episodeId);
        if (field == Field.FLAG) {
            transaction.advance(
                    episodeId,
                    Integer.valueOf(1).equals(after) ? Transaction.Occasion.FLAGGED : Transaction.Occasion.SIGNATURES);
        }
    }

    @Override
    public Edit inverse() {
        return new FieldEdit(episodeId, field, after, before);
    }

    private @Nullable String words(@Nullable Object value) {
        if (field == Field.FLAG) {
            return Integer.valueOf(1).equals(value) ? "flagged" : "not flagged";
        }
        return value == null ? null : value.toString();
    }
}
