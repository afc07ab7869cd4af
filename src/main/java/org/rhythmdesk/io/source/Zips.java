package org.rhythmdesk.io.source;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;
import org.rhythmdesk.task.UserException;

/** Opens ZIP files, which workbooks and NumPy's archives are too, within the limits for archives. */
public final class Zips {
    private Zips() {}

    public static boolean isZip(byte[] head) {
        return head.length >= 4
                && head[0] == 'P'
                && head[1] == 'K'
                && (head[2] == 3 && head[3] == 4 || head[2] == 5 && head[3] == 6);
    }

    /** The names of a ZIP file's members; empty if it is none, or is damaged. */
    public static List<String> names(Path file, byte[] head) {
        if (!isZip(head)) {
            return List.of();
        }
        try (ZipFile zip = open(file)) {
            return zip.stream().map(ZipEntry::getName).toList();
        } catch (IOException | UserException e) {
            return List.of();
        }
    }

    /** Names are taken as UTF-8 if they fit it, else as the code page that ZIP files once used. */
    public static ZipFile open(Path file) throws IOException, UserException {
        try {
            return new ZipFile(file.toFile(), StandardCharsets.UTF_8);
        } catch (ZipException notUtf8) {
            try {
                return new ZipFile(file.toFile(), Charset.forName("IBM437"));
            } catch (ZipException e) {
                throw new UserException(
                        file,
                        String.valueOf(e.getMessage()).matches(".*(encrypted|compression method).*")
                                ? "it is protected by a password, or packed by an unusual method; unpack it first"
                                : UnpackingBudget.DAMAGED);
            }
        }
    }

    /** Unpacks every member without keeping it, and returns their true size, which the directory may understate. */
    public static long checkedSize(Path file, ZipFile zip) throws IOException, UserException {
        UnpackingBudget budget = new UnpackingBudget(file);
        for (ZipEntry entry : Collections.list(zip.entries())) {
            budget.countMember();
            try (InputStream in = zip.getInputStream(entry)) {
                budget.copy(in, OutputStream.nullOutputStream(), entry.getCrc());
            }
        }
        return budget.unpackedBytes();
    }
}
