package org.rhythmdesk.io.source.files;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.regex.Pattern;
import org.rhythmdesk.io.source.FileNames;
import org.rhythmdesk.io.source.TextDecoding;
import org.rhythmdesk.task.UserException;

/**
 * The files that no output may replace: those of any workspace, and whatever the running command or window has read.
 * Readers report here, so that no command has to remember which files belong to its input.
 */
public final class ProtectedFiles {
    public static final String WORKSPACE_FILE = "workspace.db";

    private static final Pattern WORKSPACE_PART = Pattern.compile("(?i)workspace\\.db(-wal|-shm|-journal)?");
    private static final String SQLITE_MAGIC = "SQLite format 3";
    /** The byte of an SQLite header that is 2 in a file with a write-ahead log. A workspace has one; a backup does not. */
    private static final int WRITE_VERSION_OFFSET = 18;

    private static final List<Path> OPEN_WORKSPACES = new CopyOnWriteArrayList<>();
    private static final List<Set<Path>> INPUTS = new CopyOnWriteArrayList<>();

    /** A protection, which lasts until it is closed. */
    public interface Protection extends AutoCloseable {
        @Override
        void close();
    }

    private ProtectedFiles() {}

    /** Protects every file that is read from now on, on any thread. */
    public static Protection ofInputs() {
        Set<Path> inputs = Collections.synchronizedSet(new HashSet<>());
        INPUTS.add(inputs);
        return () -> INPUTS.removeIf(other -> other == inputs);
    }

    /** Protects the database of an open workspace, under whatever name it is reached. */
    public static Protection ofWorkspace(Path database) {
        OPEN_WORKSPACES.add(database);
        AtomicBoolean open = new AtomicBoolean(true);
        return () -> {
            if (open.getAndSet(false)) {
                OPEN_WORKSPACES.remove(database);
            }
        };
    }

    /** Ends the protection of what has been read so far, for a program that never stops reading. */
    public static void forgetInputs() {
        INPUTS.forEach(Set::clear);
    }

    /** Notes a file as input, and returns it. */
    public static Path input(Path file) {
        if (!INPUTS.isEmpty()) {
            identity(file).ifPresent(key -> INPUTS.forEach(inputs -> inputs.add(key)));
        }
        return file;
    }

    /** Whether this is the database of a workspace that this program has open. */
    public static boolean isOpenWorkspace(Path file) {
        Optional<Path> key = identity(file);
        return key.isPresent()
                && OPEN_WORKSPACES.stream().anyMatch(open -> identity(open).equals(key));
    }

    /** Refuses a target whose {@code place}, its path with every link resolved, is protected. */
    static void requireUnprotected(Path target, Path place) throws IOException, UserException {
        if (isOpenWorkspace(place) || belongsToWorkspace(place)) {
            throw new UserException(target, "it is part of the workspace itself; write to another name");
        }
        Optional<Path> key = identity(place);
        if (key.isPresent() && INPUTS.stream().anyMatch(inputs -> inputs.contains(key.get()))) {
            throw new UserException(target, "it is part of the input; write to another name");
        }
    }

    private static boolean belongsToWorkspace(Path place) throws IOException {
        String name = FileNames.name(place);
        if (WORKSPACE_PART.matcher(name).matches()) {
            return isWorkspace(place.resolveSibling(WORKSPACE_FILE));
        }
        Path folder = place.resolveSibling("");
        boolean automaticBackup =
                name.startsWith("before-") && FileNames.name(folder).equals("backups") && Files.exists(place);
        return automaticBackup && isWorkspace(folder.resolveSibling(WORKSPACE_FILE));
    }

    private static boolean isWorkspace(Path database) throws IOException {
        // An open database is never read here: closing any handle on a file drops all of a process's locks on it.
        if (isOpenWorkspace(database)) {
            return true;
        }
        if (!Files.isRegularFile(database)) {
            return false;
        }
        byte[] head = TextDecoding.head(database, WRITE_VERSION_OFFSET + 1);
        return head.length > WRITE_VERSION_OFFSET
                && new String(head, StandardCharsets.ISO_8859_1).startsWith(SQLITE_MAGIC)
                && head[WRITE_VERSION_OFFSET] == 2;
    }

    /** The file's real path, if it exists. A hard link needs no protection, since an output replaces only its name. */
    private static Optional<Path> identity(Path file) {
        try {
            return Optional.of(file.toRealPath());
        } catch (IOException absent) {
            return Optional.empty();
        }
    }
}
