package org.rhythmdesk.report;

import java.security.SecureRandom;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.review.store.Workspace;
import org.rhythmdesk.review.store.database.AuditTrail;
import org.rhythmdesk.task.UserException;

/** The IDs that one export writes: the workspace's own, or numbers that are drawn for this export alone. */
final class Pseudonyms {
    private final boolean anonymous;
    private final Random random = new SecureRandom();
    private final Map<String, String> drawn = new HashMap<>();
    private final Set<Integer> taken = new HashSet<>();

    Pseudonyms(boolean anonymous) {
        this.anonymous = anonymous;
    }

    String episode(String name) {
        return of("r", name);
    }

    @Nullable
    String patient(@Nullable String id) {
        return id == null ? null : of("s", id);
    }

    /** Returns what a person typed or a file gave, unless the export is anonymous. */
    String freeText(String text) {
        return anonymous ? "" : text;
    }

    /** Enters the export in the audit trail. */
    void record(Workspace workspace, String what) throws UserException {
        workspace.audit().record(AuditTrail.Reading.EXPORT, what + (anonymous ? ", anonymous" : ""), null);
    }

    private String of(String prefix, String id) {
        return !anonymous || id.isEmpty()
                ? id
                : drawn.computeIfAbsent(
                        prefix + id,
                        absent -> prefix
                                + random.ints(100_000_000, 1_000_000_000)
                                        .filter(taken::add)
                                        .findFirst()
                                        .orElseThrow());
    }
}
