package org.rhythmdesk.report;

import org.rhythmdesk.recording.Kind;

/** The limit on the gain that screens and reports choose automatically. */
public final class Gains {
    private Gains() {}

    /**
     * Returns the limit in mm/mV. An ear lead needs a far higher one, as it is only microvolts high; at such a gain, a
     * monitor's quiet baseline would look like fibrillation.
     */
    public static double highestAutomatic(Kind kind) {
        return kind == Kind.EAR ? 1280 : 40;
    }
}
