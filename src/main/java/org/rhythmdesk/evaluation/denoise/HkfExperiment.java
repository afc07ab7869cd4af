package org.rhythmdesk.evaluation.denoise;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import org.rhythmdesk.denoise.DenoiseMethod;
import org.rhythmdesk.denoise.Denoiser;
import org.rhythmdesk.detect.BeatDetector;
import org.rhythmdesk.dsp.Butterworth;
import org.rhythmdesk.dsp.Gaps;
import org.rhythmdesk.io.ReadOptions;
import org.rhythmdesk.io.Recordings;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.recording.Lead;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.task.UserException;

/**
 * The paper's protocol: a record's leads, band-passed from 0.5 to 90 Hz, are the truth; white noise is added; the error
 * is taken over windows of 300 samples at 360 Hz round the reference beats. The last column is stricter: it uses beats
 * detected in the noisy signal, and takes the error over every sample.
 */
public record HkfExperiment(double snrDecibels, double seconds, long seed, BeatDetector detector) {
    /** The paper's ten records of MIT-BIH, in its order. */
    public static final List<String> RECORDS =
            List.of("100", "101", "103", "104", "105", "106", "109", "102", "107", "108");

    public static final List<String> COLUMNS =
            List.of("wiener", "wavelet", "inter", "intra", "hkf", "rmgd", "auto", "auto, whole");

    private static final double HALF_WINDOW_SECONDS = 150 / 360.0;

    /** Makes a trial whose clean signal is the start of a record. */
    public NoiseTrial trial(Path file) throws UserException {
        List<Lead> leads = Recordings.readEcgLeads(file, ReadOptions.DEFAULT, warning -> {});
        return NoiseTrial.of(
                leads.stream()
                        .filter(lead -> lead.rateHz() == leads.get(0).rateHz())
                        .map(lead -> lead.slice(new Span(0, seconds)))
                        .map(lead -> lead.withMillivolts(Butterworth.bandPass(3, lead.rateHz(), 0.5, 90)
                                .zeroPhase(Gaps.bridged(lead.millivolts()))))
                        .toList(),
                snrDecibels,
                seed);
    }

    /** The gain in decibels for each of {@link #COLUMNS}. */
    public double[] gains(Path file) throws UserException {
        Beats annotated = Recordings.read(file).referenceBeats();
        Beats reference = annotated == null ? Beats.NONE : annotated.within(new Span(0, seconds));
        if (reference.count() < Denoiser.FEWEST_BEATS) {
            throw new UserException(
                    file, "the experiment needs at least " + Denoiser.FEWEST_BEATS + " reference beats (an .atr file)");
        }
        NoiseTrial trial = trial(file);
        List<Span> windows = Arrays.stream(reference.seconds())
                .mapToObj(at -> new Span(at - HALF_WINDOW_SECONDS, at + HALF_WINDOW_SECONDS))
                .toList();
        DoubleStream.Builder gains = DoubleStream.builder();
        gains.add(trial.gainDecibels(
                trial.noisy().stream().map(BaselineDenoisers::wiener).toList(), windows));
        gains.add(trial.gainDecibels(
                trial.noisy().stream().map(BaselineDenoisers::wavelet).toList(), windows));
        for (DenoiseMethod method : List.of(
                DenoiseMethod.INTER, DenoiseMethod.INTRA, DenoiseMethod.HKF, DenoiseMethod.RMGD, DenoiseMethod.AUTO)) {
            gains.add(trial.gainDecibels(
                    Denoiser.denoise(trial.noisy(), reference, method).leads(), windows));
        }
        gains.add(trial.gainDecibels(
                Denoiser.denoise(trial.noisy(), detector.detect(trial.noisy().get(0)), DenoiseMethod.AUTO)
                        .leads()));
        return gains.build().toArray();
    }
}
