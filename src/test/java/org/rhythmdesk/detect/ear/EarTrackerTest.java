package org.rhythmdesk.detect.ear;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.rhythmdesk.analysis.Detectors;
import org.rhythmdesk.evaluation.ear.ConstructedPauses;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.recording.Lead;
import org.rhythmdesk.recording.Recording;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.scoring.BeatScore;
import org.rhythmdesk.simulation.SimulatedEar;
import org.rhythmdesk.simulation.SimulatedEcg;
import org.rhythmdesk.task.UserException;
import org.rhythmdesk.training.ear.EarRecording;

class EarTrackerTest {
    private static EarResult track(Lead lead) throws UserException {
        return Detectors.earTracker().inspect(lead);
    }

    private static BeatScore score(Recording recording) throws UserException {
        return BeatScore.of(recording.referenceBeats(), track(recording.lead()).beats(), 0.04);
    }

    @ParameterizedTest
    @ValueSource(ints = {8, 20, 60, 120})
    void noiseAloneGivesNoBeatsAndSaysSo(int seconds) throws Exception {
        EarResult result =
                track(SimulatedEar.recording("noise", seconds, seconds, 0).lead());
        assertThat(result.beats().count()).isZero();
        assertThat(result.warning().orElseThrow()).contains("No usable heartbeat");
    }

    @Test
    void theRhythmFillsNoPause() throws Exception {
        Recording recording = SimulatedEar.from(
                new SimulatedEcg(1, 1)
                        .sinus(23, 70)
                        .pause(4.3, false)
                        .sinus(40, 70)
                        .recording("pause", 500, 60),
                1,
                3);
        assertThat(Arrays.stream(track(recording.lead()).beats().intervalsSeconds())
                        .max()
                        .orElseThrow())
                .isGreaterThan(4.2);
        assertThat(track(recording.lead()).unusable()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(doubles = {2.5, -2.5})
    void theBeatsOfAFaintLeadAreFoundOrLieWhereItSaysThatItCannotTell(double height) throws Exception {
        Recording recording = SimulatedEar.recording("faint", 1, 60, height);
        EarResult result = track(recording.lead());
        Beats truth = recording.referenceBeats();
        Beats vouched =
                truth.keeping(i -> result.unusable().stream().noneMatch(span -> span.contains(truth.seconds()[i])));
        assertThat(vouched.count()).isGreaterThan(truth.count() / 2);
        assertThat(BeatScore.of(vouched, result.beats(), 0.04).recall()).isGreaterThan(0.95);
        assertThat(BeatScore.of(truth, result.beats(), 0.04).precision()).isGreaterThan(0.97);
    }

    @Test
    void theRhythmDoesNotEvenOutAf() throws Exception {
        assertThat(score(SimulatedEar.from(new SimulatedEcg(1, 1).af(62, 100).recording("af", 500, 60), 1, 3.5))
                        .f1())
                .isGreaterThan(0.95);
    }

    @Test
    void aStretchThatLosesContactIsNamed() throws Exception {
        float[] samples = SimulatedEar.recording("ear", 1, 90, 3).lead().millivolts();
        System.arraycopy(
                SimulatedEar.recording("noise", 1, 90, 0).lead().millivolts(), 15_000, samples, 15_000, 10_000);
        Arrays.fill(samples, 35_000, 40_000, Float.NaN);
        EarResult result = track(new Lead("ear", 500, samples));
        assertThat(result.unusable()).containsExactly(new Span(30, 40), new Span(40, 50), new Span(70, 80));
    }

    @Test
    void aLongLeadLosesNothingBetweenItsParts() throws Exception {
        BeatScore score = score(SimulatedEar.recording("long", 2, 300, 5));
        assertThat(score.missed() + score.invented()).isZero();
    }

    @Test
    void mfHtTakesTheBeatThatWasChosen() {
        Recording recording = SimulatedEar.recording("ear", 1, 30, 6);
        double chosen = recording.referenceBeats().seconds()[7];
        assertThat(new HilbertMatchedFilter(chosen + 0.02)
                        .inspect(recording.lead())
                        .templateSeconds())
                .isCloseTo(chosen, within(0.01));
    }

    @Test
    void theEnvelopeOfASineIsItsAmplitude() {
        float[] sine = new float[9000];
        IntStream.range(0, sine.length).forEach(i -> sine[i] = (float) (3 * Math.sin(0.5 * i)));
        float[] envelope = HilbertMatchedFilter.envelope(sine);
        assertThat(IntStream.range(200, 8800)).allMatch(i -> Math.abs(envelope[i] - 3) < 0.05);
    }

    @Test
    void aFaintLeadShowsItsPauseOrSaysThatItCannot() throws Exception {
        for (int seed = 1; seed <= 8; seed++) {
            Recording recording = SimulatedEar.from(
                    new SimulatedEcg(seed, seed)
                            .sinus(20, 60 + 4 * seed)
                            .pause(4.3, false)
                            .sinus(45, 60 + 4 * seed)
                            .recording("pause", 500, 60),
                    seed,
                    2.2);
            double start = IntStream.range(0, recording.referenceBeats().count() - 1)
                    .filter(i -> recording.referenceBeats().intervalsSeconds()[i] > 4)
                    .mapToDouble(i -> recording.referenceBeats().seconds()[i])
                    .sum();
            EarResult result = track(recording.lead());
            assertThat(result.beats().within(new Span(start + 1.3, start + 3)).count())
                    .as("seed " + seed)
                    .isZero();
        }
    }

    @ParameterizedTest
    @CsvSource({"0, 2, 1", "0, 5, 0", "60, 5, 1", "60, 20, 0"})
    void aRunNeedsMoreEvidenceTheOdderItsIntervalsAre(int earlySamples, float evidence, int doubtful) {
        int[] peaks = IntStream.range(1, 50)
                .map(beat -> 200 * beat - (beat == 22 ? earlySamples : 0))
                .toArray();
        float[] logRatio = new float[10_000];
        IntStream.of(peaks).forEach(peak -> logRatio[peak] = peak > 4000 && peak < 4800 ? evidence : 40);
        assertThat(PauseCheck.of(Beats.atSamples(peaks, 250), logRatio, PauseCheck.SURE_EVIDENCE)
                        .doubtful())
                .hasSize(doubtful);
    }

    @Test
    void aConstructedPauseIsHiddenByTheOriginalBeatsAndNotByTheTracker() throws Exception {
        Recording recording = SimulatedEar.recording("ear", 1, 70, 4);
        var truth = EarRecording.of(
                recording, recording.reference(), recording.referenceBeats(), "1", "", EarRecording.Tier.CLEAR);
        assertThat(ConstructedPauses.trial(truth, 1, lead -> truth.beats()))
                .isEqualTo(new ConstructedPauses.Count(3, 3));
        assertThat(ConstructedPauses.trial(truth, 1, Detectors.earTracker()).hidden())
                .isZero();
    }

    @Test
    void aRunOfBeatsThatOnlyTheRhythmVouchesForIsDoubtful() {
        float[] logRatio = new float[10_000];
        int[] peaks = IntStream.range(1, 50).map(beat -> 200 * beat).toArray();
        IntStream.of(peaks).forEach(peak -> logRatio[peak] = peak == 2000 || peak > 4000 && peak < 5000 ? 0 : 9);
        PauseCheck checked = PauseCheck.of(Beats.atSamples(peaks, 250), logRatio, PauseCheck.LIKELY_EVIDENCE);
        assertThat(checked.doubtful()).containsExactly(new Span(16, 20));
        assertThat(checked.beats().count()).isEqualTo(45);
    }
}
