package org.rhythmdesk.io.source;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.recording.Moment;

/** Dates and times as files spell them. Only a {@link Moment} keeps the offset from UTC. */
public final class Dates {
    private static final Pattern YEAR_FIRST = Pattern.compile("(\\d{4})[-/.](\\d{1,2})[-/.](\\d{1,2})");
    private static final Pattern YEAR_LAST = Pattern.compile("(\\d{1,2})([-/.])(\\d{1,2})\\2(\\d{4})");
    private static final Pattern DAY_MONTH = Pattern.compile("(\\d{1,2})[-. ]+([A-Za-z]{3})[a-z]*[-., ]+(\\d{4})");
    private static final Pattern MONTH_DAY = Pattern.compile("([A-Za-z]{3})[a-z]*\\.? (\\d{1,2}),? (\\d{4})");
    private static final Pattern TIME =
            Pattern.compile("(?i)(?<![\\d:+-])(\\d{1,2}):(\\d{1,2})(?::(\\d{1,2})(?:[.,](\\d{1,9}))?)?\\h*([ap]m)?");
    private static final Pattern COMPACT =
            Pattern.compile("(\\d{4})(\\d\\d)(\\d\\d)(?:T?(\\d\\d)(\\d\\d)(\\d\\d(?:\\.\\d{1,9})?)?)?");
    private static final Pattern ZONE = Pattern.compile(
            "(?:\\d{10}|T\\d{4}|:\\d\\d)[\\d.,]*(?: ?[AaPp][Mm])? ?(?:UTC|GMT)?(Z|UTC|GMT|[+-]\\d\\d:?\\d\\d)$");
    private static final List<String> MONTHS =
            List.of("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec");

    private Dates() {}

    /** The first date in a text. Null if there is none, or if day and month could be either way round (01/02/2024). */
    public static @Nullable LocalDate date(String text) {
        Matcher m = YEAR_FIRST.matcher(text);
        if (m.find()) {
            return of(number(m, 1), number(m, 2), number(m, 3));
        }
        if (m.reset().usePattern(YEAR_LAST).find()) {
            int first = number(m, 1);
            int second = number(m, 3);
            if (m.group(2).equals(".") || first > 12 || first == second) {
                return of(number(m, 4), second, first);
            }
            return second > 12 ? of(number(m, 4), first, second) : null;
        }
        if (m.reset().usePattern(DAY_MONTH).find()) {
            return of(number(m, 3), month(m.group(2)), number(m, 1));
        }
        return m.reset().usePattern(MONTH_DAY).find() ? of(number(m, 3), month(m.group(1)), number(m, 2)) : null;
    }

    public static @Nullable LocalTime time(String text) {
        Matcher m = TIME.matcher(text);
        if (!m.find()) {
            return null;
        }
        int hour = m.group(5) == null
                ? number(m, 1)
                : number(m, 1) % 12 + (m.group(5).equalsIgnoreCase("pm") ? 12 : 0);
        int nanos = m.group(4) == null ? 0 : Integer.parseInt((m.group(4) + "00000000").substring(0, 9));
        try {
            return LocalTime.of(hour, number(m, 2), m.group(3) == null ? 0 : number(m, 3), nanos);
        } catch (DateTimeException e) {
            return null;
        }
    }

    public static @Nullable LocalDateTime dateTime(String text) {
        return at(date(text), time(text));
    }

    /** The date in a time as HL7 and DICOM write it, {@code 20260314031200+0100}; null if there is none. */
    public static @Nullable LocalDate compactDate(String text) {
        Matcher m = COMPACT.matcher(text.strip());
        return m.lookingAt() ? of(number(m, 1), number(m, 2), number(m, 3)) : null;
    }

    /** The same with its time of day, which must be there to the minute. */
    public static @Nullable LocalDateTime compactDateTime(String text) {
        Matcher m = COMPACT.matcher(text.strip());
        return !m.lookingAt() || m.group(4) == null
                ? null
                : at(
                        compactDate(text),
                        time(m.group(4) + ":" + m.group(5) + (m.group(6) == null ? "" : ":" + m.group(6))));
    }

    /** A date and time in any of these spellings, with the offset that follows it, if any. */
    public static @Nullable Moment moment(String text) {
        LocalDateTime written = text.contains(":") && dateTime(text) != null ? dateTime(text) : compactDateTime(text);
        Matcher zone = ZONE.matcher(text.strip());
        return written == null ? null : new Moment(written, zone.find() ? offset(zone.group(1)) : null);
    }

    /** An offset such as {@code +0100}, {@code -05:00} or {@code Z}; null for anything else. */
    public static @Nullable ZoneOffset offset(String text) {
        try {
            return text.matches("UTC|GMT") ? ZoneOffset.UTC : ZoneOffset.of(text);
        } catch (DateTimeException none) {
            return null;
        }
    }

    public static @Nullable LocalDateTime at(@Nullable LocalDate date, @Nullable LocalTime time) {
        return date == null || time == null ? null : date.atTime(time);
    }

    /** Null for a date that does not exist. */
    public static @Nullable LocalDate of(int year, int month, int day) {
        try {
            return LocalDate.of(year, month, day);
        } catch (DateTimeException e) {
            return null;
        }
    }

    private static int month(String name) {
        return MONTHS.indexOf(name.toLowerCase(Locale.ROOT)) + 1;
    }

    private static int number(Matcher match, int group) {
        return Integer.parseInt(match.group(group));
    }
}
