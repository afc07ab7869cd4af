package org.rhythmdesk.io.table;

import java.util.Locale;

/** Matches the names in a table with the files that they mean. */
public final class EpisodeNames {
    private EpisodeNames() {}

    /** An episode may be named in any letter case, with its file's folder and extension, or as a spreadsheet cuts 007 to 7. */
    public static String key(String name) {
        return name.strip()
                .replaceFirst(".*[/\\\\]", "")
                .replace('İ', 'i')
                .toLowerCase(Locale.ROOT)
                .replaceFirst("\\.(hea|dat|edf|bdf|vhdr|mat|csv|tsv|txt|xlsx|np[yz]|set|xdf)(\\.gz)?$", "")
                .replaceFirst("^0+(?=\\d+$)", "");
    }
}
