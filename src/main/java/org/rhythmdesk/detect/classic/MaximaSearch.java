package org.rhythmdesk.detect.classic;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.rhythmdesk.detect.WorkingLead;
import org.rhythmdesk.dsp.Butterworth;
import org.rhythmdesk.dsp.Peaks;
import org.rhythmdesk.dsp.Sample;

/**
 * Sameni's maxima search: with the dominant polarity upward, a sample is a beat if it is the highest within half an
 * expected RR interval on both sides. Very low peaks are dropped.
 *
 * <p>The expected interval comes from gqrs and Pan-Tompkins. Departure: it is taken from the nearby beats, not the
 * whole recording's, so that a run of fast beats is not thinned out.
 */
public final class MaximaSearch implements ClassicDetector {
    private static final double LOWEST_SHARE = 0.35;
    private static final int NEARBY_BEATS = 6;

    @Override
    public int[] mark(WorkingLead lead) {
        return mark(lead, new Gqrs().mark(lead), new PanTompkins().mark(lead));
    }

    /** Searches with the marks of the two detectors that give the expected rate. */
    public int[] mark(WorkingLead lead, int[] first, int[] second) {
        int[] guide = Guide.agreed(lead, first, second);
        if (guide.length < 2) {
            return guide;
        }
        float[] upward = Butterworth.bandPass(2, lead.rateHz(), 4, 30).zeroPhase(lead.samples());
        int polarity = lead.polarity(guide);
        for (int i = 0; i < upward.length; i++) {
            upward[i] *= polarity;
        }
        int reach = lead.samples(0.08);
        double[] heights = Arrays.stream(guide)
                .mapToDouble(at -> highest(upward, at - reach, at + reach))
                .toArray();
        double[] intervals = IntStream.range(1, guide.length)
                .mapToDouble(i -> guide[i] - guide[i - 1])
                .toArray();
        return Arrays.stream(Peaks.dominant(upward, lead.samples(0.12), 0))
                .filter(peak -> {
                    int near = Math.abs(Arrays.binarySearch(guide, peak) + 1);
                    int half = (int) (nearby(intervals, near) / 2);
                    return upward[peak] > LOWEST_SHARE * nearby(heights, near)
                            && upward[peak] >= highest(upward, peak - half, peak + half);
                })
                .toArray();
    }

    private static double nearby(double[] values, int index) {
        return Sample.of(Arrays.copyOfRange(
                        values, Math.max(0, index - NEARBY_BEATS), Math.min(values.length, index + NEARBY_BEATS)))
                .median();
    }

    private static float highest(float[] x, int from, int to) {
        float highest = 0;
        for (int i = Math.max(0, from); i <= Math.min(x.length - 1, to); i++) {
            highest = Math.max(highest, x[i]);
        }
        return highest;
    }
}
