package org.rhythmdesk.recording;

import java.util.Locale;

/** Lengths of time, and places in a recording, in words. */
public final class Durations {
    private Durations() {}

    /**
     * Returns a length in the units that suit it, such as "45 s", "12 min", "3 h 20 min" or "7 d".
     *
     * @param seconds not negative
     */
    public static String words(double seconds) {
        long minutes = Math.round(seconds / 60);
        long hours = Math.round(seconds / 3600);
        if (seconds < 120) {
            return Math.round(seconds) + " s";
        } else if (minutes < 120) {
            return minutes + " min";
        } else if (hours < 48) {
            return minutes / 60 + " h" + (minutes % 60 == 0 ? "" : " " + minutes % 60 + " min");
        }
        return hours / 24 + " d" + (hours % 24 == 0 ? "" : " " + hours % 24 + " h");
    }

    /**
     * Returns a place in a recording, such as "0:40" or "26:03:10".
     *
     * @param seconds from the first sample, not negative
     */
    public static String offset(double seconds) {
        long whole = (long) seconds;
        return whole < 3600
                ? String.format(Locale.ROOT, "%d:%02d", whole / 60, whole % 60)
                : String.format(Locale.ROOT, "%d:%02d:%02d", whole / 3600, whole / 60 % 60, whole % 60);
    }
}
