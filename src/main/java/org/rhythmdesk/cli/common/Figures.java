package org.rhythmdesk.cli.common;

import java.util.Locale;

/** Formats numbers for the tables that the commands print. */
public final class Figures {
    private Figures() {}

    /** Formats a number, or returns a dash if it is unknown. */
    public static String text(double value, int decimals) {
        return Double.isFinite(value) ? String.format(Locale.ROOT, "%." + decimals + "f", value) : "-";
    }
}
