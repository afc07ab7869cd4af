package org.rhythmdesk.ui.shell;

import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.Year;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import org.rhythmdesk.recording.Durations;
import org.rhythmdesk.recording.Kind;

/** Times and numbers as the screens write them. */
public final class Words {
    private static final DateTimeFormatter THIS_YEAR = DateTimeFormatter.ofPattern("d MMM HH:mm", Locale.ENGLISH);
    private static final DateTimeFormatter OTHER_YEAR = DateTimeFormatter.ofPattern("d MMM uuuu HH:mm", Locale.ENGLISH);
    public static final DateTimeFormatter DAY = DateTimeFormatter.ofPattern("EEEE d MMMM uuuu", Locale.ENGLISH);

    private Words() {}

    public static String time(LocalDateTime time) {
        return (time.getYear() == Year.now(ZoneId.systemDefault()).getValue() ? THIS_YEAR : OTHER_YEAR).format(time);
    }

    public static String time(Instant instant) {
        return time(LocalDateTime.ofInstant(instant, ZoneId.systemDefault()));
    }

    public static String day(LocalDate day) {
        return DAY.format(day);
    }

    /** A place in a recording: 0:40, or 26:03:10. */
    public static String offset(double seconds) {
        return Durations.offset(seconds);
    }

    public static String duration(double seconds) {
        return Durations.words(seconds);
    }

    /** "1 strip", "1,204 strips". */
    public static String count(long count, String noun) {
        return format("%,d %s%s", count, noun, count == 1 ? "" : "s");
    }

    public static String percent(double share) {
        return Double.isNaN(share) ? "–" : format("%.0f %%", 100 * share);
    }

    /** From its natural logarithm, since the value itself underflows. */
    public static String pValue(double logP) {
        double exponent = logP / Math.log(10);
        if (exponent > -3) {
            return format(exponent > -1 ? "%.2f" : "%.3f", Math.exp(logP));
        }
        return exponent < -999 ? "<1e−999" : "<1e−" + (int) -exponent;
    }

    public static String format(String pattern, Object... values) {
        return String.format(Locale.ROOT, pattern, values);
    }

    /** With so many decimals, or a dash if it is unknown. */
    public static String figure(double value, int decimals) {
        return Double.isFinite(value) ? format("%." + decimals + "f", value) : "–";
    }

    public static String kind(Kind kind) {
        return kind == Kind.EAR ? "Ear lead" : "ICM or chest lead";
    }
}
