package org.rhythmdesk.review.store.database;

import java.time.Instant;
import java.util.List;
import org.jdbi.v3.core.Handle;
import org.rhythmdesk.review.SignOff;

/** The record of who has signed what. Each signature keeps a hash of what was signed, and none is ever changed. */
public final class Signatures {
    /** What a signer answers for. */
    public enum Capacity {
        REVIEWER,
        PHYSICIAN,
        /** Only whose episode it is, after moving a signed one to another patient. */
        FILING
    }

    private record Stored(Capacity capacity, SignOff signOff, SignedContent signed, boolean countersigning) {}

    private final List<Stored> stored;
    private final SignedContent present;

    /** Reads an episode's signatures, and hashes the episode as it is now. */
    public Signatures(Handle handle, long episodeId) {
        present = SignedContent.of(handle, episodeId);
        stored = handle.select("SELECT * FROM signature WHERE episode_id = ? ORDER BY signed_at", episodeId)
                .map((row, context) -> new Stored(
                        Columns.constant(Capacity.class, row.getString("capacity")),
                        new SignOff(row.getString("signer"), Instant.ofEpochMilli(row.getLong("signed_at"))),
                        new SignedContent(
                                row.getInt("hash_version"),
                                row.getString("patient_hash"),
                                row.getString("content_hash")),
                        row.getInt("countersigning") != 0))
                .list();
    }

    /** Signs an episode as it now stands, and any sentences of the signer's own, in the transaction's name and at its time. */
    public static void add(Transaction transaction, long episodeId, Capacity capacity, String... sentences) {
        SignedContent content = SignedContent.of(transaction.handle, episodeId).with(List.of(sentences));
        transaction.handle.execute(
                "INSERT INTO signature (episode_id, capacity, signer, signed_at, hash_version, patient_hash, content_hash, countersigning) VALUES (?, ?, ?, ?, ?, ?, ?, ?) ON CONFLICT DO NOTHING",
                episodeId,
                Columns.id(capacity),
                transaction.reviewer,
                transaction.now.toEpochMilli(),
                content.version(),
                content.patient(),
                content.content(),
                Team.countersigns(transaction.handle, transaction.server) ? 1 : 0);
    }

    /** Takes an episode's countersignature away, if it has one. */
    public static void withdrawCountersignature(Transaction transaction, long episodeId) {
        for (String physician : transaction
                .handle
                .select("SELECT physician FROM countersignature WHERE episode_id = ?", episodeId)
                .mapTo(String.class)
                .list()) {
            transaction.handle.execute("DELETE FROM countersignature WHERE episode_id = ?", episodeId);
            transaction.audit(episodeId, null, "countersignature", physician, null, null);
        }
    }

    /**
     * Returns whether a signature was given on the episode as it is now. A reviewer's outlasts a move to another patient
     * for which someone has signed since; a physician's does not.
     */
    public boolean covers(Capacity capacity, SignOff signature, String... sentences) {
        boolean refiled = capacity == Capacity.REVIEWER
                && stored.stream()
                        .anyMatch(one -> one.capacity == Capacity.FILING
                                && !one.signOff.at().isBefore(signature.at())
                                && one.signed.equals(present));
        return stored.stream()
                .filter(one -> one.capacity == capacity && one.signOff.equals(signature))
                .anyMatch(one -> one.signed.equals(present.with(List.of(sentences)))
                        || (refiled && one.signed.content().equals(present.content())));
    }

    /** Returns whether countersigning was on when the episode was last signed for. */
    public boolean lastNeededCountersigning() {
        return !stored.isEmpty() && stored.get(stored.size() - 1).countersigning;
    }

    /** Gives the signatures of formats 1 and 2 their hashes, of the episodes as the upgrade finds them. */
    static void hashEarlier(Handle handle) {
        for (long id : handle.select("SELECT DISTINCT episode_id FROM signature")
                .mapTo(long.class)
                .list()) {
            SignedContent content = SignedContent.of(handle, id);
            handle.execute(
                    "UPDATE signature SET hash_version = ?, patient_hash = ?, content_hash = ? WHERE episode_id = ?",
                    content.version(),
                    content.patient(),
                    content.content(),
                    id);
        }
    }
}
