package org.rhythmdesk.denoise;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.function.DoubleUnaryOperator;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.rhythmdesk.SharedData;
import org.rhythmdesk.detect.vote.Vote;
import org.rhythmdesk.dsp.Butterworth;
import org.rhythmdesk.dsp.Quantiles;
import org.rhythmdesk.evaluation.denoise.HkfExperiment;
import org.rhythmdesk.evaluation.denoise.NoiseTrial;
import org.rhythmdesk.io.Recordings;
import org.rhythmdesk.io.wfdb.Annotation;
import org.rhythmdesk.io.wfdb.AnnotationFile;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.recording.Lead;
import org.rhythmdesk.recording.Recording;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.simulation.SimulatedEcg;

class DenoiserTest {
    private static float[] cut(Lead lead, double fromSeconds, double toSeconds) {
        return lead.slice(new Span(fromSeconds, toSeconds)).millivolts();
    }

    /** How much of one shape the other holds, whatever the baseline: 1 for all of it. */
    private static double share(float[] signal, float[] shape) {
        return covariance(signal, shape) / covariance(shape, shape);
    }

    private static double correlation(float[] a, float[] b) {
        return covariance(a, b) / Math.sqrt(covariance(a, a) * covariance(b, b));
    }

    private static double covariance(float[] a, float[] b) {
        int n = Math.min(a.length, b.length);
        double mean = IntStream.range(0, n).mapToDouble(i -> b[i]).sum() / n;
        return IntStream.range(0, n).mapToDouble(i -> a[i] * (b[i] - mean)).sum();
    }

    private static Lead denoised(Recording recording, double snrDecibels, DenoiseMethod method) {
        return Denoiser.denoise(
                        NoiseTrial.of(List.of(recording.lead()), snrDecibels, 1).noisy(),
                        recording.referenceBeats(),
                        method)
                .lead();
    }

    @ParameterizedTest
    @CsvSource({"AUTO,128,7", "AUTO,500,10", "HKF,360,6", "RMGD,360,6", "INTRA,360,6", "INTER,360,1"})
    void eachMethodGainsOnAMinute(DenoiseMethod method, double rateHz, double leastDecibels) {
        Recording recording = new SimulatedEcg(1, 1).sinus(62, 75).recording("test", rateHz, 60);
        NoiseTrial trial = NoiseTrial.of(List.of(recording.lead()), 3, 1);
        List<Lead> result = Denoiser.denoise(trial.noisy(), recording.referenceBeats(), method)
                .leads();
        assertThat(trial.gainDecibels(result)).isGreaterThan(leastDecibels);
        if (method == DenoiseMethod.AUTO) {
            assertThat(trial.gainDecibels(result, List.of(new Span(0, 3))))
                    .as("from the first beat on")
                    .isGreaterThan(leastDecibels - 2);
        }
    }

    @ParameterizedTest
    @ValueSource(doubles = {128, 360})
    void aPauseKeepsItsPWaves(double rateHz) {
        Recording recording = new SimulatedEcg(1, 1)
                .sinus(25, 70)
                .pause(6, true)
                .sinus(35, 70)
                .recording("block", rateHz, 60);
        double[] intervals = recording.referenceBeats().intervalsSeconds();
        double start = recording.referenceBeats()
                .seconds()[
                IntStream.range(0, intervals.length)
                        .filter(i -> intervals[i] > 5)
                        .findFirst()
                        .orElseThrow()];
        UnaryOperator<Lead> waves = lead -> lead.withMillivolts(
                        Butterworth.bandPass(2, rateHz, 2, 15).zeroPhase(lead.millivolts()))
                .slice(new Span(start + 0.8, start + 5.4));
        float[] clean = waves.apply(recording.lead()).millivolts();
        float[] kept = waves.apply(denoised(recording, 12, DenoiseMethod.AUTO)).millivolts();
        float[] given = waves.apply(
                        NoiseTrial.of(List.of(recording.lead()), 12, 1).noisy().get(0))
                .millivolts();
        assertThat(share(kept, clean)).isGreaterThan(0.9 * share(given, clean)).isGreaterThan(0.6);
        assertThat(Math.abs(share(
                        waves.apply(denoised(recording, 12, DenoiseMethod.HKF)).millivolts(), clean)))
                .as("the published line")
                .isLessThan(0.05);
    }

    @ParameterizedTest
    @ValueSource(doubles = {3, 12})
    void noPWaveIsPaintedIntoAf(double snrDecibels) {
        Recording recording = new SimulatedEcg(1, 1).sinus(60, 70).af(32, 75).recording("onset", 250, 90);
        double[] beats = recording.referenceBeats().seconds();
        float[] wave = cut(recording.lead(), beats[10] - 0.26, beats[10] - 0.07);
        Lead result = denoised(recording, snrDecibels, DenoiseMethod.AUTO);
        DoubleUnaryOperator added = at -> share(cut(result, at - 0.26, at - 0.07), wave)
                - share(cut(recording.lead(), at - 0.26, at - 0.07), wave);
        assertThat(Arrays.stream(beats)
                        .filter(at -> at > 61)
                        .map(added)
                        .average()
                        .orElseThrow())
                .isLessThan(0.15);
        assertThat(Arrays.stream(beats)
                        .filter(at -> at > 1 && at < 59)
                        .map(added)
                        .average()
                        .orElseThrow())
                .as("and sinus beats keep theirs")
                .isGreaterThan(-0.2);
    }

