package org.rhythmdesk.review.store.decisions;

import java.util.Collection;
import java.util.List;
import java.util.stream.Stream;
import org.rhythmdesk.review.store.database.Columns;
import org.rhythmdesk.review.store.database.Database;
import org.rhythmdesk.review.store.database.SharedSettings;
import org.rhythmdesk.task.UserException;

/** The sentences that a clinic keeps for its physicians' interpretations and plans. */
public final class Phrases {
    private static final String SETTING = "phrases";

    private final Database database;

    public Phrases(Database database) {
        this.database = database;
    }

    public List<String> all() throws UserException {
        return database.read(handle ->
                SharedSettings.read(handle, SETTING).orElse("").lines().toList());
    }

    /** Adds some phrases and drops others, so that what a colleague has kept meanwhile stays. Each is one line. */
    public List<String> change(Collection<String> added, Collection<String> dropped) throws UserException {
        return database.write("Change settings", transaction -> {
            String before = SharedSettings.read(transaction.handle, SETTING).orElse("");
            List<String> phrases = Stream.concat(
                            before.lines(),
                            added.stream()
                                    .map(phrase -> Columns.text(phrase)
                                            .replaceAll("\\s+", " ")
                                            .strip()))
                    .filter(phrase -> !phrase.isEmpty() && !dropped.contains(phrase))
                    .distinct()
                    .toList();
            String after = String.join("\n", phrases);
            if (!after.equals(before)) {
                SharedSettings.write(transaction.handle, SETTING, after);
                transaction.audit(SETTING, before, after, null);
            }
            return phrases;
        });
    }
}
