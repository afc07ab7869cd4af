package org.rhythmdesk.cli.common;

import java.util.Locale;

/** Numbers in tables for people. */
public final class Figures {
    private Figures() {}

    /** A dash for one that is unknown. */
    public static String text(double value, int decimals) {
        return Double.isFinite(value) ? String.format(Locale.ROOT, "%." + decimals + "f", value) : "-";
    }
}