    @Test
    void ectopicBeatsAreNotFusedWithNormalOnes() {
        Recording recording = new SimulatedEcg(1, 1).ectopy(62, 70, 1, true).recording("bigeminy", 128, 60);
        List<BeatFusion> beats = Denoiser.denoise(
                        NoiseTrial.of(List.of(recording.lead()), 9, 1).noisy().get(0), recording.referenceBeats())
                .beats();
        assertThat(IntStream.range(4, beats.size() - 2))
                .allMatch(i -> beats.get(i).kind() != beats.get(i - 1).kind());
    }

    @ParameterizedTest
    @ValueSource(strings = {"simulated", "100", "208", "107"})
    void aCleanRecordingKeepsItsRHeights(String name) throws Exception {
        Recording recording = name.equals("simulated")
                ? new SimulatedEcg(2, 1).ectopy(302, 70, 0.1, true).recording(name, 128, 300)
                : Recordings.read(SharedData.path("ecg/mitdb/" + name + ".hea"));
        Lead raw = recording.lead().slice(new Span(0, 300));
        Beats beats = recording.referenceBeats().within(new Span(0, 300));
        Lead result = Denoiser.denoise(raw, beats).lead();
        double[] changes = Arrays.stream(beats.within(new Span(1, 299)).seconds())
                .map(at -> {
                    double baseline = Quantiles.median(cut(raw, at - 0.4, at + 0.4));
                    int peak = IntStream.range(raw.indexAt(at - 0.05), raw.indexAt(at + 0.05))
                            .boxed()
                            .max(Comparator.comparingDouble(i -> Math.abs(raw.millivolts()[i] - baseline)))
                            .orElseThrow();
                    return Math.abs((result.millivolts()[peak] - baseline) / (raw.millivolts()[peak] - baseline) - 1);
                })
                .toArray();
        System.out.printf(Locale.ROOT, "R heights of %s change by at most %.3f%n", name, Quantiles.of(changes, 1));
        assertThat(Quantiles.of(changes, 1)).isLessThan(0.05);
    }

    @ParameterizedTest
    @ValueSource(strings = {"200", "221", "233"})
    void ventricularBeatsKeepTheirShape(String name) throws Exception {
        Path header = SharedData.path("ecg/mitdb/" + name + ".hea");
        NoiseTrial trial = new HkfExperiment(12, 300, 1, new Vote()).trial(header);
        Lead result = Denoiser.denoise(
                        trial.noisy().get(0), new Vote().detect(trial.noisy().get(0)))
                .lead();
        double[] correlations = AnnotationFile.read(header.resolveSibling(name + ".atr"), 360).stream()
                .filter(annotation -> annotation.symbol() == 'V')
                .mapToDouble(Annotation::seconds)
                .filter(at -> at > 1 && at < 299)
                .map(at -> correlation(
                        cut(result, at - 0.25, at + 0.4), cut(trial.clean().get(0), at - 0.25, at + 0.4)))
                .toArray();
        System.out.printf(
                Locale.ROOT,
                "Ventricular beats of %s: median correlation %.4f%n",
                name,
                Quantiles.median(correlations));
        assertThat(Quantiles.median(correlations)).isGreaterThanOrEqualTo(0.995);
    }

    @ParameterizedTest
    @EnumSource
    void withTooFewBeatsItSaysSoAndOnlySmooths(DenoiseMethod method) {
        Recording recording = new SimulatedEcg(1, 1).sinus(5, 60).recording("short", 250, 3);
        NoiseTrial trial = NoiseTrial.of(List.of(recording.lead()), 3, 1);
        Denoised result = Denoiser.denoise(trial.noisy(), recording.referenceBeats(), method);
        assertThat(result.notes()).singleElement().asString().contains("Too few beats");
        assertThat(trial.gainDecibels(result.leads())).isGreaterThan(3);
    }

    @ParameterizedTest
    @EnumSource
    void gapsStayGapsAndNothingElseBecomesOne(DenoiseMethod method) {
        Recording recording = new SimulatedEcg(1, 1).sinus(32, 70).recording("test", 64, 30);
        float[] gapped = recording.lead().millivolts();
        Arrays.fill(gapped, 500, 900, Float.NaN);
        float[] absent = new float[gapped.length];
        Arrays.fill(absent, Float.NaN);
        for (float[] samples : List.of(gapped, absent, new float[gapped.length], new float[1], new float[0])) {
            float[] result = Denoiser.denoise(
                            List.of(recording.lead().withMillivolts(samples)), recording.referenceBeats(), method)
                    .lead()
                    .millivolts();
            assertThat(result).hasSameSizeAs(samples);
            assertThat(IntStream.range(0, result.length)
                            .filter(i -> Float.isFinite(result[i]) != Float.isFinite(samples[i]))
                            .count())
                    .isZero();
        }
    }

    @Test
    void manyLeadsAreDenoisedTogether() {
        List<Lead> clean = IntStream.range(0, 5)
                .mapToObj(lead -> new SimulatedEcg(1, 1)
                        .amplitude(1 + lead)
                        .sinus(32, 70)
                        .recording("test", 250, 30)
                        .lead())
                .toList();
        NoiseTrial trial = NoiseTrial.of(clean, 3, 1);
        List<Lead> result = Denoiser.denoise(trial.noisy(), new Vote().detect(clean.get(0)), DenoiseMethod.AUTO)
                .leads();
        assertThat(result)
                .extracting(Lead::length)
                .isEqualTo(clean.stream().map(Lead::length).toList());
        assertThat(trial.gainDecibels(result)).isGreaterThan(7);
    }
}
