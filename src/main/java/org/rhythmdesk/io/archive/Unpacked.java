package org.rhythmdesk.io.archive;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.Locale;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;
import org.rhythmdesk.io.source.FileNames;
import org.rhythmdesk.io.source.TextDecoding;
import org.rhythmdesk.io.source.UnpackingBudget;
import org.rhythmdesk.io.source.Zips;
import org.rhythmdesk.io.source.files.PrivateFiles;
import org.rhythmdesk.io.source.files.Scratch;
import org.rhythmdesk.task.UserException;

/**
 * The temporary folder that holds an archive's files. It is deleted once every part has been released, or else when the
 * program ends, and is filled again if a part is opened after that.
 */
final class Unpacked {
    private static final Set<Unpacked> PRESENT = ConcurrentHashMap.newKeySet();
    private static final int HEAD_BYTES = 64;

    /** A phone's health export holds gigabytes of XML beside its ECGs, and no ECG in XML is this large. */
    private static final long LARGEST_XML_BYTES = 64 << 20;

    static {
        Runtime.getRuntime().addShutdownHook(new Thread(() -> PRESENT.forEach(Unpacked::delete), "delete-unpacked"));
    }

    private final Path archive;
    private final Predicate<Path> isArchive;
    private final Scratch scratch = Scratch.temporary();
    private final Path folder = scratch.path();
    private final Set<Object> holders = Collections.newSetFromMap(new IdentityHashMap<>());

    Unpacked(Path archive, Predicate<Path> isArchive) {
        this.archive = archive;
        this.isArchive = isArchive;
    }

    Path folder() {
        return folder;
    }

    /** Makes sure that the files are there until the holder releases them. */
    synchronized void hold(Object holder) throws IOException, UserException {
        if (PRESENT.add(this)) {
            boolean whole = false;
            try {
                PrivateFiles.createFolder(scratch.note().path());
                unpack(archive, folder, new UnpackingBudget(archive), 1);
                whole = true;
            } catch (ZipException | EOFException e) {
                throw new UserException(archive, UnpackingBudget.DAMAGED);
            } catch (FileAlreadyExistsException e) {
                throw new UserException(archive, "it holds two files of the same name; unpack it first");
            } catch (InvalidPathException e) {
                throw new UserException(archive, "it holds a file with an impossible name");
            } catch (UserException e) {
                throw new UserException(shown(String.valueOf(e.getMessage())), e);
            } finally {
                if (!whole) {
                    delete();
                }
            }
        }
        holders.add(holder);
    }

    synchronized void release(Object holder) {
        if (holders.remove(holder) && holders.isEmpty()) {
            delete();
        }
    }

    /** Puts the archive's name in place of the temporary folder's. */
    String shown(String message) {
        return message.replace(folder.toString(), archive.toString());
    }

    private void unpack(Path packed, Path into, UnpackingBudget budget, int depth) throws IOException, UserException {
        budget.checkDepth(depth);
        if (!Zips.isZip(TextDecoding.head(packed, HEAD_BYTES))) {
            String name = FileNames.name(packed).replaceFirst("(?i)(?<=.)\\.(gz|gzip)$", "");
            budget.countMember();
            try (InputStream raw = Files.newInputStream(packed);
                    InputStream in = new GZIPInputStream(raw, 1 << 16)) {
                write(in, into.resolve(name), -1, budget, depth);
            }
            return;
        }
        try (ZipFile zip = Zips.open(packed)) {
            for (ZipEntry entry : Collections.list(zip.entries())) {
                budget.countMember();
                Path target = into.resolve(entry.getName().replace('\\', '/')).normalize();
                if (!target.startsWith(into)) {
                    throw new UserException(
                            archive, "it names \"" + entry.getName() + "\", which is outside the archive");
                }
                if (!entry.isDirectory() && !entry.getName().endsWith("\\") && !isLargeXml(entry)) {
                    try (InputStream in = zip.getInputStream(entry)) {
                        write(in, target, entry.getCrc(), budget, depth);
                    }
                }
            }
        }
    }

    /** Writes a member. If it is an archive itself, its own members take its place. */
    private void write(InputStream in, Path target, long checksum, UnpackingBudget budget, int depth)
            throws IOException, UserException {
        Path parent = Files.createDirectories(target.resolveSibling(""));
        try (OutputStream out = Files.newOutputStream(target, StandardOpenOption.CREATE_NEW)) {
            budget.copy(in, out, checksum);
        }
        if (isArchive.test(target)) {
            Path aside = Files.createTempDirectory(folder, ".packed").resolve(FileNames.name(target));
            Files.move(target, aside);
            unpack(aside, Zips.isZip(TextDecoding.head(aside, HEAD_BYTES)) ? target : parent, budget, depth + 1);
            Files.delete(aside);
        }
    }

    private static boolean isLargeXml(ZipEntry entry) {
        return entry.getSize() > LARGEST_XML_BYTES
                && entry.getName().toLowerCase(Locale.ROOT).endsWith(".xml");
    }

    private synchronized void delete() {
        PRESENT.remove(this);
        try {
            scratch.close();
        } catch (IOException failure) {
            System.getLogger(Unpacked.class.getName())
                    .log(System.Logger.Level.WARNING, "An archive's unpacked files could not be deleted");
        }
    }
}
