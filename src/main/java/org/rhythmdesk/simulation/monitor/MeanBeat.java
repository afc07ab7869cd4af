package org.rhythmdesk.simulation.monitor;

import org.rhythmdesk.dsp.MonitorBand;
import org.rhythmdesk.dsp.Peaks;
import org.rhythmdesk.dsp.Windows;
import org.rhythmdesk.simulation.Noises;

/**
 * The mean of a lead's beats over a window around their marks. Subtracting it takes a wave out of a real recording and
 * leaves the real baseline, which is how true pauses and blocks are constructed.
 *
 * @param samplesBefore how far the window starts before the mark
 */
public record MeanBeat(float[] wave, int samplesBefore) {
    private static final double RATE_HZ = MonitorBand.RATE_HZ;
    private static final double QRS_REACH_SECONDS = 0.075;

    /** Averages the windows that lie wholly inside a signal. The mean starts and ends at zero. */
    public static MeanBeat of(float[] signal, double[] marks, double secondsBefore, double secondsAfter) {
        int before = (int) Math.round(secondsBefore * RATE_HZ);
        float[] sum = new float[before + (int) Math.round(secondsAfter * RATE_HZ)];
        int count = 0;
        for (double mark : marks) {
            double first = mark * RATE_HZ - before;
            if (first >= 1 && first + sum.length + 2 < signal.length) {
                Noises.mix(sum, 0, Windows.interpolated(signal, first, sum.length), 1, 1);
                count++;
            }
        }
        float[] mean = new float[sum.length];
        Noises.mix(mean, 0, Windows.levelled(sum, 0, sum.length), 1.0 / Math.max(1, count), 1);
        return new MeanBeat(mean, before);
    }

    public double height() {
        return Peaks.magnitude(wave, 0, wave.length);
    }

    /** Adds the wave with its mark at a time. A gain of minus one subtracts it. */
    public void addTo(float[] signal, double markSeconds, double gain) {
        double first = markSeconds * RATE_HZ - samplesBefore;
        int whole = (int) Math.ceil(first);
        Noises.mix(signal, whole, Windows.interpolated(wave, whole - first, wave.length), gain, 1);
    }

    /**
     * Subtracts a beat. No two QRS complexes cancel exactly, so what is left of this one is flattened too.
     *
     * @param leftShare how much of that remainder stays, from 0 to 1
     */
    public void remove(float[] signal, double markSeconds, double leftShare) {
        addTo(signal, markSeconds, -1);
        int from = (int) Math.max(0, Math.round((markSeconds - QRS_REACH_SECONDS) * RATE_HZ));
        int to = (int) Math.min(signal.length - 1, Math.round((markSeconds + 1.4 * QRS_REACH_SECONDS) * RATE_HZ));
        float first = from > 0 || to < 0 ? signal[Math.min(from, signal.length - 1)] : signal[to];
        float last = to < signal.length - 1 && to >= 0 ? signal[to] : first;
        for (int i = from; from < to && i <= to; i++) {
            float line = first + (last - first) * (i - from) / (to - from);
            signal[i] = (float) (line + leftShare * (signal[i] - line));
        }
    }
}
