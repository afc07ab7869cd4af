package org.rhythmdesk.review.store.database;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.HexFormat;
import java.util.Set;
import org.rhythmdesk.io.source.Digests;
import org.rhythmdesk.task.UserException;

/** The inbox files that have been dealt with, so that a deleted patient does not come back with the next look. */
public final class InboxLedger {
    private final Database database;

    public InboxLedger(Database database) {
        this.database = database;
    }

    /** What stands for some files in the ledger: a hash, since their names can name a patient. */
    public static String signature(String description) {
        return HexFormat.of().formatHex(Digests.sha256().digest(description.getBytes(UTF_8)), 0, 16);
    }

    public Set<String> signatures() throws UserException {
        return database.read(handle -> handle.select("SELECT signature FROM inbox_file")
                .mapTo(String.class)
                .set());
    }

    public void add(String signature) throws UserException {
        database.write(
                "Import",
                transaction -> transaction.handle.execute(
                        "INSERT INTO inbox_file VALUES (?, ?) ON CONFLICT DO NOTHING",
                        signature,
                        transaction.now.toEpochMilli()));
    }
}
