package org.rhythmdesk.rhythm.features;

import java.util.Arrays;
import java.util.List;
import org.jtransforms.fft.FloatFFT_1D;
import org.rhythmdesk.dsp.Peaks;
import org.rhythmdesk.dsp.Sample;
import org.rhythmdesk.dsp.Windows;
import org.rhythmdesk.recording.Span;

/** What the signal looks like without regard to beats, in frames of 2 s: this is what sees ventricular flutter and fibrillation. */
final class WaveFrames {
    private static final int FRAME = 256;
    private static final int HOP = 128;
    private static final int[] BAND_EDGES_HZ = {1, 3, 7, 14, 35};
    private static final List<String> NAMES = List.of(
            "power1to3",
            "power3to7",
            "power7to14",
            "power14to35",
            "dominantHz",
            "concentration",
            "kurtosis",
            "busyShare",
            "periodicity",
            "size",
            "peak");

    private static final int SIZE = NAMES.indexOf("size");
    private static final FloatFFT_1D FFT = new FloatFFT_1D(FRAME);
    private static final float[] TAPER = taper();

    private final double[][] frames;

    WaveFrames(float[] signal) {
        frames = new double[Math.max(1, (signal.length - FRAME) / HOP + 1)][];
        Arrays.setAll(frames, f -> measure(Windows.cut(signal, f * HOP, FRAME)));
    }

    /** With {@code extremes}, each measure's low and high frames too, for a rhythm that fills only half of the span. */
    void describe(FeatureRow row, Span span, boolean extremes) {
        int from = (int) Math.max(0, Math.min(frames.length - 1, Math.round(span.startSeconds())));
        int to = (int) Math.max(from + 1, Math.min(frames.length, Math.round(span.endSeconds()) - 1));
        for (int m = 0; m < NAMES.size(); m++) {
            int measure = m;
            Sample values = Sample.of(from, to, f -> frames[f][measure]);
            row.put(NAMES.get(m), values.median(), 0);
            if (extremes) {
                row.put(NAMES.get(m) + "Low", values.quantile(0.15), 0);
                row.put(NAMES.get(m) + "High", values.quantile(0.85), 0);
            }
        }
        Sample sizes = Sample.of(from, to, f -> frames[f][SIZE]);
        row.put("sizeSpread", Math.log(sizes.quantile(0.9) / sizes.quantile(0.1)), 0);
    }

    private static double[] measure(float[] frame) {
        double peak = Peaks.magnitude(frame, 0, FRAME);
        double squares = 0;
        double fourths = 0;
        int busy = 0;
        float[] spectrum = new float[FRAME];
        for (int i = 0; i < FRAME; i++) {
            double square = (double) frame[i] * frame[i];
            squares += square;
            fourths += square * square;
            busy += Math.abs(frame[i]) > 0.25 * peak ? 1 : 0;
            spectrum[i] = frame[i] * TAPER[i];
        }
        FFT.realForward(spectrum);
        double[] power = new double[2 * BAND_EDGES_HZ[BAND_EDGES_HZ.length - 1]];
        double[] bands = new double[BAND_EDGES_HZ.length - 1];
        int dominant = 2;
        for (int bin = 2, band = 0; bin < power.length; bin++) {
            power[bin] = (double) spectrum[2 * bin] * spectrum[2 * bin]
                    + (double) spectrum[2 * bin + 1] * spectrum[2 * bin + 1];
            band += bin >= 2 * BAND_EDGES_HZ[band + 1] ? 1 : 0;
            bands[band] += power[bin];
            dominant = bin < 24 && power[bin] > power[dominant] ? bin : dominant;
        }
        double total = bands[0] + bands[1] + bands[2] + bands[3];
        return new double[] {
            bands[0] / total,
            bands[1] / total,
            bands[2] / total,
            bands[3] / total,
            dominant / 2.0,
            (power[dominant - 1] + power[dominant] + power[dominant + 1]) / total,
            FRAME * fourths / (squares * squares),
            (double) busy / FRAME,
            periodicity(frame),
            Math.sqrt(squares / FRAME),
            peak
        };
    }

    /** The best correlation with itself at a lag of a fast rhythm's, past the first dip. */
    private static double periodicity(float[] frame) {
        float[] half = new float[FRAME / 2];
        for (int i = 0; i < half.length; i++) {
            half[i] = frame[2 * i] + frame[2 * i + 1];
        }
        double energy = Windows.dot(half, half);
        double best = 0;
        boolean dipped = false;
        for (int lag = 2; lag <= 28; lag++) {
            float sum = 0;
            for (int i = lag; i < half.length; i++) {
                sum += half[i] * half[i - lag];
            }
            dipped |= sum < 0;
            best = dipped ? Math.max(best, sum / energy * half.length / (half.length - lag)) : best;
        }
        return best;
    }

    private static float[] taper() {
        float[] taper = new float[FRAME];
        for (int i = 0; i < FRAME; i++) {
            taper[i] = (float) Math.min(1, 2 * Math.sin(Math.PI * (i + 0.5) / FRAME));
        }
        return taper;
    }
}
