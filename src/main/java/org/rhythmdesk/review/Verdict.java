package org.rhythmdesk.review;

/** A person's answer to whether an alert was real. */
public enum Verdict {
    TRUE("True"),
    FALSE("False"),
    INDETERMINATE("Indeterminate");

    private final String title;

    Verdict(String title) {
        this.title = title;
    }

    public String title() {
        return title;
    }
}
