package org.rhythmdesk.evaluation.denoise;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.analysis.Detectors;
import org.rhythmdesk.denoise.Denoiser;
import org.rhythmdesk.denoise.estimate.DenoiseMethod;
import org.rhythmdesk.detect.BeatDetector;
import org.rhythmdesk.detect.trace.TraceReading;
import org.rhythmdesk.dsp.Butterworth;
import org.rhythmdesk.dsp.Gaps;
import org.rhythmdesk.io.ReadOptions;
import org.rhythmdesk.io.Recordings;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.recording.Kind;
import org.rhythmdesk.recording.Lead;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.task.UserException;

/**
 * The paper's protocol: a record's leads, band-passed from 0.5 to 90 Hz, are the truth; noise is added; and the error is
 * taken over windows of 300 samples at 360 Hz round the reference beats.
 *
 * @param mostLeads how many of each record's leads are used, from the first
 */
public record HkfExperiment(AddedNoise.Source noise, double snrDecibels, double seconds, int mostLeads, long seed) {
    /** The paper's ten records of MIT-BIH, in its order. */
    public static final List<String> RECORDS =
            List.of("100", "101", "103", "104", "105", "106", "109", "102", "107", "108");

    private static final List<DenoiseMethod> METHODS = List.of(
            DenoiseMethod.INTER, DenoiseMethod.INTRA, DenoiseMethod.HKF, DenoiseMethod.RMGD, DenoiseMethod.AUTO);
    private static final double HALF_WINDOW_SECONDS = 150 / 360.0;
    private static final double EDGE_SECONDS = 2;

    /** Makes a trial whose clean signal is the start of a record. */
    public NoiseTrial trial(Path file) throws UserException {
        List<Lead> leads = Recordings.readEcgLeads(file, ReadOptions.DEFAULT, warning -> {});
        return NoiseTrial.of(
                leads.stream()
                        .filter(lead -> lead.rateHz() == leads.get(0).rateHz())
                        .limit(mostLeads)
                        .map(lead -> lead.slice(new Span(0, seconds)))
                        .map(lead -> lead.withMillivolts(Butterworth.bandPass(3, lead.rateHz(), 0.5, 90)
                                .zeroPhase(Gaps.bridged(lead.millivolts()))))
                        .toList(),
                noise,
                snrDecibels,
                seed + file.getFileName().toString().hashCode());
    }

    /**
     * Returns each denoiser's gain in decibels, in the order of the table's columns. The column "auto, whole" is
     * stricter: it uses the beats found in the noisy signal, and every sample but two seconds at each end.
     */
    public Map<String, Double> gains(Path file, @Nullable AutoEncoder encoder) throws UserException {
        Beats reference = reference(file);
        NoiseTrial trial = trial(file);
        List<Span> windows = Arrays.stream(reference.seconds())
                .mapToObj(at -> new Span(at - HALF_WINDOW_SECONDS, at + HALF_WINDOW_SECONDS))
                .toList();
        Lead first = trial.noisy().get(0);
        Map<String, Double> gains = new LinkedHashMap<>();
        denoised(trial, Detectors.traceDetector().read(first, new Beats(reference.seconds(), reference.confidence())))
                .forEach((name, leads) -> gains.put(name, trial.gainDecibels(leads, windows)));
        gains.put(
                "auto, whole",
                trial.gainDecibels(
                        Denoiser.denoise(
                                        trial.noisy(), Detectors.traceDetector().read(first, null), DenoiseMethod.AUTO)
                                .leads(),
                        List.of(new Span(EDGE_SECONDS, first.durationSeconds() - EDGE_SECONDS))));
        gains.put(
                "band-pass",
                trial.gainDecibels(
                        trial.noisy().stream().map(BaselineDenoisers::bandPass).toList(), windows));
        if (encoder != null) {
            gains.put(
                    "encoder",
                    trial.gainDecibels(
                            trial.noisy().stream().map(encoder::denoise).toList(), windows));
        }
        return gains;
    }

    /**
     * Returns the {@link HeartRateError} of the beats that Pan-Tompkins finds in the first lead: clean, noisy, and after
     * each denoiser. No denoiser is told the reference beats.
     */
    public Map<String, Double> heartRateErrors(Path file, @Nullable AutoEncoder encoder) throws UserException {
        Beats reference = reference(file);
        NoiseTrial trial = trial(file);
        Map<String, List<Lead>> signals = new LinkedHashMap<>();
        signals.put("clean", trial.clean());
        signals.put("noisy", trial.noisy());
        signals.putAll(
                denoised(trial, Detectors.traceDetector().read(trial.noisy().get(0), null)));
        if (encoder != null) {
            signals.put("encoder", List.of(encoder.denoise(trial.noisy().get(0))));
        }
        BeatDetector detector = Detectors.named("pan-tompkins", Kind.ICM);
        Map<String, Double> errors = new LinkedHashMap<>();
        signals.forEach(
                (name, leads) -> errors.put(name, HeartRateError.bpm(detector.detect(leads.get(0)), reference)));
        return errors;
    }

    private static Map<String, List<Lead>> denoised(NoiseTrial trial, TraceReading reading) {
        Map<String, List<Lead>> results = new LinkedHashMap<>();
        results.put(
                "wiener", trial.noisy().stream().map(BaselineDenoisers::wiener).toList());
        results.put(
                "wavelet",
                trial.noisy().stream().map(BaselineDenoisers::wavelet).toList());
        METHODS.forEach(method -> results.put(
                method.id(), Denoiser.denoise(trial.noisy(), reading, method).leads()));
        return results;
    }

    private Beats reference(Path file) throws UserException {
        Beats annotated = Recordings.read(file).referenceBeats();
        Beats reference = annotated == null ? Beats.NONE : annotated.within(new Span(0, seconds));
        if (reference.count() < Denoiser.FEWEST_BEATS) {
            throw new UserException(
                    file, "the experiment needs at least " + Denoiser.FEWEST_BEATS + " reference beats (an .atr file)");
        }
        return reference;
    }
}
