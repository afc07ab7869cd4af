package org.rhythmdesk.detect.classic;

import java.util.Arrays;
import org.rhythmdesk.detect.WorkingLead;

/** The beats that guide the two detectors which cannot start from nothing. */
final class Guide {
    private Guide() {}

    /** The marks of the second detector that the first confirms within 100 ms. */
    static int[] agreed(WorkingLead lead, int[] first, int[] second) {
        int reach = lead.samples(0.1);
        return Arrays.stream(second)
                .filter(mark -> {
                    int found = Arrays.binarySearch(first, mark - reach);
                    int next = found >= 0 ? found : -found - 1;
                    return next < first.length && first[next] <= mark + reach;
                })
                .toArray();
    }
}
