package org.rhythmdesk.denoise;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.rhythmdesk.analysis.Detectors;
import org.rhythmdesk.denoise.estimate.BeatFusion;
import org.rhythmdesk.denoise.estimate.DenoiseMethod;
import org.rhythmdesk.detect.trace.TraceReading;
import org.rhythmdesk.detect.vote.Vote;
import org.rhythmdesk.dsp.Butterworth;
import org.rhythmdesk.evaluation.denoise.AddedNoise;
import org.rhythmdesk.evaluation.denoise.NoiseTrial;
import org.rhythmdesk.recording.Lead;
import org.rhythmdesk.recording.Recording;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.simulation.SimulatedEcg;
import org.rhythmdesk.task.UserException;

class DenoiserTest {
    private static Lead withoutWander(Lead lead) {
        return lead.withMillivolts(Butterworth.highPass(3, lead.rateHz(), 0.5).zeroPhase(lead.millivolts()));
    }

    private static TraceReading times(Recording recording) {
        return TraceReading.ofTimesAlone(recording.referenceBeats());
    }

    @ParameterizedTest
    @CsvSource({"WHITE,8", "MUSCLE,8", "WANDER,12", "MOTION,8", "MAINS,18"})
    void theDefaultGainsOnEveryKindOfNoise(AddedNoise noise, double leastDecibels) throws UserException {
        Lead lead =
                new SimulatedEcg(1, 1).sinus(62, 75).recording("test", 360, 60).lead();
        NoiseTrial trial = NoiseTrial.of(List.of(withoutWander(lead)), noise.simulated(), 3, 1);
        Lead noisy = trial.noisy().get(0);
        assertThat(trial.gainDecibels(
                        Denoiser.denoise(noisy, Detectors.traceDetector().read(noisy, null))
                                .leads(),
                        List.of(new Span(2, 58))))
                .isGreaterThan(leastDecibels);
    }

    @ParameterizedTest
    @CsvSource({"AUTO,128,7", "AUTO,500,10", "HKF,360,6", "RMGD,360,6", "INTRA,360,6", "INTER,360,1"})
    void eachMethodGainsOnAMinute(DenoiseMethod method, double rateHz, double leastDecibels) {
        Recording recording = new SimulatedEcg(1, 1).sinus(62, 75).recording("test", rateHz, 60);
        NoiseTrial trial = NoiseTrial.of(List.of(withoutWander(recording.lead())), 3, 1);
        List<Lead> result =
                Denoiser.denoise(trial.noisy(), times(recording), method).leads();
        assertThat(trial.gainDecibels(result)).isGreaterThan(leastDecibels);
        if (method == DenoiseMethod.AUTO) {
            assertThat(trial.gainDecibels(result, List.of(new Span(0, 3))))
                    .as("from the first beat on")
                    .isGreaterThan(leastDecibels - 2);
        }
    }

    @Test
    void ectopicBeatsAreNotFusedWithNormalOnes() {
        Recording recording = new SimulatedEcg(1, 1).ectopy(62, 70, 1, true).recording("bigeminy", 128, 60);
        List<BeatFusion> beats = Denoiser.denoise(
                        NoiseTrial.of(List.of(recording.lead()), 9, 1).noisy().get(0), times(recording))
                .beats();
        assertThat(IntStream.range(4, beats.size() - 2))
                .allMatch(i -> beats.get(i).kind() != beats.get(i - 1).kind());
    }

    @ParameterizedTest
    @EnumSource
    void withTooFewBeatsItSaysSoAndOnlySmooths(DenoiseMethod method) {
        Recording recording = new SimulatedEcg(1, 1).sinus(5, 60).recording("short", 250, 3);
        NoiseTrial trial = NoiseTrial.of(List.of(recording.lead()), 3, 1);
        Denoised result = Denoiser.denoise(trial.noisy(), times(recording), method);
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
                            List.of(recording.lead().withMillivolts(samples)), times(recording), method)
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
        List<Lead> result = Denoiser.denoise(
                        trial.noisy(), TraceReading.ofTimesAlone(new Vote().detect(clean.get(0))), DenoiseMethod.AUTO)
                .leads();
        assertThat(result)
                .extracting(Lead::length)
                .isEqualTo(clean.stream().map(Lead::length).toList());
        assertThat(trial.gainDecibels(result)).isGreaterThan(7);
    }
}
