package org.rhythmdesk.analysis;

import java.util.Locale;

/** Whether an alert's trigger looks true. It orders the worklist, and never hides or decides anything. */
public enum Opinion {
    LIKELY_TRUE("Likely true"),
    UNCERTAIN("Uncertain"),
    LIKELY_FALSE("Likely false");

    private final String title;

    Opinion(String title) {
        this.title = title;
    }

    /** Returns the name that screens and reports show, such as "Likely true". */
    public String title() {
        return title;
    }

    /** Returns the name that JSON output uses, such as {@code likely-true}. */
    public String id() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
