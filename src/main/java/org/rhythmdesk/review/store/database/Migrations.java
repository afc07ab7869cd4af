package org.rhythmdesk.review.store.database;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import org.jdbi.v3.core.Handle;
import org.rhythmdesk.task.UserException;

/** Brings a database to a format version. Script {@code n} leads from version {@code n - 1} to {@code n}. */
public record Migrations(List<String> scripts) {
    public static final Migrations CURRENT = new Migrations(List.of(
            resource("migration-1.sql"),
            resource("migration-2.sql"),
            resource("migration-3.sql"),
            resource("migration-4.sql")));

    private static final int FIRST_WITH_HASHES = 3;
    private static final int FIRST_WITH_TRANSMISSIONS = 4;
    private static final int APPLICATION_ID = 0x52_44_53_4b;

    public int latest() {
        return scripts.size();
    }

    public Migrations upTo(int version) {
        return new Migrations(scripts.subList(0, version));
    }

    /** Zero for an empty database. Writes nothing, and refuses one that a later version made. */
    public int versionOf(Database database) throws UserException {
        int version = database.read(handle -> version(database, handle));
        if (version > latest()) {
            throw new UserException(database.name() + ": this workspace was made by a newer RhythmDesk (format "
                    + version + "; this one reads up to " + latest()
                    + "). It was left untouched. Install the newer version to open it.");
        }
        return version;
    }

    public void apply(Database database) throws UserException {
        database.transaction(handle -> {
            if (database.isServer()) {
                handle.execute("SELECT pg_advisory_xact_lock(" + APPLICATION_ID + ")");
                // Tables that belong to the database's owner are open to every member of that role.
                handle.execute("SELECT set_config('role', pg_get_userbyid(datdba), true) FROM pg_database "
                        + "WHERE datname = current_database() AND pg_has_role(datdba, 'MEMBER')");
            } else {
                // Besides marking the file, this takes the write lock before the version is read.
                handle.execute("PRAGMA application_id = " + APPLICATION_ID);
            }
            int found = version(database, handle);
            if (found > 0) {
                // Waits for a writer of the older version, and makes the next one see the new version.
                Team.administer(database, handle);
                handle.execute("UPDATE workspace SET revision = revision");
            }
            for (int version = found; version < latest(); version++) {
                handle.createScript(scripts.get(version)).executeAsSeparateStatements();
                if (version + 1 == FIRST_WITH_HASHES) {
                    Signatures.hashEarlier(handle);
                }
                if (version + 1 == FIRST_WITH_TRANSMISSIONS) {
                    EarlierMessages.index(handle);
                }
                handle.execute(
                        version == 0
                                ? "INSERT INTO workspace (format_version, revision) VALUES (?, 0)"
                                : "UPDATE workspace SET format_version = ?",
                        version + 1);
            }
            if (database.isServer()) {
                Team.renewRights(handle);
            }
            return latest();
        });
    }

    private static int version(Database database, Handle handle) throws UserException {
        List<String> tables = database.tables(handle);
        if (tables.contains("workspace")) {
            return handle.select("SELECT format_version FROM workspace")
                    .mapTo(int.class)
                    .one();
        }
        if (!tables.isEmpty()) {
            throw new UserException(database.name()
                    + ": this database holds something other than a RhythmDesk workspace. It was left untouched.");
        }
        return 0;
    }

    /** A file of SQL, without its comments. */
    static String resource(String name) {
        try (InputStream in =
                requireNonNull(Migrations.class.getResourceAsStream("/org/rhythmdesk/review/store/" + name))) {
            return new String(in.readAllBytes(), UTF_8).replaceAll("(?m)^--.*$", "");
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }
}
