package org.rhythmdesk.io.text;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.rhythmdesk.io.source.Units;

/** The sampling rate that title rows state, among the frequencies of filters and of other sensors. */
final class StatedRate {
    private static final String NUMBER = "(?<number>\\d(?:\\h\\d{3}(?!\\d))?[\\d.,]*(?:e[-+]?\\d+)?)";
    private static final String THEN_HERTZ =
            "(?!\\p{L})[^\\d\\p{L}]*(?:(?:in )?(?<before>k)?hz[^\\d\\p{L}]*)?" + NUMBER + "\\h*(?<after>k)?";
    private static final Pattern SAMPLING = Pattern.compile(
            "(?iu)(?:sampl\\w*[ _]*(?:rate|fre[kq]\\w*)|(?<!\\p{L})(?:fs|srate|sfreq)|abtast(?:rate|frequenz)|messrate"
                    + "|échantillonnage|muestreo|campionamento|amostragem|próbkowania|дискретизации|采样频?率|サンプリング周波数)"
                    + THEN_HERTZ);
    private static final Pattern RATE = Pattern.compile("(?iu)^\\W*(?:rate|frequency)" + THEN_HERTZ);
    private static final Pattern HERTZ = Pattern.compile(
            "(?iu)" + NUMBER + "[\\h,;]*(?<after>k)?(?<before>)(?:hz|hert[sz]|herc|герц|гц|ヘルツ|赫|헤르츠|sps|samples/s)");
    private static final Pattern INTERVAL = Pattern.compile(
            "(?iu)(?:sampl\\w*[ _]*(?:interval|period)|abtastintervall|^\\W*(?:interval|dt)|^(?=[\\d.,]+ \\w+/sample))[\\h:=,;\"]*"
                    + NUMBER + "\\h*(?<unit>\\p{L}+)");
    private static final Pattern OTHER_FREQUENCY =
            Pattern.compile("(?iu)filt|notch|pass|mains|line|band|netz|cut|\\b[hl]pf?\\b|\\d\\h*[-–]\\h*\\d");
    private static final Pattern ECG = Pattern.compile("(?i)e[ck]g");

    /** A bare frequency up to this is more likely that of the mains. */
    private static final double MAINS_HZ = 60;

    private StatedRate() {}

    /** NaN if the lines state none, or several that are equally likely. */
    static double in(List<String> lines) {
        List<String> plain = lines.stream()
                .filter(line -> !OTHER_FREQUENCY.matcher(line).find())
                .toList();
        return Stream.of(
                        hertz(SAMPLING, lines.stream().filter(ECG.asPredicate()).toList()),
                        hertz(SAMPLING, lines),
                        intervals(lines),
                        hertz(RATE, plain),
                        hertz(HERTZ, plain).filter(rateHz -> rateHz > MAINS_HZ))
                .map(rates -> rates.distinct().toArray())
                .filter(rates -> rates.length > 0)
                .mapToDouble(rates -> rates.length == 1 ? rates[0] : Double.NaN)
                .findFirst()
                .orElse(Double.NaN);
    }

    static boolean isIn(String line) {
        return Stream.of(SAMPLING, RATE, HERTZ, INTERVAL)
                .anyMatch(pattern -> pattern.matcher(line).find());
    }

    /** No ECG is sampled at 1.024 Hz, so there the mark stands between thousands. */
    static double number(String text) {
        String plain = plain(text);
        return plain.isEmpty()
                ? Double.NaN
                : Numbers.parse(plain, 0, plain.length(), plain.matches("[1-9]\\.\\d{3}") ? ',' : '.');
    }

    private static DoubleStream hertz(Pattern pattern, List<String> lines) {
        return lines.stream()
                .map(pattern::matcher)
                .filter(Matcher::find)
                .mapToDouble(match -> "k".equalsIgnoreCase(match.group("before")) || match.group("after") != null
                        ? 1000 * decimal(match)
                        : number(match.group("number")));
    }

    private static DoubleStream intervals(List<String> lines) {
        return lines.stream()
                .map(INTERVAL::matcher)
                .filter(Matcher::find)
                .flatMapToDouble(match -> Units.secondsPer(match.group("unit")).stream()
                        .map(unit -> Units.rateHz(unit * decimal(match))));
    }

    private static double decimal(Matcher match) {
        String plain = plain(match.group("number"));
        return Numbers.parse(plain, 0, plain.length(), '.');
    }

    private static String plain(String number) {
        return number.replaceAll("[.,]+$|\\h", "").replace(',', '.');
    }
}
