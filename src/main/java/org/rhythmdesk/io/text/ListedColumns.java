package org.rhythmdesk.io.text;

import com.google.gson.JsonElement;
import com.google.gson.JsonParseException;
import com.google.gson.JsonParser;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.rhythmdesk.io.source.LeadNames;

/** The names of the columns, where a title row lists them and no header stands above the numbers. */
final class ListedColumns {
    private static final Pattern LIST = Pattern.compile(
            "(?i)\\W*(?:columns?|labels?|channels?|sensors?|signals?)(?:[ _]?names)?\\h*[:=]+\\s*(.*\\p{L}.*)");

    private ListedColumns() {}

    /** Returns the names of the last columns; empty if no line lists as many as there are, or all but a time. */
    static List<String> in(List<String> titles, int width) {
        return titles.stream()
                .map(line -> line.matches("#\\s*\\{.*\"column\".*") ? openSignals(line.substring(1)) : plain(line))
                .filter(names -> names.size() == width || !names.isEmpty() && names.size() == width - 1)
                .findFirst()
                .orElse(List.of());
    }

    private static List<String> plain(String line) {
        Matcher list = LIST.matcher(line);
        return list.matches()
                ? Arrays.stream(list.group(1).split("[,;\\t|]", -1))
                        .map(String::strip)
                        .filter(name -> !name.isEmpty())
                        .toList()
                : List.of();
    }

    /** OpenSignals describes each device in JSON: its columns, and which sensor is plugged into which of them. */
    private static List<String> openSignals(String json) {
        List<String> names = new ArrayList<>();
        try {
            for (JsonElement device :
                    JsonParser.parseString(json).getAsJsonObject().asMap().values()) {
                List<String> sensors = texts(device, "sensor");
                List<String> labels = texts(device, "label");
                for (String column : texts(device, "column")) {
                    int input = labels.indexOf(column);
                    String sensor = input >= 0 && input < sensors.size() ? sensors.get(input) : column;
                    names.add(
                            Collections.frequency(sensors, sensor) > 1
                                            || LeadNames.isEcg(column) && !LeadNames.isEcg(sensor)
                                    ? sensor + " " + column
                                    : sensor);
                }
            }
            return names;
        } catch (JsonParseException | IllegalStateException | UnsupportedOperationException damaged) {
            return List.of();
        }
    }

    private static List<String> texts(JsonElement device, String key) {
        JsonElement list = device.getAsJsonObject().get(key);
        return list == null
                ? List.of()
                : list.getAsJsonArray().asList().stream()
                        .map(JsonElement::getAsString)
                        .toList();
    }
}
