package org.rhythmdesk.review.store;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import org.rhythmdesk.review.PrivateFiles;
import org.rhythmdesk.task.Progress;
import org.rhythmdesk.task.UserException;

/** Backs a workspace up to one SQLite file, restores one, and copies a workspace to a server. */
public final class Backups {
    private static final DateTimeFormatter STAMP = DateTimeFormatter.ofPattern("yyyyMMdd-HHmmss-SSS", Locale.ROOT);

    private final Database database;
    private final Migrations migrations;
    private final Path folder;

    Backups(Database database, Migrations migrations, Path folder) {
        this.database = database;
        this.migrations = migrations;
        this.folder = folder;
    }

    /** Where the backups go that are made unasked, before an upgrade or a restore. */
    public Path folder() {
        return folder;
    }

    /** Writes one consistent moment of the workspace, while others go on working. */
    public void backUp(Path file, Progress progress) throws UserException {
        if (isTheWorkspace(file)) {
            throw new UserException(file, "is the workspace itself; name another file");
        }
        Migrations sameVersion = migrations.upTo(migrations.versionOf(database));
        PrivateFiles.replace(file, partial -> {
            try (Database copy = Database.sqlite(partial)) {
                sameVersion.apply(copy);
                database.read(from -> copy.transaction(to -> {
                    to.execute("UPDATE workspace SET revision = ?", Workspace.revision(from));
                    TableCopy.replace(TableCopy.tables(to), from, to, file.toString(), progress);
                    return file;
                }));
            }
        });
    }

    /** Replaces the workspace's contents with a backup's, and returns the backup that was first made of them. */
    public Path restore(Path file, Progress progress) throws UserException {
        try {
            PrivateFiles.createFolder(folder);
            // An older backup is upgraded as a copy, so that the backup itself stays as it is.
            Path scratch = Files.createTempFile(folder, "restoring-", ".db");
            try (Database source = Database.sqlite(scratch)) {
                try (OutputStream out = Files.newOutputStream(scratch)) {
                    Files.copy(file, out);
                }
                requireWorkspace(source, scratch, file);
                migrations.apply(source);
                Path safety = automatic("before-restore", progress.stage(0, 0.5));
                fill(source, "Restore", false, progress.stage(0.5, 1));
                return safety;
            } finally {
                Files.deleteIfExists(scratch);
            }
        } catch (IOException failure) {
            throw new UserException(file, failure);
        }
    }

    /** Copies this local workspace into one that has no episodes yet. */
    public void copyInto(Workspace target, Progress progress) throws UserException {
        if (database.isServer()) {
            throw new UserException(database.name()
                    + ": only a local workspace can be moved. Back this one up and restore it elsewhere.");
        }
        target.backups().fill(database, "Move", true, progress);
    }

    Path automatic(String occasion, Progress progress) throws UserException {
        try {
            PrivateFiles.createFolder(folder);
        } catch (IOException failure) {
            throw new UserException(folder, failure);
        }
        Path file = folder.resolve(occasion + "-" + STAMP.format(ZonedDateTime.now(ZoneId.systemDefault())) + ".db");
        backUp(file, progress);
        return file;
    }

    private void requireWorkspace(Database source, Path scratch, Path file) throws UserException {
        int version;
        try {
            version = migrations.versionOf(source);
        } catch (UserException refused) {
            throw new UserException(
                    String.valueOf(refused.getMessage()).replace(scratch.toString(), file.toString()), refused);
        }
        if (version == 0) {
            throw new UserException(file, "is not a RhythmDesk backup");
        }
    }

    private void fill(Database source, String action, boolean mustBeEmpty, Progress progress) throws UserException {
        source.read(from -> database.write(action, transaction -> {
            if (mustBeEmpty && Worklist.size(transaction.handle) > 0) {
                throw new UserException(database.name()
                        + ": it already holds episodes, and workspaces cannot be merged. Nothing was changed.");
            }
            TableCopy.replace(TableCopy.tables(from), from, transaction.handle, database.name(), progress);
            transaction.skipIdsTo(Workspace.revision(from));
            transaction.audit("workspace", null, Worklist.size(from) + " episodes", null);
            return action;
        }));
    }

    private boolean isTheWorkspace(Path file) throws UserException {
        try {
            return !database.isServer() && Files.exists(file) && Files.isSameFile(file, Path.of(database.name()));
        } catch (IOException failure) {
            throw new UserException(file, failure);
        }
    }
}
