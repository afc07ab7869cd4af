package org.rhythmdesk.denoise;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.rhythmdesk.SharedData;
import org.rhythmdesk.analysis.Detectors;
import org.rhythmdesk.denoise.estimate.DenoiseMethod;
import org.rhythmdesk.detect.trace.TraceReading;
import org.rhythmdesk.dsp.Butterworth;
import org.rhythmdesk.dsp.Sample;
import org.rhythmdesk.evaluation.denoise.AddedNoise;
import org.rhythmdesk.evaluation.denoise.HkfExperiment;
import org.rhythmdesk.evaluation.denoise.NoiseTrial;
import org.rhythmdesk.io.Recordings;
import org.rhythmdesk.quality.SpanSet;
import org.rhythmdesk.recording.BeatType;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.recording.Lead;
import org.rhythmdesk.recording.Recording;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.simulation.SimulatedEcg;
import org.rhythmdesk.task.UserException;

/** The default denoiser neither invents nor erases a wave, under any noise. It is given the waves as read in that noise. */
class DenoiserHarmTest {
    private static final double RATE_HZ = 250;

    private record Trial(Lead clean, Lead noisy, Denoised result) {
        static Trial of(Lead lead, AddedNoise noise, double snrDecibels) throws UserException {
            return of(NoiseTrial.of(List.of(lead), noise.simulated(), snrDecibels, 1));
        }

        static Trial of(NoiseTrial trial) throws UserException {
            Lead noisy = trial.noisy().get(0);
            return new Trial(
                    trial.clean().get(0),
                    noisy,
                    Denoiser.denoise(noisy, Detectors.traceDetector().read(noisy, null)));
        }

        /** Returns how much of the clean waves in a band the result holds, against how much the noisy lead held. */
        double kept(double lowHz, double highHz, List<Span> spans) {
            Function<Lead, float[]> waves = lead -> joined(
                    lead.withMillivolts(Butterworth.bandPass(2, lead.rateHz(), lowHz, highHz)
                            .zeroPhase(lead.millivolts())),
                    spans);
            float[] truth = waves.apply(clean);
            return share(waves.apply(result.lead()), truth) / share(waves.apply(noisy), truth);
        }
    }

    private static float[] joined(Lead lead, List<Span> spans) {
        double[] all = spans.stream()
                .flatMapToInt(
                        span -> IntStream.range(lead.indexAt(span.startSeconds()), lead.indexAt(span.endSeconds())))
                .mapToDouble(i -> lead.millivolts()[i])
                .toArray();
        float[] samples = new float[all.length];
        IntStream.range(0, all.length).forEach(i -> samples[i] = (float) all[i]);
        return samples;
    }

    private static float[] cut(Lead lead, double fromSeconds, double toSeconds) {
        return lead.slice(new Span(fromSeconds, toSeconds)).millivolts();
    }

    /** Returns how much of a shape a signal holds, whatever the baseline: 1 for all of it. */
    private static double share(float[] signal, float[] shape) {
        return covariance(signal, shape) / covariance(shape, shape);
    }

    private static double covariance(float[] a, float[] b) {
        int n = Math.min(a.length, b.length);
        double mean = IntStream.range(0, n).mapToDouble(i -> b[i]).sum() / n;
        return IntStream.range(0, n).mapToDouble(i -> a[i] * (b[i] - mean)).sum();
    }

    private static List<Span> around(Beats beats, Span within, double fromSeconds, double toSeconds) {
        return Arrays.stream(beats.within(within).seconds())
                .mapToObj(at -> new Span(at + fromSeconds, at + toSeconds))
                .toList();
    }

    private static double noted(String what, Object noise, double figure) {
        System.out.printf(Locale.ROOT, "%s, %s: %.3f%n", what, noise, figure);
        return figure;
    }

    @ParameterizedTest
    @EnumSource
    void aBlockKeepsItsPWaves(AddedNoise noise) throws UserException {
        Recording block = new SimulatedEcg(1, 1)
                .sinus(25, 70)
                .pause(6, true)
                .sinus(35, 70)
                .recording("block", RATE_HZ, 60);
        double start = block.referenceBeats().seconds()[block.referenceBeats().indexFrom(28) - 1];
        Trial trial = Trial.of(block.lead(), noise, 12);
        List<Span> pause = List.of(new Span(start + 0.8, start + 5.4));
        assertThat(noted("P waves in block", noise, trial.kept(2, 15, pause))).isGreaterThan(0.9);
        assertThat(trial.result.unknown()).allMatch(span -> span.overlapSeconds(pause.get(0)) < 0.5);
        Denoised published = Denoiser.denoise(
                List.of(trial.noisy), TraceReading.ofTimesAlone(block.referenceBeats()), DenoiseMethod.HKF);
        assertThat(new Trial(trial.clean, trial.noisy, published).kept(2, 15, pause))
                .as("the published straight line")
                .isBetween(-0.1, 0.1);
    }

