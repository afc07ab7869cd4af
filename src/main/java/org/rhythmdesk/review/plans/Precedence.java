package org.rhythmdesk.review.plans;

import java.util.Locale;

/** How soon an episode is to be seen, compared with the same finding in any other patient. */
public enum Precedence {
    URGENT("Urgent"),
    USUAL("Usual"),
    ROUTINE("Routine");

    private final String title;

    Precedence(String title) {
        this.title = title;
    }

    public String title() {
        return title;
    }

    public String id() {
        return name().toLowerCase(Locale.ROOT);
    }
}
