package org.rhythmdesk.io.source;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.CRC32;
import java.util.zip.ZipException;
import org.rhythmdesk.task.UserException;

/** The limits on what one archive may unpack to, with all the archives inside it. Bytes are counted as they come. */
public final class UnpackingBudget {
    public static final String DAMAGED = "its packed data is damaged or cut off";
    private static final int MOST_MEMBERS = 20_000;
    private static final int DEEPEST = 3;
    private static final long MOST_BYTES = 8L << 30;
    private static final long FREE_BYTES = 128L << 20;
    private static final int MOST_EXPANSION = 100;

    private final Path archive;
    private final long mostBytes;
    private long bytes;
    private int members;

    public UnpackingBudget(Path archive) throws IOException {
        this.archive = archive;
        this.mostBytes = Math.min(MOST_BYTES, Math.max(FREE_BYTES, MOST_EXPANSION * Files.size(archive)));
    }

    public void countMember() throws UserException {
        if (++members > MOST_MEMBERS) {
            throw new UserException(
                    archive, "it holds more than the limit of " + MOST_MEMBERS + " files; unpack it first");
        }
    }

    /** Refuses too many archives within each other. The outermost has depth 1. */
    public void checkDepth(int depth) throws UserException {
        if (depth > DEEPEST) {
            throw new UserException(
                    archive,
                    "its archives lie within each other deeper than the limit of " + DEEPEST + "; unpack it first");
        }
    }

    /** Copies a member, and checks its CRC-32 unless that is given as −1. */
    public void copy(InputStream in, OutputStream out, long checksum) throws IOException, UserException {
        CRC32 crc = new CRC32();
        byte[] block = new byte[1 << 16];
        try {
            for (int read = in.read(block); read >= 0; read = in.read(block)) {
                bytes += read;
                if (bytes > mostBytes) {
                    throw new UserException(
                            archive,
                            "it unpacks to more than the limit of " + (mostBytes >> 20)
                                    + " MB for its size; unpack it first");
                }
                crc.update(block, 0, read);
                out.write(block, 0, read);
            }
        } catch (ZipException | EOFException e) {
            throw new UserException(archive, DAMAGED);
        }
        if (checksum != -1 && crc.getValue() != checksum) {
            throw new UserException(archive, DAMAGED);
        }
    }

    long unpackedBytes() {
        return bytes;
    }
}
