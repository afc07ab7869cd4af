package org.rhythmdesk.io.text;

import java.time.LocalDate;
import java.util.Locale;
import org.rhythmdesk.io.source.Dates;

/** Reads a column of clock times, such as {@code 0:01.250} or {@code 2026-03-14T09:26:53.004Z}, as seconds. */
final class Clock {
    private static final int DAY_SECONDS = 86_400;

    private String date = "";
    private double dateSeconds;
    private double wrapped;
    private double previous = Double.NaN;

    static boolean isTime(String cell) {
        return !Double.isNaN(new Clock().seconds(cell));
    }

    /** NaN if the cell is no time. A clock that passes midnight or the full hour keeps counting. */
    double seconds(String cell) {
        int colon = cell.indexOf(':');
        int start = colon;
        while (start > 0 && Character.isDigit(cell.charAt(start - 1))) {
            start--;
        }
        if (start == colon) {
            return Double.NaN;
        }
        if (start != date.length() || !cell.startsWith(date)) {
            if (!cell.substring(0, start).matches("[\\[\\s]*|.*\\d.*")) {
                return Double.NaN;
            }
            date = cell.substring(0, start);
            LocalDate day = Dates.date(date);
            // Where day and month are unclear, midnight is passed by the wrap below.
            dateSeconds = day == null || date.contains("/") ? 0 : (double) day.toEpochDay() * DAY_SECONDS;
        }
        double seconds = 0;
        int parts = 0;
        int end = start;
        for (int from = start; end < cell.length() && (parts == 0 || cell.charAt(end) == ':'); from = end + 1) {
            end = from;
            boolean comma = false;
            for (; end < cell.length() && "0123456789.,".indexOf(cell.charAt(end)) >= 0; end++) {
                comma |= cell.charAt(end) == ',';
            }
            double part = end == from ? Double.NaN : Numbers.parse(cell, from, end, comma ? ',' : '.');
            // Some loggers put a colon before the milliseconds too.
            seconds = ++parts == 4 ? seconds + part / Math.pow(10, end - from) : 60 * seconds + part;
        }
        return unwrapped(dateSeconds + withSuffix(seconds, cell.substring(end)), parts == 2 ? 3600 : DAY_SECONDS);
    }

    private static double withSuffix(double seconds, String suffix) {
        if (suffix.length() <= 1) {
            return seconds;
        }
        String plain = suffix.strip().toLowerCase(Locale.ROOT);
        if (plain.startsWith("am") || plain.startsWith("pm")) {
            return seconds % 43_200 + (plain.startsWith("p") ? 43_200 : 0);
        }
        String zone = plain.replace(":", "");
        if (zone.length() == 5 && "+-".indexOf(zone.charAt(0)) >= 0) {
            double hoursAndMinutes = Numbers.parse(zone, 0, 5, '.');
            return seconds - 3600 * (int) (hoursAndMinutes / 100) - 60 * (hoursAndMinutes % 100);
        }
        return seconds;
    }

    private double unwrapped(double seconds, int period) {
        if (seconds + wrapped < previous - 0.9 * period) {
            wrapped += period;
        }
        previous = Double.isNaN(seconds) ? previous : seconds + wrapped;
        return seconds + wrapped;
    }
}
