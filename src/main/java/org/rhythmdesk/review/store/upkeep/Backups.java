package org.rhythmdesk.review.store.upkeep;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.rhythmdesk.io.source.FileNames;
import org.rhythmdesk.io.source.files.PrivateFiles;
import org.rhythmdesk.io.source.files.ProtectedFiles;
import org.rhythmdesk.io.source.files.Scratch;
import org.rhythmdesk.io.source.files.WholeFile;
import org.rhythmdesk.review.store.database.AuditTrail;
import org.rhythmdesk.review.store.database.Database;
import org.rhythmdesk.review.store.database.Migrations;
import org.rhythmdesk.review.store.database.Role;
import org.rhythmdesk.review.store.database.TableCopy;
import org.rhythmdesk.review.store.database.Team;
import org.rhythmdesk.review.store.episodes.Worklist;
import org.rhythmdesk.task.Progress;
import org.rhythmdesk.task.UserException;
import org.slf4j.LoggerFactory;

/** Backs a workspace up to one SQLite file, restores one, and copies a workspace to a server. */
public final class Backups {
    private static final DateTimeFormatter STAMP = DateTimeFormatter.ofPattern("yyyyMMdd-HHmmss-SSS", Locale.ROOT);

    private final Database database;
    private final Migrations migrations;
    private final Path folder;

    public Backups(Database database, Migrations migrations, Path folder) {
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
        WholeFile.check(file);
        try {
            new AuditTrail(database).record(AuditTrail.Reading.BACKUP, "the whole workspace", null);
        } catch (UserException unwritable) {
            // A local workspace on a full or failing disk is the one that most needs its backup.
            if (database.isServer()) {
                throw unwritable;
            }
            LoggerFactory.getLogger(Backups.class).warn("A backup could not be entered in the audit trail");
        }
        copyTo(file, progress);
    }

    private void copyTo(Path file, Progress progress) throws UserException {
        Migrations sameVersion = migrations.upTo(migrations.versionOf(database));
        WholeFile.writePrivately(file, partial -> {
            try (Database copy = Database.sqlite(partial)) {
                sameVersion.apply(copy);
                database.read(from -> copy.transaction(to -> {
                    to.execute("UPDATE workspace SET revision = ?", Database.revision(from));
                    TableCopy.replace(
                            copy.tables(to).stream()
                                    .filter(table -> !table.equals("workspace"))
                                    .toList(),
                            from,
                            to,
                            progress);
                    return file;
                }));
            }
        });
    }

    /** Says what restoring a backup would change, and changes nothing. */
    public RestorePreview preview(Path file) throws UserException {
        return withCopyOf(
                file,
                source -> source.transaction(from -> database.read(to -> {
                    int erased = Erasures.applyTo(from, to);
                    return RestorePreview.of(from, to, erased);
                })));
    }

    /**
     * Replaces the workspace's contents with a backup's, and returns the backup that was first made of them. The audit
     * trail keeps its later rows, and what was erased stays erased.
     */
    public Path restore(Path file, Progress progress) throws UserException {
        return withCopyOf(
                file,
                source -> source.transaction(from -> database.write("Restore", transaction -> {
                    Team.administer(database, transaction.handle);
                    // Made while this holds the write lock, so that it lacks no decision.
                    Path safety = automatic("before-restore", progress.stage(0, 0.5));
                    Erasures.applyTo(from, transaction.handle);
                    new Replacement(source, from, transaction).carryOut(progress.stage(0.5, 1));
                    return safety;
                })));
    }

    /** The backups in {@link #folder()} that hold any of these episodes, or that cannot be read and so may. */
    List<Path> holding(Collection<String> fingerprints) throws UserException {
        if (!Files.isDirectory(folder)) {
            return List.of();
        }
        try (Stream<Path> files = Files.list(folder)) {
            return files.filter(file -> FileNames.extension(file).equals("db") && mayHold(file, fingerprints))
                    .sorted()
                    .toList();
        } catch (IOException failure) {
            throw new UserException(folder, failure);
        }
    }

    private static boolean mayHold(Path file, Collection<String> fingerprints) {
        try (Database backup = Database.sqlite(file)) {
            return backup.read(handle -> !Collections.disjoint(
                    handle.select("SELECT fingerprint FROM episode")
                            .mapTo(String.class)
                            .set(),
                    fingerprints));
        } catch (UserException unreadable) {
            return true;
        }
    }

    private <T> T withCopyOf(Path file, Database.Work<Database, T> work) throws UserException {
        new Team(database).require(Role.ADMINISTRATOR, "restoring a backup");
        if (ProtectedFiles.isOpenWorkspace(file)
                || Path.of(file + "-wal").toFile().length() > 0) {
            throw new UserException(file, "it is a workspace in use, not a backup. Make one with `rhythmdesk backup`");
        }
        try {
            PrivateFiles.createFolder(folder);
            // An older backup is upgraded as a copy, so that the backup itself stays as it is.
            Scratch copy = Scratch.in(folder);
            Path scratch = copy.path();
            try (copy;
                    Database source = Database.sqlite(scratch)) {
                PrivateFiles.createFile(scratch);
                try (OutputStream out = Files.newOutputStream(scratch)) {
                    Files.copy(file, out);
                }
                requireWorkspace(source, scratch, file);
                migrations.apply(source);
                return work.run(source);
            }
        } catch (IOException failure) {
            throw new UserException(file, failure);
        }
    }

    /** Copies this local workspace into one that has no episodes yet. */
    public void copyInto(Backups target, Progress progress) throws UserException {
        if (database.isServer()) {
            throw new UserException(database.name()
                    + ": only a local workspace can be moved. Back this one up and restore it elsewhere.");
        }
        new Team(target.database).require(Role.ADMINISTRATOR, "moving a workspace here");
        Database server = target.database;

        database.read(from -> server.write("Move", transaction -> {
            if (Worklist.size(transaction.handle) > 0) {
                throw new UserException(server.name()
                        + ": it already holds episodes, and workspaces cannot be merged. Nothing was changed.");
            }
            Team.administer(server, transaction.handle);
            new Replacement(database, from, transaction).carryOut(progress);
            return target;
        }));
        new AuditTrail(database).record(AuditTrail.Reading.BACKUP, "the whole workspace, to move it", null);
    }

    public Path automatic(String occasion, Progress progress) throws UserException {
        try {
            PrivateFiles.createFolder(folder);
        } catch (IOException failure) {
            throw new UserException(folder, failure);
        }
        Path file = folder.resolve(occasion + "-" + STAMP.format(ZonedDateTime.now(ZoneId.systemDefault())) + ".db");
        copyTo(file, progress);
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
}
