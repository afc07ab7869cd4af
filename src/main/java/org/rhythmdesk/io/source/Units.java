package org.rhythmdesk.io.source;

import java.util.Locale;
import java.util.OptionalDouble;
import java.util.regex.Pattern;

/** Units of voltage, in every spelling that files use. */
public final class Units {
    private static final String VOLT = "(v|volts?|volten|voltios?|в|вольт)";
    /** Takes in the marks that are left where µ went through the wrong code page. */
    private static final Pattern MICRO =
            Pattern.compile("(u|µ|μ|âµ|î¼|æ|\\?|\uFFFD+|\u0083ê|mu|mc|micro|mikro|мк)" + VOLT);

    private static final Pattern MILLI = Pattern.compile("(m|mill?i|м)" + VOLT);
    private static final Pattern NANO = Pattern.compile("(n|nano)" + VOLT);
    private static final Pattern PLAIN = Pattern.compile(VOLT);
    private static final Pattern ARBITRARY = Pattern.compile("|-|a\\.?u\\.?|adu|adc|counts?|raw|lsb|bits?|n/?a|none");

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

    private static String plain(String unit) {
        return unit.toLowerCase(Locale.ROOT).replaceAll("[\\s\\h\\[\\]()'\"\\x00]", "");
    }
}
