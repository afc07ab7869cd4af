package org.rhythmdesk.annotation;

import java.util.Locale;

/** What a map's likeness, suggestions and queues rest on. */
public enum Basis {
    ATLAS("Atlas in use"),
    OWN_LABELS("This workspace's labels"),
    FEATURES("Features alone");

    private final String title;

    Basis(String title) {
        this.title = title;
    }

    /** The name in the workspace. */
    String id() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    public String title() {
        return title;
    }
}
