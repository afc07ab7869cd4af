package org.rhythmdesk.io.idco;

import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.rhythmdesk.io.source.TextDecoding;

/** Decodes each message of a file in the character set that its MSH-18 declares. */
final class CharacterSets {
    private static final Pattern HEADER = Pattern.compile("(?<=[\\r\\n\\x0B])(?=MSH\\W)");
    private static final int CHARACTER_SET_FIELD = 18;

    private CharacterSets() {}

    static String decode(byte[] content) {
        String raw = new String(content, StandardCharsets.ISO_8859_1);
        // In UTF-16 no header can be found byte by byte, and the encoding is plain to see.
        return raw.contains("MSH")
                ? HEADER.splitAsStream(raw).map(CharacterSets::message).collect(Collectors.joining())
                : TextDecoding.decode(content);
    }

    /** A set that is not declared, is unknown, or does not fit the bytes is judged as for any text. */
    private static String message(String raw) {
        byte[] bytes = raw.getBytes(StandardCharsets.ISO_8859_1);
        String header = raw.lines().findFirst().orElse("");
        String[] fields = header.startsWith("MSH") && header.length() > 3
                ? header.split(Pattern.quote(header.substring(3, 4)), -1)
                : new String[0];
        String declared = fields.length < CHARACTER_SET_FIELD
                ? ""
                : fields[CHARACTER_SET_FIELD - 1]
                        .replaceFirst("~.*", "")
                        .strip()
                        .toUpperCase(Locale.ROOT);
        try {
            return Charset.forName(
                            switch (declared) {
                                case "UNICODE", "UNICODE UTF-8" -> "UTF-8";
                                case "GB 18030-2000" -> "GB18030";
                                case "KS X 1001" -> "EUC-KR";
                                case "BIG-5" -> "Big5";
                                case "ISO IR87" -> "ISO-2022-JP";
                                default -> declared.replace("8859/", "ISO-8859-");
                            })
                    .newDecoder()
                    .decode(ByteBuffer.wrap(bytes))
                    .toString();
        } catch (IllegalArgumentException | CharacterCodingException unfit) {
            return TextDecoding.decode(bytes);
        }
    }
}
