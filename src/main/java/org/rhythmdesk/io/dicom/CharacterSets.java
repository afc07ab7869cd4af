package org.rhythmdesk.io.dicom;

import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.rhythmdesk.io.source.TextDecoding;

/** Decodes text by a data set's Specific Character Set (DICOM PS3.3, C.12.1.1.2). */
final class CharacterSets {
    private static final Pattern TERM = Pattern.compile("(?<=IR )\\d+|GB18030|GBK");
    /** Java's names, by the number in the ISO register. */
    private static final Map<String, String> NAMES = Map.ofEntries(
            Map.entry("100", "ISO-8859-1"),
            Map.entry("101", "ISO-8859-2"),
            Map.entry("109", "ISO-8859-3"),
            Map.entry("110", "ISO-8859-4"),
            Map.entry("144", "ISO-8859-5"),
            Map.entry("127", "ISO-8859-6"),
            Map.entry("126", "ISO-8859-7"),
            Map.entry("138", "ISO-8859-8"),
            Map.entry("148", "ISO-8859-9"),
            Map.entry("203", "ISO-8859-15"),
            Map.entry("166", "TIS-620"),
            Map.entry("13", "JIS_X0201"),
            Map.entry("87", "ISO-2022-JP"),
            Map.entry("159", "ISO-2022-JP-2"),
            Map.entry("149", "EUC-KR"),
            Map.entry("58", "GB2312"),
            Map.entry("192", "UTF-8"),
            Map.entry("GB18030", "GB18030"),
            Map.entry("GBK", "GBK"));

    private CharacterSets() {}

    /** @param declared the terms as the file gives them; of several, the last that is known counts */
    static String decode(byte[] text, String declared) {
        String name = TERM.matcher(declared)
                .results()
                .map(MatchResult::group)
                .filter(NAMES::containsKey)
                .map(NAMES::get)
                .filter(Charset::isSupported)
                .reduce((first, second) -> second)
                .orElse(null);
        if (name == null) {
            return TextDecoding.decode(text);
        }
        // Outside Japanese, an escape sequence only announces the set that was declared anyway.
        byte[] plain = name.startsWith("ISO-2022")
                ? text
                : new String(text, StandardCharsets.ISO_8859_1)
                        .replaceAll("\\e[ -/]+[0-~]", "")
                        .getBytes(StandardCharsets.ISO_8859_1);
        return new String(plain, Charset.forName(name));
    }
}
