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

    public String title() {
        return title;
    }

    /** The name in JSON. */
    public String id() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
