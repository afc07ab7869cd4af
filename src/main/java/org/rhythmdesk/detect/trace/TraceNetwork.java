package org.rhythmdesk.detect.trace;

import java.util.Arrays;
import java.util.List;
import org.rhythmdesk.dsp.Gaps;
import org.rhythmdesk.dsp.MonitorBand;
import org.rhythmdesk.dsp.Peaks;
import org.rhythmdesk.dsp.Resampling;
import org.rhythmdesk.dsp.Sample;
import org.rhythmdesk.neural.TrainedUNet;
import org.rhythmdesk.neural.UNet;
import org.rhythmdesk.recording.Lead;

/** The first of the detector's two networks: a U-Net that sees about 8 s on each side of a frame. */
public final class TraceNetwork {
    /** There is one output frame for every two samples of the monitor's band. */
    public static final double FRAME_RATE_HZ = MonitorBand.RATE_HZ / 2;

    public static final UNet LAYERS =
            new UNet(4, 2, 11, List.of(32, 32, 48, 64, 64, 64, 64), TraceOutput.values().length);

    /** The local height is that of the tallest wave within this many blocks of samples on each side. */
    private static final int LOCAL_BLOCKS = 5;

    private static final int BLOCK_SAMPLES = 16;

    /** The local height is at least this share of a usual beat's, which limits how far a still baseline is magnified. */
    private static final float LEAST_LOCAL_SHARE = 0.02f;

    private TraceNetwork() {}

    /**
     * Builds the network's four inputs: the band, the baseline that the band leaves out, the size of a beat, and the band
     * in local heights. The
     * first two are measured in beat heights and compressed, so that an artefact cannot swamp them. The baseline shows
     * an amplifier at its rail. The size helps to tell a row of P waves from a row of beats. The last input shows the
     * shape of waves that are a few hundredths of the usual beat.
     *
     * @param unfiltered the lead at 128 Hz, less its median
     * @param band the same in the monitor's band
     * @param height the height of a usual beat, in the units of those two
     * @param heightMillivolts the same in millivolts, or NaN for an uncalibrated lead
     */
    public static float[][] input(float[] unfiltered, float[] band, double height, double heightMillivolts) {
        float[][] input = new float[4][band.length];
        writeInLocalHeights(band, (float) (LEAST_LOCAL_SHARE * height), input[3]);
        float scale = (float) (1 / height);
        for (int i = 0; i < band.length; i++) {
            float value = band[i] * scale;
            float baseline = (unfiltered[i] - band[i]) * scale;
            input[0][i] = 4 * value / (1 + Math.abs(value));
            input[1][i] = 2 * baseline / (3 + Math.abs(baseline));
        }
        if (!Double.isNaN(heightMillivolts)) {
            Arrays.fill(input[2], (float) (0.5 * Math.max(-2, Math.min(2, Math.log(heightMillivolts / 0.5)))));
        }
        return input;
    }

    private static void writeInLocalHeights(float[] band, float leastHeight, float[] out) {
        float[] peaks = new float[band.length / BLOCK_SAMPLES + 2];
        for (int i = 0; i < band.length; i++) {
            float size = Math.abs(band[i]);
            peaks[i / BLOCK_SAMPLES] = size > peaks[i / BLOCK_SAMPLES] ? size : peaks[i / BLOCK_SAMPLES];
        }
        float[] gains = new float[peaks.length];
        for (int block = 0; block < gains.length; block++) {
            gains[block] = 2 / (leastHeight + Peaks.magnitude(peaks, block - LOCAL_BLOCKS, block + LOCAL_BLOCKS));
        }
        for (int i = 0; i < band.length; i++) {
            int block = i / BLOCK_SAMPLES;
            out[i] = band[i] * (gains[block] + (gains[block + 1] - gains[block]) * (i % BLOCK_SAMPLES) / BLOCK_SAMPLES);
        }
    }

    /** Returns a lead at 128 Hz with its gaps bridged and its median at zero. */
    public static float[] unfiltered(Lead lead) {
        return centred(Resampling.resample(Gaps.bridged(lead.millivolts()), lead.rateHz(), MonitorBand.RATE_HZ));
    }

    /** Returns a copy of a signal less its median, which is taken from every sixteenth sample. */
    public static float[] centred(float[] signal) {
        double[] sparse = new double[(signal.length + 15) / 16];
        Arrays.setAll(sparse, i -> signal[16 * i]);
        float median = (float) Sample.of(sparse).median();
        float[] centred = new float[signal.length];
        for (int i = 0; i < signal.length; i++) {
            centred[i] = signal[i] - median;
        }
        return centred;
    }

    /** Leaves out the bridges across missing samples, which would make the usual beat seem tiny. */
    private static float[] withoutGaps(float[] band, Lead lead) {
        float[] live = new float[band.length];
        int count = 0;
        double step = lead.rateHz() / MonitorBand.RATE_HZ;
        for (int i = 0; i < band.length; i++) {
            live[count] = band[i];
            count += Float.isNaN(lead.millivolts()[Math.min(lead.length() - 1, (int) (i * step))]) ? 0 : 1;
        }
        return count == 0 ? band : Arrays.copyOf(live, count);
    }

    /** Runs the network on a lead of a few minutes at most. */
    public static TraceFrames read(TrainedUNet network, Lead lead) {
        float[] unfiltered = unfiltered(lead);
        float[] band = MonitorBand.filtered(unfiltered);
        double height = MonitorBand.typicalHeight(withoutGaps(band, lead), lead.calibrated());
        float[][] input = input(unfiltered, band, height, lead.calibrated() ? height : Double.NaN);
        return new TraceFrames(band, height, TraceModel.withAll(TraceOutput.values().length, network.logits(input)));
    }
}