    @ParameterizedTest
    @EnumSource
    void noPWaveIsPaintedIntoAf(AddedNoise noise) throws UserException {
        Recording onset = new SimulatedEcg(1, 1).sinus(60, 70).af(32, 75).recording("onset", RATE_HZ, 90);
        Lead clean = onset.lead()
                .withMillivolts(Butterworth.highPass(2, RATE_HZ, 0.35)
                        .zeroPhase(onset.lead().millivolts()));
        double[] beats = onset.referenceBeats().seconds();
        float[] wave = cut(clean, beats[10] - 0.26, beats[10] - 0.07);
        for (double snrDecibels : new double[] {3, 12}) {
            Lead result = Trial.of(onset.lead(), noise, snrDecibels).result.lead();
            DoubleUnaryOperator added = at ->
                    share(cut(result, at - 0.26, at - 0.07), wave) - share(cut(clean, at - 0.26, at - 0.07), wave);
            assertThat(noted(
                            "P wave added to AF at " + snrDecibels,
                            noise,
                            Sample.of(Arrays.stream(beats)
                                            .filter(at -> at > 61)
                                            .map(added)
                                            .toArray())
                                    .median()))
                    .isLessThan(0.15);
            assertThat(Arrays.stream(beats)
                            .filter(at -> at > 1 && at < 59)
                            .map(added)
                            .average()
                            .orElseThrow())
                    .as("sinus beats keep theirs")
                    .isGreaterThan(-0.2);
        }
    }

    @ParameterizedTest
    @EnumSource
    void theWavesOfAfAndFlutterSurvive(AddedNoise noise) throws UserException {
        Recording af = new SimulatedEcg(3, 1).af(62, 65).recording("af", RATE_HZ, 60);
        Span inner = new Span(2, 58);
        assertThat(noted(
                        "Fibrillation waves",
                        noise,
                        Trial.of(af.lead(), noise, 12).kept(4, 9, around(af.referenceBeats(), inner, -0.33, -0.13))))
                .isGreaterThan(0.85);
        Recording steady = new SimulatedEcg(3, 1).tachycardia(62, 72, false).recording("flutter", RATE_HZ, 60);
        float[] samples = steady.lead().millivolts().clone();
        double[] beats = steady.referenceBeats().seconds();
        for (int i = steady.lead().indexAt(beats[0]); i < steady.lead().indexAt(beats[beats.length - 1]); i++) {
            int next = Math.max(1, steady.referenceBeats().indexFrom(i / RATE_HZ));
            double phase = 4 * (i / RATE_HZ - beats[next - 1]) / (beats[next] - beats[next - 1]) % 1;
            samples[i] += (float) (0.2 * Math.min(phase / 0.3, (1 - phase) / 0.7));
        }
        assertThat(noted(
                        "Flutter waves",
                        noise,
                        Trial.of(steady.lead().withMillivolts(samples), noise, 12)
                                .kept(4, 9, around(steady.referenceBeats(), inner, -0.4, -0.13))))
                .isGreaterThan(0.85);
    }

    @ParameterizedTest
    @EnumSource
    void ventricularFibrillationSurvives(AddedNoise noise) throws UserException {
        Lead lead = new SimulatedEcg(1, 3)
                .sinus(39, 80)
                .fibrillation(25, false)
                .recording("vf", RATE_HZ, 60)
                .lead();
        Trial trial = Trial.of(lead, noise, 12);
        Span waves = new Span(42, 58);
        assertThat(noted("Ventricular fibrillation", noise, trial.kept(2, 12, List.of(waves))))
                .isGreaterThan(0.9);
        assertThat(trial.result.unknown()).allMatch(span -> span.overlapSeconds(waves) == 0);
    }

    @ParameterizedTest
    @EnumSource
    void theSmallBeatsOfAFalsePauseSurvive(AddedNoise noise) throws UserException {
        Recording recording = new SimulatedEcg(1, 1)
                .sinus(25, 70)
                .amplitude(0.15)
                .sinus(6, 70)
                .amplitude(1)
                .sinus(32, 70)
                .recording("small", RATE_HZ, 60);
        double kept = Trial.of(recording.lead(), noise, 12)
                .kept(5, 25, around(recording.referenceBeats(), new Span(26, 30), -0.06, 0.06));
        assertThat(noted("Small beats", noise, kept)).isBetween(0.8, 1.2);
    }

    @ParameterizedTest
    @EnumSource
    void pacingSpikesSurviveEvenWhereTheyCaptureNoBeat(AddedNoise noise) throws UserException {
        Recording paced = new SimulatedEcg(1, 1).paced(62, 60).recording("paced", 500, 60);
        float[] samples = paced.lead().millivolts().clone();
        double[] beats = paced.referenceBeats().within(new Span(2, 58)).seconds();
        List<Span> spikes = new ArrayList<>();
        for (int beat = 0; beat < beats.length; beat++) {
            int at = paced.lead().indexAt(beats[beat] + (beat % 10 == 0 ? 0.55 : -0.08));
            samples[at] += 1.5f;
            samples[at + 1] += 0.8f;
            spikes.add(new Span((at - 2) / 500.0, (at + 4) / 500.0));
        }
        Trial trial = Trial.of(paced.lead().withMillivolts(samples), noise, 12);
        assertThat(noted("Pacing spikes", noise, trial.kept(30, 200, spikes))).isGreaterThan(0.8);
        List<Span> lone = IntStream.range(0, spikes.size())
                .filter(beat -> beat % 10 == 0)
                .mapToObj(spikes::get)
                .toList();
        assertThat(noted("Spikes without capture", noise, trial.kept(30, 200, lone)))
                .isGreaterThan(0.6);
    }

