package org.rhythmdesk.io.brainvision;

import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import org.rhythmdesk.io.source.FactFields;
import org.rhythmdesk.io.source.FileNames;
import org.rhythmdesk.io.source.Limits;
import org.rhythmdesk.io.source.TextDecoding;
import org.rhythmdesk.io.source.format.DataFiles;
import org.rhythmdesk.task.UserException;

/** The {@code key=value} lines of a BrainVision header or marker file. Keys match in any letter case. */
record Settings(Path file, Map<String, String> values) {
    static Settings read(Path file) throws IOException, UserException {
        Map<String, String> values = new HashMap<>();
        TextDecoding.read(file, Limits.HEADER_BYTES)
                .lines()
                .map(String::strip)
                .takeWhile(line -> !line.equalsIgnoreCase("[Comment]"))
                .filter(line -> !line.startsWith(";") && line.contains("="))
                .map(line -> line.split("=", 2))
                .forEach(pair -> values.putIfAbsent(FactFields.key(pair[0]), pair[1].strip()));
        return new Settings(file, values);
    }

    String text(String key, String otherwise) {
        return values.getOrDefault(FactFields.key(key), otherwise);
    }

    double number(String key, String otherwise) throws UserException {
        return parse(key, text(key, otherwise));
    }

    double parse(String what, String text) throws UserException {
        if (!text.matches("[-+]?(\\d+[.,]?\\d*|\\.\\d+)([eE][-+]?\\d{1,3})?")
                || Double.isInfinite(Double.parseDouble(text.replace(',', '.')))) {
            throw new UserException(file, "its " + what + " is missing or no number");
        }
        return Double.parseDouble(text.replace(',', '.'));
    }

    /** The file that a key names; {@code $b} stands for this file's own stem. */
    String fileName(String key) {
        return DataFiles.withoutFolder(file, text(key, "").replace("$b", FileNames.stem(file)));
    }
}
