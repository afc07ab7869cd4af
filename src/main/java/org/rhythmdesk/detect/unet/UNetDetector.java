package org.rhythmdesk.detect.unet;

import java.util.Map;
import org.rhythmdesk.detect.BeatDetector;
import org.rhythmdesk.detect.Piecewise;
import org.rhythmdesk.dsp.MonitorBand;
import org.rhythmdesk.dsp.Peaks;
import org.rhythmdesk.neural.Tensor;
import org.rhythmdesk.neural.WeightsFile;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.recording.Lead;
import org.rhythmdesk.task.UserException;

/** Finds beats with a {@link UNet}, a minute at a time. A beat's confidence is the network's output at it. */
public final class UNetDetector implements BeatDetector {
    public static final String KIND = "unet";

    private static final double LEAST_CANDIDATE = 0.06;
    
    private static final int REFRACTORY_SAMPLES = 24;

    private static final int PLACING_SAMPLES = 11;

    /** A beat moves onto the trace's extreme when that lies this near. */
    private static final int SNAP_SAMPLES = 2;

    private final Map<String, Tensor> tensors;

    public UNetDetector(Map<String, Tensor> tensors) {
        this.tensors = Map.copyOf(tensors);
    }

    public static UNetDetector shipped() throws UserException {
        return new UNetDetector(WeightsFile.shipped(KIND, KIND).tensors());
    }

    /** The network's input: the signal in beat heights, compressed so that an artefact cannot swamp it. */
    public static float[] input(float[] band, double height) {
        float[] input = new float[band.length];
        float scale = (float) (1 / height);
        for (int i = 0; i < band.length; i++) {
            float value = band[i] * scale;
            input[i] = 4 * value / (1 + Math.abs(value));
        }
        return input;
    }

    @Override
    public Beats detect(Lead lead) {
        return new Piecewise(this::inOnePiece, 120, 4).detect(lead);
    }

    private Beats inOnePiece(Lead lead) {
        if (lead.length() < 2) {
            return Beats.NONE;
        }
        float[] band = MonitorBand.of(lead);
        double height = MonitorBand.typicalHeight(band, lead.calibrated());
        float[] logits = UNet.STANDARD.logits(tensors, input(band, height));
        int[] peaks = Peaks.dominant(logits, REFRACTORY_SAMPLES, Math.log(LEAST_CANDIDATE / (1 - LEAST_CANDIDATE)));
        double[] seconds = new double[peaks.length];
        float[] confidence = new float[peaks.length];
        for (int i = 0; i < peaks.length; i++) {
            seconds[i] =
                    Math.min(placed(band, logits, peaks[i]) / MonitorBand.RATE_HZ, (lead.length() - 1) / lead.rateHz());
            confidence[i] = (float) (1 / (1 + Math.exp(-logits[peaks[i]])));
        }
        return PauseGuard.apply(band, RhythmChoice.STANDARD.choose(new Beats(seconds, confidence)));
    }

    /** The network's mean position, which lies between R and S where it cannot choose; or the deflection beside that. */
    private static double placed(float[] band, float[] logits, int peak) {
        double mass = 0;
        double moment = 0;
        for (int i = Math.max(0, peak - PLACING_SAMPLES);
                i <= Math.min(logits.length - 1, peak + PLACING_SAMPLES);
                i++) {
            double weight = 1 / (1 + Math.exp(-logits[i]));
            mass += weight;
            moment += weight * i;
        }
        double centre = moment / mass;
        double best = centre;
        double tallest = 0.4 * Peaks.magnitude(band, peak - PLACING_SAMPLES, peak + PLACING_SAMPLES);
        for (int i = (int) Math.max(1, Math.ceil(centre - SNAP_SAMPLES));
                i <= Math.min(band.length - 2, centre + SNAP_SAMPLES);
                i++) {
            if ((band[i] - band[i - 1]) * (band[i] - band[i + 1]) >= 0 && Math.abs(band[i]) > tallest) {
                tallest = Math.abs(band[i]);
                best = Peaks.refined(band, i);
            }
        }
        return best;
    }
}