    @ParameterizedTest
    @EnumSource
    void ventricularBeatsKeepTheirShape(AddedNoise noise) throws UserException {
        AddedNoise.Source source = noise.recorded(SharedData.path("ecg/nstdb"), AddedNoise.HELD_OUT_FROM, 1);
        for (String name : List.of("200", "221", "233")) {
            Path header = SharedData.path("ecg/mitdb/" + name + ".hea");
            Trial trial = Trial.of(new HkfExperiment(source, 12, 120, 1, 1).trial(header));
            double[] correlations = Arrays.stream(Recordings.read(header)
                            .referenceBeats()
                            .within(new Span(1, 119))
                            .ofType(BeatType.VENTRICULAR)
                            .seconds())
                    .map(at -> {
                        float[] result = cut(trial.result.lead(), at - 0.25, at + 0.4);
                        float[] clean = cut(trial.clean, at - 0.25, at + 0.4);
                        return Math.sqrt(share(result, clean) * share(clean, result));
                    })
                    .toArray();
            assertThat(noted(
                            "Ventricular beats of " + name,
                            noise,
                            Sample.of(correlations).median()))
                    .isGreaterThanOrEqualTo(0.99);
        }
    }

    @ParameterizedTest
    @CsvSource({"simulated,0.03", "100,0.03", "208,0.06", "107,0.05"})
    void aCleanRecordingKeepsItsRHeights(String name, double largestChange) throws UserException {
        Recording recording = name.equals("simulated")
                ? new SimulatedEcg(2, 1).ectopy(302, 70, 0.1, true).recording(name, 128, 300)
                : Recordings.read(SharedData.path("ecg/mitdb/" + name + ".hea"));
        Lead raw = recording.lead().slice(new Span(0, 300));
        Lead result =
                Denoiser.denoise(raw, Detectors.traceDetector().read(raw, null)).lead();
        // Wander is meant to go, so each height is taken from the signal's own level before the complex.
        double[] changes = Arrays.stream(
                        recording.referenceBeats().within(new Span(1, 299)).seconds())
                .map(at -> {
                    ToDoubleFunction<Lead> level =
                            lead -> Sample.of(cut(lead, at - 0.14, at - 0.06)).median();
                    int peak = IntStream.range(raw.indexAt(at - 0.05), raw.indexAt(at + 0.05))
                            .boxed()
                            .max(Comparator.comparingDouble(
                                    i -> Math.abs(raw.millivolts()[i] - level.applyAsDouble(raw))))
                            .orElseThrow();
                    ToDoubleFunction<Lead> height = lead -> lead.millivolts()[peak] - level.applyAsDouble(lead);
                    return Math.abs(height.applyAsDouble(result) / height.applyAsDouble(raw) - 1);
                })
                .toArray();
        assertThat(noted(
                        "Largest change of an R height",
                        name,
                        Sample.of(changes).quantile(1)))
                .isLessThanOrEqualTo(largestChange);
        assertThat(noted(
                        "Share of R heights changed by over 3 %",
                        name,
                        Arrays.stream(changes).filter(change -> change > 0.03).count() / (double) changes.length))
                .isLessThan(0.06);
    }

    @Test
    void nothingIsKnownWhereNoiseHidesTheBeats() throws UserException {
        Lead lead = new SimulatedEcg(1, 1)
                .sinus(62, 70)
                .noise(new Span(30, 40), 2)
                .recording("burst", 128, 60)
                .lead();
        SpanSet unknown =
                SpanSet.of(Denoiser.denoise(lead, Detectors.traceDetector().read(lead, null)).unknown().stream(), 0);
        assertThat(unknown.share(new Span(30, 40))).isGreaterThan(0.5);
        assertThat(unknown.share(new Span(0, 28))).isZero();
    }

    @Test
    void aNoisyLeadBorrowsFromOtherBeatsAndACleanOneDoesNot() throws UserException {
        Recording recording = new SimulatedEcg(1, 1).sinus(62, 70).recording("sinus", RATE_HZ, 60);
        ToDoubleFunction<Trial> atPeaks = trial -> Sample.of(Arrays.stream(recording
                                .referenceBeats()
                                .within(new Span(1, 59))
                                .seconds())
                        .map(at -> trial.result.borrowedShare()
                                .get(0)[recording.lead().indexAt(at)])
                        .toArray())
                .median();
        assertThat(atPeaks.applyAsDouble(Trial.of(recording.lead(), AddedNoise.MUSCLE, -3)))
                .isGreaterThan(0.5);
        assertThat(atPeaks.applyAsDouble(Trial.of(recording.lead(), AddedNoise.MUSCLE, 40)))
                .isLessThan(0.1);
    }
}
