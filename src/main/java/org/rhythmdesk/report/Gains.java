package org.rhythmdesk.report;

import org.rhythmdesk.recording.Kind;

/** How far screens and reports may enlarge a trace unasked. */
public final class Gains {
    private Gains() {}

    /** In mm/mV. An ear lead is microvolts high; a monitor's quiet baseline, enlarged that far, would look like fibrillation. */
    public static double highestAutomatic(Kind kind) {
        return kind == Kind.EAR ? 1280 : 40;
    }
}
