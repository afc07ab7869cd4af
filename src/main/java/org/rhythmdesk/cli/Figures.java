package org.rhythmdesk.cli;

import java.util.Locale;

/** Numbers in tables for people. */
final class Figures {
    private Figures() {}

    /** A dash for one that is unknown. */
    static String text(double value, int decimals) {
        return Double.isFinite(value) ? String.format(Locale.ROOT, "%." + decimals + "f", value) : "-";
    }
}
