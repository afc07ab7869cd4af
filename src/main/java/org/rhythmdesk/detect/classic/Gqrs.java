package org.rhythmdesk.detect.classic;

import java.util.stream.IntStream;
import org.rhythmdesk.detect.WorkingLead;
import org.rhythmdesk.dsp.Peaks;
import org.rhythmdesk.dsp.Windows;

/**
 * After the method of Moody's gqrs (WFDB): a trapezoid low-pass, a fixed QRS-shaped filter that spans 140 ms, and
 * peaks that dominate their neighbourhood, judged against a threshold that follows recent beats. A peak at T-wave
 * distance is suspect, and an overdue beat starts a search back.
 *
 * <p>Departures: heights are compared as magnitudes, not squares; and the typical and least heights are learned from
 * the recording, in the original's ratio of 750 to 130 µV, so that uncalibrated leads work.
 */
public final class Gqrs implements ClassicDetector {
    private static final double QRS_SECONDS = 0.07;
    private static final double LEAST_RR_SECONDS = 0.28;
    private static final double LONGEST_RR_SECONDS = 2.4;
    private static final double LATEST_T_SECONDS = 0.33;
    private static final double LEAST_SHARE = 130.0 / 750;
    private static final double THRESHOLD_SHARE = 0.42;

    /** The filter's weights at 1 to 4 quarters of a QRS before the centre; those after it are their negatives. */
    private static final float[] WEIGHTS = {4, 2, -1, -1};

    @Override
    public int[] mark(WorkingLead lead) {
        float[] response = response(lead);
        int[] peaks = Peaks.dominant(response, lead.samples(0.75 * LEAST_RR_SECONDS), TypicalHeight.NEGLIGIBLE);
        RecentValues heights = new RecentValues(9, 0.85 * TypicalHeight.atStart(response, lead));
        RecentValues intervals = new RecentValues(7, lead.rateHz());
        IntStream.Builder beats = IntStream.builder();
        double ceiling = TypicalHeight.ceiling(response, lead);
        int last = -1;
        int p = 0;
        while (p < peaks.length) {
            int since = last < 0 ? 0 : peaks[last];
            int chosen = -1;
            if (peaks[p] - since > 1.5 * intervals.median()) {
                chosen = overdue(
                        response,
                        peaks,
                        last,
                        p,
                        since + Math.max(lead.samples(LATEST_T_SECONDS), 0.55 * intervals.median()));
                chosen = chosen >= 0 && response[peaks[chosen]] > LEAST_SHARE * heights.median() ? chosen : -1;
            }
            boolean suspect =
                    last >= 0 && peaks[p] - since < Math.min(lead.samples(LATEST_T_SECONDS), 0.7 * intervals.median());
            if (chosen < 0 && response[peaks[p]] > (suspect ? 0.7 : THRESHOLD_SHARE) * heights.median()) {
                chosen = p;
            }
            if (chosen >= 0) {
                if (last >= 0) {
                    intervals.add(Math.min(peaks[chosen] - since, lead.samples(LONGEST_RR_SECONDS)));
                }
                heights.add(Math.min(ceiling, response[peaks[chosen]]));
                beats.add(peaks[chosen]);
                last = chosen;
                p = chosen;
            }
            p++;
        }
        return beats.build().toArray();
    }

    private static int overdue(float[] response, int[] peaks, int last, int now, double earliest) {
        int best = -1;
        for (int p = Math.max(last + 1, now - 20); p < now; p++) {
            best = peaks[p] >= earliest && (best < 0 || response[peaks[p]] > response[peaks[best]]) ? p : best;
        }
        return best;
    }

    private static float[] response(WorkingLead lead) {
        int quarter = lead.samples(QRS_SECONDS / 4);
        float[] smooth = Windows.mean(Windows.mean(lead.samples(), (quarter + 1) / 2), 1);
        float[] out = new float[smooth.length];
        int last = smooth.length - 1;
        for (int i = 0; i <= last; i++) {
            float sum = 0;
            for (int k = 0; k < WEIGHTS.length; k++) {
                sum += WEIGHTS[k]
                        * (smooth[Math.max(0, i - (k + 1) * quarter)] - smooth[Math.min(last, i + (k + 1) * quarter)]);
            }
            out[i] = Math.abs(sum);
        }
        return out;
    }
}
