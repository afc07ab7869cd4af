package org.rhythmdesk.detect.unet;

import java.util.List;
import java.util.Map;
import org.rhythmdesk.detect.BeatDetector;
import org.rhythmdesk.detect.Piecewise;
import org.rhythmdesk.dsp.MonitorBand;
import org.rhythmdesk.dsp.Peaks;
import org.rhythmdesk.neural.SampleUNet;
import org.rhythmdesk.neural.Tensor;
import org.rhythmdesk.neural.TrainedUNet;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.recording.Lead;

/**
 * Runs the {@code unet} model files that the first release trained, whose one network finds only the times of beats. It
 * can take the P waves of a heart block for beats, so the default detector has the last word on what ends a pause.
 */
public final class FirstUNet implements BeatDetector {
    public static final String KIND = "unet";

    private static final double PAUSE_SECONDS = 2.8;
    private static final double SAME_BEAT_SECONDS = 0.15;

    private static final SampleUNet LAYERS = new SampleUNet(List.of(16, 16, 32, 32, 48, 48));

    private static final double LEAST_CANDIDATE = 0.06;

    private static final int REFRACTORY_SAMPLES = 24;

    private static final int PLACING_SAMPLES = 11;

    private static final int EARLIER_SAMPLES = 7;
    private static final int LATER_SAMPLES = 2;
    private static final double TALL_SHARE = 0.5;
    private static final double LOG_ODDS_SLACK = 2.5;

    private final TrainedUNet network;

    private final BeatDetector guard;

    public FirstUNet(Map<String, Tensor> tensors, BeatDetector guard) {
        this.guard = guard;
        network = LAYERS.with(tensors);
    }

    /** The network's input: the signal in beat heights, compressed so that an artefact cannot swamp it. */
    private static float[] input(float[] band, double height) {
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
        Beats found = new Piecewise(this::inOnePiece, 120, 4).detect(lead);
        Beats trusted = guard.detect(lead);
        return found.keeping(i -> {
            int next = trusted.indexFrom(found.seconds()[i]);
            double start = next == 0 ? 0 : trusted.seconds()[next - 1];
            double end = next == trusted.count() ? lead.durationSeconds() : trusted.seconds()[next];
            return end - start < PAUSE_SECONDS || trusted.nearest(found.seconds()[i], SAME_BEAT_SECONDS) >= 0;
        });
    }

    private Beats inOnePiece(Lead lead) {
        if (lead.length() < 2) {
            return Beats.NONE;
        }
        float[] band = MonitorBand.of(lead);
        double height = MonitorBand.typicalHeight(band, lead.calibrated());
        float[] logits = SampleUNet.logits(network, input(band, height));
        int[] peaks = Peaks.dominant(logits, REFRACTORY_SAMPLES, Math.log(LEAST_CANDIDATE / (1 - LEAST_CANDIDATE)));
        double[] seconds = new double[peaks.length];
        float[] confidence = new float[peaks.length];
        for (int i = 0; i < peaks.length; i++) {
            seconds[i] =
                    Math.min(placed(band, logits, peaks[i]) / MonitorBand.RATE_HZ, (lead.length() - 1) / lead.rateHz());
            confidence[i] = (float) (1 / (1 + Math.exp(-logits[peaks[i]])));
        }
        return RhythmChoice.STANDARD.choose(new Beats(seconds, confidence));
    }

    /**
     * The first tall deflection on which the network puts any weight, which is the R wave even beside a deeper S wave; or
     * else the network's mean position.
     */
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
        double tall = TALL_SHARE * Peaks.magnitude(band, peak - PLACING_SAMPLES, peak + PLACING_SAMPLES);
        for (int i = (int) Math.max(1, Math.ceil(centre - EARLIER_SAMPLES));
                i <= Math.min(band.length - 2, centre + LATER_SAMPLES);
                i++) {
            boolean turns = band[i] > 0
                    ? band[i] >= Math.max(band[i - 1], band[i + 1])
                    : band[i] <= Math.min(band[i - 1], band[i + 1]);
            if (turns && Math.abs(band[i]) > tall && logits[i] > Math.min(0, logits[peak]) - LOG_ODDS_SLACK) {
                return Peaks.refined(band, i);
            }
        }
        return centre;
    }
}
