package org.rhythmdesk.io.text;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.rhythmdesk.io.source.Units;

/** The size of one step of a signal, where words give it: "4.88 µV per count", "in units of 5 µV", "200 adu/mV". */
final class StatedScale {
    private static final String NUMBER = "(?<![\\d.,])(?<number>\\d+(?:[.,]\\d+)?(?:e[-+]?\\d+)?)";
    private static final String UNIT = "(?<unit>\\p{L}{1,12})(?!\\p{L})";
    private static final String STEP = "(?:adc |raw )?(?:lsb|bit|count|digit|unit|step|adu|adc|value|einheit)s?";
    private static final String PER = "\\h*(?:/|per |pro |par )\\h*";
    private static final List<Pattern> PER_STEP = patterns(
            NUMBER + "\\h*" + UNIT + PER + STEP,
            "(?:1|one|each|ein\\w*)\\h*" + STEP + "\\h*(?:=|is|equals|corresponds to|represents|entspricht)\\h*"
                    + NUMBER + "\\h*" + UNIT,
            "(?:(?:units|steps|multiples) of|^\\W*(?:units?|einheit|resolution|auflösung|lsb|scale|scale factor)[\\h:=,;\"]+)\\h*"
                    + NUMBER + "\\h*" + UNIT + "(?!\\h*/)",
            "multiply\\D*by " + NUMBER + " (?:to get|to obtain|to convert to|for) " + UNIT);
    private static final List<Pattern> PER_VOLTAGE = patterns(
            NUMBER + "\\h*(?:" + STEP + ")?" + PER + UNIT,
            NUMBER + "\\h*" + STEP + "\\h*=\\h*1\\h*" + UNIT,
            "divide\\D*by " + NUMBER + " (?:to get|to obtain|to convert to|for) " + UNIT);
    private static final Pattern IN_HEADING =
            Pattern.compile("(?iu)[\\[(][x×*]?\\h*" + NUMBER + "\\h*" + UNIT + "[])]");
    private static final Pattern FRACTION = Pattern.compile("(?iu)(ten|hundred|thousand)ths of (?:an? |one )?" + UNIT);
    private static final Pattern OTHER_SCALING =
            Pattern.compile("(?iu)(multipli|divid|scaled|scal\\w* factor|skalier|faktor)\\D*\\d|V\\h*[x×*]\\h*\\d");

    private StatedScale() {}

    /** The millivolts of one step, if a column's heading gives them, as {@code ECG [10 µV]} does. */
    static OptionalDouble inHeading(String heading) {
        return amounts(List.of(IN_HEADING), List.of(heading), false).findFirst();
    }

    /** The millivolts of one step, if the lines give exactly one such figure. */
    static OptionalDouble in(List<String> lines) {
        DoubleStream fractions = lines.stream()
                .map(FRACTION::matcher)
                .filter(Matcher::find)
                .flatMapToDouble(match -> Units.millivoltsPer(match.group("unit")).stream()
                        .map(unit -> unit
                                / Math.pow(
                                        10,
                                        1
                                                + List.of("ten", "hundred", "thousand")
                                                        .indexOf(match.group(1).toLowerCase(Locale.ROOT)))));
        double[] scales = Stream.of(amounts(PER_STEP, lines, false), amounts(PER_VOLTAGE, lines, true), fractions)
                .flatMapToDouble(found -> found)
                .filter(scale -> scale > 0 && Double.isFinite(scale))
                .distinct()
                .toArray();
        return scales.length == 1 ? OptionalDouble.of(scales[0]) : OptionalDouble.empty();
    }

    /** The first line that speaks of scaling the values, whether or not its figure is understood. */
    static Optional<String> mention(List<String> lines) {
        return lines.stream()
                .filter(line ->
                        OTHER_SCALING.matcher(line).find() || in(List.of(line)).isPresent())
                .findFirst();
    }

    private static DoubleStream amounts(List<Pattern> patterns, List<String> lines, boolean stepsPerUnit) {
        return lines.stream()
                .flatMap(line -> patterns.stream().map(pattern -> pattern.matcher(line)))
                .filter(Matcher::find)
                .flatMapToDouble(match -> {
                    double number = Double.parseDouble(match.group("number").replace(',', '.'));
                    return Units.millivoltsPer(match.group("unit")).stream()
                            .map(unit -> stepsPerUnit ? unit / number : unit * number);
                });
    }

    private static List<Pattern> patterns(String... expressions) {
        return Arrays.stream(expressions)
                .map(expression -> Pattern.compile("(?iu)" + expression))
                .toList();
    }
}
