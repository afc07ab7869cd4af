package org.rhythmdesk.detect.classic;

import java.util.stream.IntStream;
import org.rhythmdesk.detect.WorkingLead;
import org.rhythmdesk.dsp.Butterworth;
import org.rhythmdesk.dsp.Peaks;
import org.rhythmdesk.dsp.Sample;
import org.rhythmdesk.dsp.Windows;

/**
 * Pan and Tompkins, "A real-time QRS detection algorithm" (doi 10.1109/TBME.1985.325532): band-pass, derivative,
 * square, moving integral, adaptive thresholds on the integral and on the filtered signal, and search back.
 *
 * <p>Departures: the filters have zero phase; the signal level is a median of recent beats, so that one artefact cannot
 * raise it above the real beats; and the search-back threshold falls while no beat is found, though never to the noise
 * level.
 */
public final class PanTompkins implements ClassicDetector {
    private static final double REFRACTORY_SECONDS = 0.2;
    private static final double T_WAVE_SECONDS = 0.36;
    private static final double OVERDUE_INTERVALS = 1.66;

    @Override
    public int[] mark(WorkingLead lead) {
        float[] band = Butterworth.bandPass(2, lead.rateHz(), 5, 20).zeroPhase(lead.samples());
        float[] slopeSquared = new float[band.length];
        for (int i = 1; i < band.length - 1; i++) {
            float slope = band[i + 1] - band[i - 1];
            slopeSquared[i] = slope * slope;
        }
        return new Search(lead, band, slopeSquared).run();
    }

    private static final class Search {
        private final WorkingLead lead;
        private final float[] band;
        private final float[] slopeSquared;
        private final float[] integral;
        private final int[] peaks;
        private final RecentValues signal;
        private final RecentValues bandSignal;
        private final RecentValues intervals;
        private final IntStream.Builder beats = IntStream.builder();
        private final double ceiling;
        private final double bandCeiling;
        private double noise;
        private int last = -1;

        Search(WorkingLead lead, float[] band, float[] slopeSquared) {
            this.lead = lead;
            this.band = band;
            this.slopeSquared = slopeSquared;
            integral = Windows.mean(Windows.mean(slopeSquared, lead.samples(0.05)), lead.samples(0.025));
            peaks = Peaks.dominant(integral, lead.samples(REFRACTORY_SECONDS), TypicalHeight.NEGLIGIBLE);
            signal = new RecentValues(8, 0.7 * TypicalHeight.atStart(integral, lead));
            bandSignal = new RecentValues(8, 0.7 * TypicalHeight.atStart(band, lead));
            ceiling = TypicalHeight.ceiling(integral, lead);
            bandCeiling = TypicalHeight.ceiling(band, lead);
            intervals = new RecentValues(8, lead.rateHz());
        }

        int[] run() {
            for (int p = 0; p < peaks.length; p++) {
                searchBack(p);
                if (integral[peaks[p]] > threshold() && around(band, p) > 0.25 * bandSignal.median() && !isTWave(p)) {
                    accept(p);
                } else {
                    noise += 0.125 * (Math.min(integral[peaks[p]], threshold()) - noise);
                }
            }
            return beats.build().toArray();
        }

        private double threshold() {
            return noise + 0.2 * (signal.median() - noise);
        }

        private void searchBack(int now) {
            double waited = (peaks[now] - (last < 0 ? 0 : peaks[last])) / intervals.median();
            if (waited <= OVERDUE_INTERVALS) {
                return;
            }
            int best = -1;
            for (int p = Math.max(last + 1, now - 20); p < now; p++) {
                best = !isTWave(p) && (best < 0 || integral[peaks[p]] > integral[peaks[best]]) ? p : best;
            }
            if (best >= 0 && integral[peaks[best]] > (standsAlone(best) ? 0.12 : 0.4) * threshold()) {
                accept(best);
            }
        }

        /**
         * Whether a peak is much higher than the signal around it, which tells a small beat from a ripple of the same
         * height.
         */
        private boolean standsAlone(int p) {
            return integral[peaks[p]]
                    > 25
                            * Sample.of(Windows.cut(integral, peaks[p] - lead.samples(0.5), lead.samples(1)))
                                    .median();
        }

        private boolean isTWave(int p) {
            return last >= 0
                    && peaks[p] - peaks[last] < lead.samples(T_WAVE_SECONDS)
                    && around(slopeSquared, p) < 0.25 * around(slopeSquared, last);
        }

        private float around(float[] x, int p) {
            return Peaks.magnitude(x, peaks[p] - lead.samples(0.075), peaks[p] + lead.samples(0.075));
        }

        private void accept(int p) {
            if (last >= 0) {
                intervals.add(Math.min(peaks[p] - peaks[last], lead.samples(2.4)));
            }
            signal.add(Math.min(ceiling, integral[peaks[p]]));
            bandSignal.add(Math.min(bandCeiling, around(band, p)));
            beats.add(peaks[p]);
            last = p;
        }
    }
}
