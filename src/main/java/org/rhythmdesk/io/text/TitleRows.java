package org.rhythmdesk.io.text;

import java.time.LocalDateTime;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.rhythmdesk.io.source.Dates;
import org.rhythmdesk.io.source.FactFields;
import org.rhythmdesk.io.source.Units;
import org.rhythmdesk.recording.EpisodeFacts;
import org.rhythmdesk.recording.Warning;

/**
 * What the lines above the header say. An Apple Watch export is read by the shape of its values, not by its words, so
 * that every language works.
 *
 * @param rateHz NaN if they state none
 * @param unit empty if they state none
 * @param leadName empty if they state none
 */
record TitleRows(double rateHz, String unit, String leadName, EpisodeFacts facts) {
    private static final Pattern UNIT_IN_WORDS =
            Pattern.compile("(?iu)(?:[\\[(]|\\b(?:in|en|units?|einheit)[\\h:=]+)([\\p{L}]{2,12})(?![\\p{L}/])");
    private static final Pattern SCALE =
            Pattern.compile("(?iu)resol|aufl|range|gain|sensitiv|lsb|scal|offset|thresh|amplitude|\\bST\\b");
    private static final Pattern STATEMENT = Pattern.compile("([^,;:=\\t]+)[,;:=\\t]+\\h*\"?(.*?)[\",;\\s]*");
    static final Pattern WATCH = Pattern.compile("Watch\\d+,\\d+");

    static TitleRows of(List<String> lines, Consumer<Warning> warnings) {
        List<String> values = lines.stream()
                .filter(line -> !line.isBlank())
                .map(TitleRows::value)
                .toList();
        String unit = values.stream().filter(Units::isVoltage).findFirst().orElseGet(() -> unitInWords(lines));
        Optional<String> watch =
                values.stream().filter(value -> WATCH.matcher(value).matches()).findFirst();
        if (watch.isEmpty()) {
            return new TitleRows(StatedRate.in(lines), unit, "", FactFields.ofLines(lines, warnings));
        }
        String rate = values.stream()
                .skip(values.indexOf(watch.get()) + 1L)
                .map(value -> value.replaceAll("^\\D*|\\D*$", ""))
                .findFirst()
                .orElse("");
        LocalDateTime recorded = values.stream()
                .map(Dates::dateTime)
                .filter(Objects::nonNull)
                .findFirst()
                .orElse(null);
        return new TitleRows(
                StatedRate.number(rate),
                unit,
                values.indexOf(unit) > 0 ? values.get(values.indexOf(unit) - 1) : "",
                new EpisodeFacts(
                        null,
                        values.get(0).isEmpty() ? null : values.get(0),
                        values.size() > 1 ? Dates.date(values.get(1)) : null,
                        recorded,
                        null,
                        null,
                        "Apple " + watch.get()));
    }

    /** Whether a line states a unit or a rate, and so is no column's name. */
    static boolean isStatement(String line) {
        return STATEMENT.matcher(line).matches() && Units.isVoltage(value(line)) && !line.matches("(?i).*e[ck]g.*")
                || StatedRate.isIn(line);
    }

    /** As in "values in µV", if the lines give one such unit. */
    private static String unitInWords(List<String> lines) {
        List<String> units = lines.stream()
                .filter(line -> !SCALE.matcher(line).find())
                .flatMap(line -> UNIT_IN_WORDS.matcher(line).results())
                .map(match -> match.group(1))
                .filter(Units::isVoltage)
                .distinct()
                .toList();
        return units.size() == 1 ? units.get(0) : "";
    }

    private static String value(String line) {
        Matcher statement = STATEMENT.matcher(line);
        return statement.matches() ? statement.group(2) : "";
    }
}
