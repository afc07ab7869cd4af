package org.rhythmdesk.io.source;

import java.util.Locale;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.regex.Pattern;

/** Units of voltage and time, in every spelling that files use. */
public final class Units {
    private static final String VOLT = "(v|volts?|volten|voltios?|voltti?a?|wolt\\p{L}*|в|вольт|伏特?|ボルト|볼트|فولت)";
    /** Matches the micro sign, including the characters that it turns into under a wrong code page. */
    private static final Pattern MICRO = Pattern.compile(
            "(u|µ|μ|âµ|î¼|æ|\\?|\uFFFD+|\u0083ê|ƒê|¦?ì|mu|mc|m[iý][ck]ro|мк|микро|微|マイクロ|마이크로|ميكرو)-?" + VOLT);

    private static final Pattern MILLI = Pattern.compile("(m|m[iý]ll?[iý]|м|милли|毫|ミリ|밀리)-?" + VOLT);
    private static final Pattern NANO = Pattern.compile("(n|nano)" + VOLT);
    private static final Pattern PLAIN = Pattern.compile(VOLT);
    private static final Pattern ARBITRARY = Pattern.compile(
            "|-|a\\.?u\\.?|adu|adc|counts?|raw|lsb|bits?|n/?a|none|nu|no_?units?|unitless|arb\\.?(units?)?|unknown");

    private static final Pattern OTHER = Pattern.compile("bpm|(1|beats)?/min|mmhg|%|m?g|m/s.*|dps|deg.*|°c|hz|k?ohms?");
    private static final Map<Pattern, Double> SECONDS = Map.of(
            Pattern.compile("s|secs?|se[ck]ond[eis]*|sek(und(en?|er|y))?|segundos?|sn|saniye|с|сек|秒|초"), 1.0,
            Pattern.compile("ms|mse[ck]s?|mill?is.*|мс|毫秒|ミリ秒"), 1e-3,
            Pattern.compile("[uµμ]s(ec)?|mi[ck]ros.*|мкс"), 1e-6,
            Pattern.compile("ns(ec)?|nanos.*"), 1e-9,
            Pattern.compile("min|minute[ns]?"), 60.0,
            Pattern.compile("h|hours?"), 3600.0);

    private Units() {}

    /** How many millivolts one of the unit is, if it is a voltage. */
    public static OptionalDouble millivoltsPer(String unit) {
        String plain = plain(unit);
        // Upper-casing µV gives a Greek capital mu, which lower-cases to μ and so stays apart from mV.
        if (MICRO.matcher(plain).matches()) {
            return OptionalDouble.of(1e-3);
        }
        if (MILLI.matcher(plain).matches()) {
            return OptionalDouble.of(1);
        }
        if (NANO.matcher(plain).matches()) {
            return OptionalDouble.of(1e-6);
        }
        return PLAIN.matcher(plain).matches() ? OptionalDouble.of(1e3) : OptionalDouble.empty();
    }

    public static boolean isVoltage(String unit) {
        return millivoltsPer(unit).isPresent();
    }

    /** Whether a signal in this unit can be an ECG: it is a voltage, or says nothing. */
    public static boolean canBeVoltage(String unit) {
        return isVoltage(unit) || ARBITRARY.matcher(plain(unit)).matches();
    }

    /** Whether the unit is plainly that of something else, such as a pressure, a rate or a time. */
    public static boolean isOther(String unit) {
        return OTHER.matcher(plain(unit)).matches() || secondsPer(unit).isPresent();
    }

    private static String plain(String unit) {
        return unit.replace('İ', 'i').toLowerCase(Locale.ROOT).replaceAll("[\\s\\h\\[\\]()'\"\\x00]", "");
    }

    /** How many seconds one of the unit is, if it is a time. */
    public static OptionalDouble secondsPer(String unit) {
        String plain = plain(unit);
        return SECONDS.entrySet().stream()
                .filter(entry -> entry.getKey().matcher(plain).matches())
                .mapToDouble(Map.Entry::getValue)
                .findFirst();
    }

    /** The rate of samples that are this far apart. An interval such as 0.00277778 s is written rounded. */
    public static double rateHz(double intervalSeconds) {
        double rateHz = 1 / intervalSeconds;
        return Math.abs(rateHz - Math.rint(rateHz)) < 2e-5 * rateHz ? Math.rint(rateHz) : rateHz;
    }
}
