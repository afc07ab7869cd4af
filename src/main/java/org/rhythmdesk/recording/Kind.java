package org.rhythmdesk.recording;

import java.util.Locale;

/** Where a lead was recorded, which picks the default detector. */
public enum Kind {
    /** An implanted cardiac monitor, or any other lead with a clear QRS complex. */
    ICM,
    /** Electrodes on or in the ears, where the heartbeat is often weaker than the noise. */
    EAR;

    /** Returns the name that files and the command line use: {@code icm} or {@code ear}. */
    public String id() {
        return name().toLowerCase(Locale.ROOT);
    }
}
