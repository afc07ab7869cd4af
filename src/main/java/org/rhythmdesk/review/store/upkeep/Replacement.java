package org.rhythmdesk.review.store.upkeep;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jdbi.v3.core.Handle;
import org.rhythmdesk.review.store.database.Database;
import org.rhythmdesk.review.store.database.TableCopy;
import org.rhythmdesk.review.store.database.Transaction;
import org.rhythmdesk.review.store.episodes.Arrival;
import org.rhythmdesk.review.store.episodes.Worklist;
import org.rhythmdesk.task.Progress;

/** Replaces a workspace's contents with another's, as restoring and moving do. The record of what happened only grows. */
final class Replacement {
    /** The tables whose rows outlast a restore. The other workspace's rows are added to them. */
    private static final List<String> LASTING = List.of("former_episode", "erasure", "final_result");

    private static final Set<String> NOT_COPIED_WHOLE = Set.of("workspace", "audit", "presence", "service_run");

    private final Database source;
    private final Handle from;
    private final Transaction transaction;
    private final Handle to;

    /** The source is an SQLite database of the same format version. */
    Replacement(Database source, Handle from, Transaction transaction) {
        this.source = source;
        this.from = from;
        this.transaction = transaction;
        this.to = transaction.handle;
    }

    void carryOut(Progress progress) {
        int before = Worklist.size(to);
        transaction.skipIdsTo(Database.revision(from));
        rememberEpisodes();
        TableCopy.replace(
                source.tables(from).stream()
                        .filter(table -> !NOT_COPIED_WHOLE.contains(table) && !LASTING.contains(table))
                        .toList(),
                from,
                to,
                progress);
        LASTING.forEach(table -> TableCopy.add(table, from, table, to, Progress.NONE));
        to.execute("DELETE FROM former_episode WHERE id IN (SELECT id FROM episode)");
        mergeAuditTrails();
        long revision = transaction.nextId();
        // Every episode counts as changed, so that no window keeps or signs what it showed before.
        to.execute("UPDATE episode SET revision = ?", revision);
        transaction.audit(
                "workspace", before == 0 ? null : before + " episodes", Worklist.size(to) + " episodes", null);
        to.execute("UPDATE workspace SET last_restore = (SELECT max(id) FROM audit)");
    }

    /** Keeps the name of each present episode for its audit rows, under a new ID if the source uses that for another. */
    private void rememberEpisodes() {
        to.execute(
                "INSERT INTO former_episode (id, name, patient_id, fingerprint) SELECT id, name, patient_id, fingerprint FROM episode e WHERE "
                        + Arrival.IS_WHOLE);
        Map<Long, String> incoming = fingerprintsById(from);
        fingerprintsById(to).forEach((id, fingerprint) -> {
            if (!incoming.getOrDefault(id, fingerprint).equals(fingerprint)) {
                long unused = transaction.nextId();
                to.execute("UPDATE former_episode SET id = ? WHERE id = ?", unused, id);
                to.execute("UPDATE audit SET episode_id = ? WHERE episode_id = ?", unused, id);
            }
        });
    }

    private static Map<Long, String> fingerprintsById(Handle handle) {
        return handle.select("SELECT id, fingerprint FROM episode UNION SELECT id, fingerprint FROM former_episode")
                .map((row, context) -> Map.entry(row.getLong(1), row.getString(2)))
                .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue));
    }

    private void mergeAuditTrails() {
        to.execute("CREATE TEMP TABLE incoming_audit AS SELECT * FROM audit WHERE 1 = 0");
        TableCopy.add("audit", from, "incoming_audit", to, Progress.NONE);
        to.execute("""
                DELETE FROM incoming_audit WHERE (changed_at, reviewer, action, subject, coalesce(episode_id, 0), coalesce(ordinal, -1))
                IN (SELECT changed_at, reviewer, action, subject, coalesce(episode_id, 0), coalesce(ordinal, -1) FROM audit)""");
        // Two workspaces hand out the same IDs. The incoming rows then all follow the present ones, in their own order.
        if (to.select("SELECT count(*) FROM incoming_audit WHERE id IN (SELECT id FROM audit)")
                        .mapTo(int.class)
                        .one()
                > 0) {
            long shift = transaction.nextId();
            to.execute("UPDATE incoming_audit SET id = id + ?", shift);
            transaction.skipIdsTo(shift + Database.revision(from));
        }
        to.execute("INSERT INTO audit SELECT * FROM incoming_audit");
        to.execute("DROP TABLE incoming_audit");
    }
}
