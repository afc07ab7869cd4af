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

/**
 * What the lines above the header say. An Apple Watch export is read by the shape of its values, not by its words, so
 * that every language works.
 *
 * @param rateHz NaN if they state none
 * @param unit empty if they state none
 * @param leadName empty if they state none
 */
record TitleRows(double rateHz, String unit, String leadName, EpisodeFacts facts) {
    private static final String NUMBER = "(\\d[\\d.,]*)";
    private static final Pattern NAMED_RATE = Pattern.compile(
            "(?iu)(?:sampl\\w*[ _]*(?:rate|freq\\w*)|(?<!\\p{L})(?:fs|srate|sfreq)|abtast\\p{L}+|messrate"
                    + "|échantillonnage|muestreo|^\\W*(?:rate|frequency))(?!\\p{L})[^\\d\\p{L}]*(?:(?:in )?(k)?hz[^\\d\\p{L}]*)?"
                    + NUMBER + "\\h*(k)?");
    private static final Pattern HERTZ =
            Pattern.compile("(?iu)" + NUMBER + "[\\h,;]*(k)?(?:hz|hert[sz]|herc|герц|гц|ヘルツ|赫|헤르츠|sps|samples/s)");
    private static final Pattern OTHER_FREQUENCY =
            Pattern.compile("(?iu).*(filt|notch|pass|mains|line|band|netz|cut|\\b[hl]pf?\\b|\\d\\h*[-–]\\h*\\d).*");
    private static final Pattern STATEMENT = Pattern.compile("([^,;:=\\t]+)[,;:=\\t]+\\h*\"?(.*?)[\",;\\s]*");
    private static final Pattern WATCH = Pattern.compile("Watch\\d+,\\d+");

    static TitleRows of(List<String> lines, Consumer<String> warnings) {
        List<String> values = lines.stream()
                .filter(line -> !line.isBlank())
                .map(TitleRows::value)
                .toList();
        String unit = values.stream().filter(Units::isVoltage).findFirst().orElse("");
        Optional<String> watch =
                values.stream().filter(value -> WATCH.matcher(value).matches()).findFirst();
        if (watch.isEmpty()) {
            return new TitleRows(statedRate(lines), unit, "", FactFields.ofLines(lines, warnings));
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
                number(rate),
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
                || NAMED_RATE.matcher(line).find()
                || HERTZ.matcher(line).find();
    }

    private static double statedRate(List<String> lines) {
        for (String line : lines) {
            Matcher named = NAMED_RATE.matcher(line);
            if (named.find()) {
                return number(named.group(2)) * (named.group(1) == null && named.group(3) == null ? 1 : 1000);
            }
        }
        double[] rates = lines.stream()
                .filter(line -> !OTHER_FREQUENCY.matcher(line).matches())
                .map(HERTZ::matcher)
                .filter(Matcher::find)
                .mapToDouble(hertz -> number(hertz.group(1)) * (hertz.group(2) == null ? 1 : 1000))
                .filter(rate -> rate > 60)
                .distinct()
                .toArray();
        return rates.length == 1 ? rates[0] : Double.NaN;
    }

    /** No ECG is sampled at 1.024 Hz, so there the mark stands between thousands. */
    private static double number(String text) {
        String plain = text.replaceAll("[.,]+$|\\h", "").replace(',', '.');
        return plain.isEmpty()
                ? Double.NaN
                : Numbers.parse(plain, 0, plain.length(), plain.matches("\\d\\.\\d{3}") ? ',' : '.');
    }

    private static String value(String line) {
        Matcher statement = STATEMENT.matcher(line);
        return statement.matches() ? statement.group(2) : "";
    }
}
