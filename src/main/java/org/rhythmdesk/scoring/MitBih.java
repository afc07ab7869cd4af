package org.rhythmdesk.scoring;

import java.nio.file.Path;
import java.util.List;

/** The usual split of the MIT-BIH Arrhythmia Database by patient. */
public final class MitBih {
    /** The training records, less 118 and 119, on which the noise stress test is built. */
    public static final List<String> DS1 = List.of(
            "101", "106", "108", "109", "112", "114", "115", "116", "122", "124", "201", "203", "205", "207", "208",
            "209", "215", "220", "223", "230");

    public static final List<String> DS2 = List.of(
            "100", "103", "105", "111", "113", "117", "121", "123", "200", "202", "210", "212", "213", "214", "219",
            "221", "222", "228", "231", "232", "233", "234");

    private MitBih() {}

    public static List<Path> headers(Path folder, List<String> records) {
        return records.stream().map(record -> folder.resolve(record + ".hea")).toList();
    }
}
