package org.rhythmdesk.detect.ear;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.rhythmdesk.analysis.ResearchDetectors;
import org.rhythmdesk.evaluation.BeatScore;
import org.rhythmdesk.recording.Lead;
import org.rhythmdesk.recording.Recording;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.simulation.SimulatedEar;
import org.rhythmdesk.simulation.SimulatedEcg;
import org.rhythmdesk.task.UserException;

class EarTrackerTest {
    private static EarResult track(Lead lead) throws UserException {
        return ResearchDetectors.earTracker().inspect(lead);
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
}
