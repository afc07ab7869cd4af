package org.rhythmdesk.denoise.estimate;

import java.util.Locale;

/** The ways to denoise. All but {@link #AUTO} are the paper's, and can make an unusual beat look like the others. */
public enum DenoiseMethod {
    AUTO("Fuses a beat only with its own kind"),
    HKF("HKF with diagonal process noise"),
    RMGD("HKF with full process noise"),
    INTRA("The intra-beat smoother alone"),
    INTER("The inter-beat filter alone");

    private final String description;

    DenoiseMethod(String description) {
        this.description = description;
    }

    public String description() {
        return description;
    }

    /** The name on the command line. */
    public String id() {
        return name().toLowerCase(Locale.ROOT);
    }
}
