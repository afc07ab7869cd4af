package org.rhythmdesk.io.source.files;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.io.source.FileNames;

/**
 * A temporary file or folder, which is deleted on closing. A program that keeps a journal notes each one there first, so
 * that the next start can clear away what a kill or a power cut has left.
 */
public final class Scratch implements AutoCloseable {
    private static final Pattern NAME = Pattern.compile("\\.rhythmdesk-[0-9a-f-]{36}\\.partial");

    /** What releases without a journal left in the system's temporary folder. */
    private static final String UNRECORDED = "rhythmdesk-{unpacked,samples}*";

    private static final Duration UNRECORDED_ABANDONED_AFTER = Duration.ofDays(1);
    private static final Set<Path> PRESENT = new HashSet<>();
    private static @Nullable Path journals;
    private static @Nullable FileChannel journal;

    private final Path path;

    private Scratch(Path path) {
        this.path = path;
    }

    /** Names a new one in a folder, and leaves it to the caller to create it. */
    public static Scratch in(Path folder) {
        return new Scratch(folder.toAbsolutePath().resolve(".rhythmdesk-" + UUID.randomUUID() + ".partial")).note();
    }

    /** Names a new one in the system's temporary folder. */
    public static Scratch temporary() {
        return in(temporaryFolder());
    }

    /** Clears away what dead programs have noted in a folder of journals, and keeps this program's journal there. */
    public static synchronized void keepJournalIn(Path folder) {
        journals = folder;
        for (Path other : entries(folder, "*.journal")) {
            // A running program holds the lock on its journal.
            try (FileChannel channel = FileChannel.open(other, StandardOpenOption.READ, StandardOpenOption.WRITE)) {
                if (channel.tryLock() != null) {
                    clearAll(new String(Channels.newInputStream(channel).readAllBytes(), UTF_8));
                    Files.delete(other);
                }
            } catch (IOException | OverlappingFileLockException | InvalidPathException failure) {
                log(failure);
            }
        }
        for (Path old : entries(temporaryFolder(), UNRECORDED)) {
            try {
                if (Files.getLastModifiedTime(old)
                                .toInstant()
                                .plus(UNRECORDED_ABANDONED_AFTER)
                                .isBefore(Instant.now())
                        && Files.getOwner(old, LinkOption.NOFOLLOW_LINKS)
                                .equals(Files.getOwner(folder.resolveSibling("")))) {
                    deleteTree(old);
                }
            } catch (IOException failure) {
                log(failure);
            }
        }
    }

    public Path path() {
        return path;
    }

    /** Enters it in the journal, as is needed again before a closed one is filled anew. */
    public Scratch note() {
        synchronized (Scratch.class) {
            PRESENT.add(path);
            // An interrupt would close the channel, and so give up the lock.
            boolean interrupted = Thread.interrupted();
            try {
                if (journal == null && journals != null) {
                    journal = startJournal(journals);
                }
                if (journal != null) {
                    journal.write(ByteBuffer.wrap((path + "\0").getBytes(UTF_8)));
                }
            } catch (IOException failure) {
                log(failure);
            } finally {
                if (interrupted) {
                    Thread.currentThread().interrupt();
                }
            }
        }
        return this;
    }

    @Override
    public void close() throws IOException {
        clear(path);
        synchronized (Scratch.class) {
            PRESENT.remove(path);
            if (PRESENT.isEmpty()
                    && journal != null
                    && journal.isOpen()
                    && !Thread.currentThread().isInterrupted()) {
                journal.truncate(0);
            }
        }
    }

    private static FileChannel startJournal(Path folder) throws IOException {
        PrivateFiles.createFolder(folder);
        // It gets its name only once it is locked, or a program that starts just now would take it for a dead one's.
        Path unlocked = folder.resolve(UUID.randomUUID().toString());
        FileChannel channel = FileChannel.open(unlocked, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE);
        channel.lock();
        Files.move(unlocked, folder.resolve(FileNames.name(unlocked) + ".journal"));
        return channel;
    }

    private static void clearAll(String noted) throws IOException {
        for (String entry : noted.split("\0", -1)) {
            if (!entry.isEmpty() && NAME.matcher(FileNames.name(Path.of(entry))).matches()) {
                clear(Path.of(entry));
            }
        }
    }

    private static void clear(Path path) throws IOException {
        deleteTree(path);
        // SQLite keeps these beside a database.
        for (String suffix : List.of("-journal", "-wal", "-shm")) {
            deleteTree(Path.of(path + suffix));
        }
    }

    private static void deleteTree(Path path) throws IOException {
        if (Files.isDirectory(path, LinkOption.NOFOLLOW_LINKS)) {
            for (Path entry : entries(path, "*")) {
                deleteTree(entry);
            }
        }
        if (Files.exists(path, LinkOption.NOFOLLOW_LINKS)) {
            Files.delete(path);
        }
    }

    private static List<Path> entries(Path folder, String glob) {
        List<Path> entries = new ArrayList<>();
        if (Files.isDirectory(folder)) {
            try (DirectoryStream<Path> found = Files.newDirectoryStream(folder, glob)) {
                found.forEach(entries::add);
            } catch (IOException failure) {
                log(failure);
            }
        }
        return entries;
    }

    private static Path temporaryFolder() {
        return Path.of(System.getProperty("java.io.tmpdir"));
    }

    private static void log(Exception failure) {
        System.getLogger(Scratch.class.getName())
                .log(
                        System.Logger.Level.DEBUG,
                        "A temporary file could not be noted or cleared ({0})",
                        failure.getClass().getSimpleName());
    }
}
