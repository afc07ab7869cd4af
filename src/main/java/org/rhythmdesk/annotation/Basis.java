package org.rhythmdesk.annotation;

import java.util.Locale;

/** The source of a map's similarities, suggestions and queues. */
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
