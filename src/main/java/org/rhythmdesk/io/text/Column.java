package org.rhythmdesk.io.text;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.rhythmdesk.io.source.Units;

/**
 * A column of numbers or clock times.
 *
 * @param name without its unit; empty if the file has no header
 * @param head its first values; for a clock, in seconds
 */
record Column(int index, String name, String unit, boolean clock, char decimalMark, double[] head) {
    private static final Pattern BRACKETED = Pattern.compile("(.*?)\\s*[\\[({]([^\\[\\](){}]*)[])}]\\s*");
    private static final Pattern SUFFIXED = Pattern.compile("(?:(.*?)(?:\\h+in\\h+|[\\h_/,.-]+))?([\\p{L}?\uFFFD]+)");
    private static final Pattern TIME = Pattern.compile(
            "(?iu)t|.*(time|zeit|temps|tiempo|tempo|tijd|czas|čas|zaman|aika|время|時間|时间|elapsed|epoch|date).*|tid|ts");
    private static final Pattern COUNTER = Pattern.compile(
            "(?iu).*(index|counter|packet|frame).*|(sample|row)\\W*(#|n[or]\\.?|num\\w*|id)|#|n[or]?\\.?|idx|id");
    private static final Map<Pattern, Double> SECONDS = Map.of(
            Pattern.compile("s|secs?|se[ck]ond[eis]*|sek(unden?)?|segundos?|с|сек"), 1.0,
            Pattern.compile("ms|msecs?|millis.*|мс"), 1e-3,
            Pattern.compile("[uµμ]s(ec)?|mi[ck]ros.*"), 1e-6,
            Pattern.compile("ns(ec)?|nanos.*"), 1e-9,
            Pattern.compile("min|minute[ns]?"), 60.0,
            Pattern.compile("h|hours?"), 3600.0);

    /** Takes the unit from a row of its own, else from the heading: {@code ECG [mV]} or {@code ecg_mV}. */
    static Column of(int index, String heading, String unitCell, List<String> cells) {
        String name = heading.replaceFirst("^[#%]\\s*(?=\\S)", "");
        name = name.replaceFirst("(?iu)(?<=[\\h_\\[(][muµμ])[\\h_]+(?=v[])]?$)", "");
        String unit = unitCell.replaceAll("[\\[\\]()]", "");
        Matcher bracketed = BRACKETED.matcher(name);
        Matcher suffixed = SUFFIXED.matcher(name);
        if (bracketed.matches()
                && (isUnit(bracketed.group(2)) || bracketed.group(2).matches("bpm|mmHg|%|g|°C|Hz"))) {
            unit = isSilent(unit) ? bracketed.group(2) : unit;
            name = bracketed.group(1);
        } else if (suffixed.matches()
                && isUnit(suffixed.group(2))
                && !name.matches("(?i)(lead|ecg|ekg)?\\h*(V|MV)(?<!mV)|H")) {
            unit = isSilent(unit) ? suffixed.group(2) : unit;
            name = Objects.requireNonNullElse(suffixed.group(1), "");
        }
        boolean clock = 2 * cells.stream().filter(Clock::isTime).count() > cells.size();
        char mark = Numbers.decimalMark(cells);
        Clock reader = new Clock();
        return new Column(
                index,
                name,
                unit,
                clock,
                mark,
                cells.stream()
                        .filter(cell -> !cell.isEmpty())
                        .mapToDouble(cell -> clock ? reader.seconds(cell) : Numbers.parse(cell, 0, cell.length(), mark))
                        .filter(Double::isFinite)
                        .toArray());
    }

    private static boolean isSilent(String unit) {
        return unit.isEmpty() || unit.equals("-");
    }

    static boolean isUnit(String text) {
        return Units.isVoltage(text)
                || secondsPer(text).isPresent()
                || !text.isEmpty() && Units.canBeVoltage(text)
                || text.matches("(?i)[hms]+:[hms:.,f]+");
    }

    /** How many seconds one of its values is, if it says. */
    OptionalDouble statedSeconds() {
        return clock ? OptionalDouble.of(1) : secondsPer(unit);
    }

    boolean isNamedTime() {
        return clock || statedSeconds().isPresent() || TIME.matcher(name).matches() && !Units.isVoltage(unit);
    }

    /** Whether it rises by like steps, as no ECG does. */
    boolean isRamp() {
        double step = head.length < 8 ? 0 : (head[head.length - 1] - head[0]) / (head.length - 1);
        return step != 0
                && !Units.isVoltage(unit)
                && IntStream.range(1, head.length).allMatch(i -> (head[i] - head[i - 1]) / step >= 0);
    }

    /** Whether it counts rows, perhaps starting again at some power of two. */
    boolean isCounter() {
        return statedSeconds().isEmpty()
                && (COUNTER.matcher(name).matches() && !isNamedTime()
                        || head.length > 8
                                && IntStream.range(1, head.length)
                                                .filter(i -> head[i] - head[i - 1] == 1)
                                                .count()
                                        > 0.95 * (head.length - 1));
    }

    private static OptionalDouble secondsPer(String unit) {
        String plain = unit.strip().replace('İ', 'i').toLowerCase(Locale.ROOT);
        return SECONDS.entrySet().stream()
                .filter(entry -> entry.getKey().matcher(plain).matches())
                .mapToDouble(Map.Entry::getValue)
                .findFirst();
    }
}
