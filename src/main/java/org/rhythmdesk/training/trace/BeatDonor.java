package org.rhythmdesk.training.trace;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.rhythmdesk.detect.trace.TraceOutput;
import org.rhythmdesk.dsp.Peaks;
import org.rhythmdesk.dsp.Windows;
import org.rhythmdesk.recording.BeatType;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.simulation.Noises;

/**
 * Real waves of one lead, cut apart so that they can be laid on another rhythm.
 *
 * @param normal the QRS complexes and T waves of sinus beats
 * @param ventricular the same of ventricular beats, which may be none
 * @param pWave the mean P wave of the sinus beats
 * @param leadSeconds the time from the P wave's peak to the beat's mark
 */
record BeatDonor(List<Wave> normal, List<Wave> ventricular, Wave pWave, double leadSeconds, double heightMillivolts) {
    private static final int MOST_BEATS = 12;
    private static final int QRS_END_SAMPLES = 10;

    /**
     * A wave that starts and ends at zero.
     *
     * @param mark the position of its peak or its beat's mark, in samples
     * @param intervalSeconds the RR interval before it, to which its T wave is suited
     */
    record Wave(float[] samples, double mark, double intervalSeconds) {
        /** Adds the wave with its mark at a time. A width above one widens it, and a T stretch delays its T wave. */
        void addTo(float[] signal, double seconds, double gain, double width, double tStretch) {
            double centre = seconds * LabelledTrace.RATE_HZ;
            for (int i = (int) Math.max(0, Math.ceil(centre - mark * width)); i < signal.length; i++) {
                double offset = (i - centre) / width;
                double at = mark + Math.min(offset, QRS_END_SAMPLES) + Math.max(0, offset - QRS_END_SAMPLES) / tStretch;
                if (at >= samples.length - 1) {
                    return;
                }
                signal[i] += (float) (gain * LabelledTrace.valueAt(samples, Math.max(0, at)));
            }
        }

        double height() {
            return Peaks.magnitude(samples, 0, samples.length);
        }
    }

    /** Cuts the waves of a stretch, if it holds enough sinus beats that lie clear of their neighbours. */
    static Optional<BeatDonor> of(LabelledTrace trace, Span stretch) {
        Beats beats = trace.beatTimes();
        Beats pWaves = trace.pWaveTimes();
        double[] at = beats.seconds();
        List<Wave> normal = new ArrayList<>();
        List<Wave> ventricular = new ArrayList<>();
        List<Double> leads = new ArrayList<>();
        float[] pSum = new float[21];
        int end = Math.min(at.length - 1, beats.indexFrom(stretch.endSeconds()));
        for (int i = Math.max(1, beats.indexFrom(stretch.startSeconds())); i < end; i++) {
            double before = at[i] - at[i - 1];
            double after = at[i + 1] - at[i];
            BeatType type = trace.beats.get(i).type();
            int p = pWaves.indexFrom(at[i]) - 1;
            double lead = p < 0 ? 1 : at[i] - pWaves.seconds()[p];
            if (trace.at(TraceOutput.UNREADABLE, at[i]) == LabelledTrace.UNKNOWN) {
                continue;
            }
            if (type == BeatType.VENTRICULAR && before > 0.42 && after > 0.75 && ventricular.size() < MOST_BEATS) {
                ventricular.add(cut(trace, at[i], 0.13, Math.min(0.56, after - 0.28), 0.7));
            } else if ((type == BeatType.NORMAL || type == BeatType.UNKNOWN)
                    && lead > 0.11
                    && lead < 0.3
                    && before > 0.66
                    && after - lead > 0.5
                    && normal.size() < MOST_BEATS) {
                double start = Math.max(0.06, Math.min(0.12, lead - 0.07));
                normal.add(cut(trace, at[i], start, Math.min(0.58, after - lead - 0.08), before));
                int first = LabelledTrace.index(at[i] - lead) - 12;
                int length = Math.min(pSum.length, LabelledTrace.index(at[i] - start) - first + 2);
                Noises.mix(pSum, 0, Windows.levelled(trace.signal, first, length), 1, 2);
                leads.add(lead);
            }
        }
        if (normal.size() < 4) {
            return Optional.empty();
        }
        float[] pWave = new float[pSum.length];
        Noises.mix(pWave, 0, pSum, 1.0 / normal.size(), 1);
        double lead = leads.stream().mapToDouble(seconds -> seconds).average().orElseThrow();
        return Optional.of(new BeatDonor(normal, ventricular, new Wave(pWave, 12, 1), lead, trace.heightMillivolts));
    }

    private static Wave cut(LabelledTrace trace, double seconds, double before, double after, double interval) {
        int first = LabelledTrace.index(seconds - before);
        float[] samples = new float[LabelledTrace.index(before + after)];
        Noises.mix(samples, 0, Windows.levelled(trace.signal, first, samples.length), 1, 2);
        return new Wave(samples, seconds * LabelledTrace.RATE_HZ - first, interval);
    }
}
