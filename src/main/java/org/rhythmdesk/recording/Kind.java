package org.rhythmdesk.recording;

import java.util.Locale;

/** Where a lead was recorded, which picks the default detector. */
public enum Kind {
    ICM,
    EAR;

    /** The name in files and on the command line. */
    public String id() {
        return name().toLowerCase(Locale.ROOT);
    }
}
