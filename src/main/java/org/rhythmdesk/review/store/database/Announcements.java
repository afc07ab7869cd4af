package org.rhythmdesk.review.store.database;

import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import org.rhythmdesk.task.UserException;

/** Word from an administrator to every open window, before work that will hold them up. */
public final class Announcements {
    private static final String TEXT = "administrator.announcement";
    private static final String UNTIL = "administrator.announcement.until";

    /** Each window looks once a second. */
    private static final Duration TIME_TO_HEAR = Duration.ofSeconds(2);

    private final Database database;

    public Announcements(Database database) {
        this.database = database;
    }

    /** Publishes a text for as long as the work should last, and returns it once every window has had time to show it. */
    public String publish(String action, String text, Duration lasting) throws UserException {
        database.write(action, transaction -> {
            Map.of(
                            TEXT,
                            text,
                            UNTIL,
                            Long.toString(transaction
                                    .now
                                    .plus(TIME_TO_HEAR)
                                    .plus(lasting)
                                    .toEpochMilli()))
                    .forEach((name, content) -> {
                        SharedSettings.write(transaction.handle, name, content);
                        transaction.audit(name, null, content, null);
                    });
            return text;
        });
        LockSupport.parkNanos(TIME_TO_HEAR.toNanos());
        return text;
    }

    public Optional<String> current() throws UserException {
        return database.connected(handle -> handle.select(
                        "SELECT content FROM setting WHERE name = ? AND (SELECT CAST(content AS BIGINT) FROM setting WHERE name = ?) > "
                                + database.nowSql(),
                        TEXT,
                        UNTIL)
                .mapTo(String.class)
                .findOne());
    }
}
