package org.rhythmdesk.io.source;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import org.rhythmdesk.task.UserException;

/** Turns bytes into text: by the byte-order mark, else as UTF-16 or UTF-8 if they fit, else as a Windows code page. */
public final class TextDecoding {
    private static final int SNIFFED_BYTES = 1 << 16;

    private TextDecoding() {}

    /** A reader that stands after the byte-order mark, if there is one. */
    public static BufferedReader open(Path file) throws IOException {
        Charset charset = charsetOf(head(file, SNIFFED_BYTES));
        BufferedReader reader = new BufferedReader(new InputStreamReader(Files.newInputStream(file), charset), 1 << 16);
        reader.mark(1);
        if (reader.read() != '\uFEFF') {
            reader.reset();
        }
        return reader;
    }

    /** The whole text of a header or table. */
    public static String read(Path file, long mostBytes) throws IOException, UserException {
        if (Files.size(file) > mostBytes) {
            throw new UserException(file, "it is larger than the limit of " + (mostBytes >> 20) + " MB for its kind");
        }
        return decode(Files.readAllBytes(file));
    }

    public static String decode(byte[] bytes) {
        String text = new String(bytes, charsetOf(bytes));
        return text.startsWith("\uFEFF") ? text.substring(1) : text;
    }

    public static byte[] head(Path file, int count) throws IOException {
        try (InputStream in = Files.newInputStream(file)) {
            return in.readNBytes(count);
        }
    }

    public static boolean isText(byte[] head) {
        String text = decode(head);
        long odd = text.chars()
                .filter(c -> c < ' ' && c != '\t' && c != '\n' && c != '\r' || c == '\uFFFF')
                .count();
        return odd <= 1 + text.length() / 100;
    }

    private static Charset charsetOf(byte[] bytes) {
        String mark = HexFormat.of().formatHex(bytes, 0, Math.min(4, bytes.length));
        if (mark.equals("fffe0000") || mark.equals("0000feff")) {
            return Charset.forName(mark.startsWith("ff") ? "UTF-32LE" : "UTF-32BE");
        }
        int[] zeros = new int[2];
        int cyrillic = 0;
        for (int i = 0; i < bytes.length; i++) {
            zeros[i & 1] += bytes[i] == 0 ? 1 : 0;
            cyrillic += i >= 2 && (bytes[i] & bytes[i - 1] & bytes[i - 2] & 0xC0) == 0xC0 ? 1 : 0;
        }
        if (mark.startsWith("fffe") || zeros[1] > bytes.length / 4 && zeros[0] < zeros[1] / 8 + 1) {
            return StandardCharsets.UTF_16LE;
        }
        if (mark.startsWith("feff") || zeros[0] > bytes.length / 4 && zeros[1] < zeros[0] / 8 + 1) {
            return StandardCharsets.UTF_16BE;
        }
        // A long input is a head that may stop inside a character.
        boolean utf8 = !StandardCharsets.UTF_8
                .newDecoder()
                .decode(ByteBuffer.wrap(bytes), CharBuffer.allocate(bytes.length), bytes.length < 1024)
                .isError();
        return utf8 ? StandardCharsets.UTF_8 : Charset.forName(cyrillic > 0 ? "windows-1251" : "windows-1252");
    }
}
