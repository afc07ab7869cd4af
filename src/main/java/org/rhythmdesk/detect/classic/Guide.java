package org.rhythmdesk.detect.classic;

import java.util.Arrays;
import org.rhythmdesk.detect.WorkingLead;

/** First estimates of the beats, for the two detectors that need them: the maxima search and the matched filter. */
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
