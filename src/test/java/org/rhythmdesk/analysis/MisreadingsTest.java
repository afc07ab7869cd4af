package org.rhythmdesk.analysis;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.rhythmdesk.SharedData;
import org.rhythmdesk.Simulated;
import org.rhythmdesk.analysis.findings.Finding;
import org.rhythmdesk.analysis.timeline.Rhythm;
import org.rhythmdesk.analysis.timeline.RhythmSpan;
import org.rhythmdesk.dsp.Range;
import org.rhythmdesk.io.Recordings;
import org.rhythmdesk.recording.BeatType;
import org.rhythmdesk.recording.Label;
import org.rhythmdesk.recording.Recording;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.scoring.BeatScore;
import org.rhythmdesk.simulation.SimulatedEcg;
import org.rhythmdesk.simulation.monitor.Interference;
import org.rhythmdesk.simulation.samples.SampleNight;
import org.rhythmdesk.task.UserException;

/** Signals that no cardiologist would misread, and that the shipped models must not either. */
class MisreadingsTest {
    private static Analysis analyze(Recording recording) throws UserException {
        return Analyzer.standard().analyze(recording);
    }

    private static Set<Rhythm> rhythms(Analysis analysis) {
        return analysis.rhythms().stream().map(RhythmSpan::rhythm).collect(Collectors.toSet());
    }

    private static Recording sinus(int patient) {
        return new SimulatedEcg(patient, 1).sinus(61, 72).recording("sinus", 128, 60);
    }

    @Test
    void theSamplesRegularWideTachycardiaIsARunWithItsRate() throws UserException {
        Analysis analysis = analyze(SampleNight.episodes().stream()
                .filter(episode -> episode.story().contains("monomorphic"))
                .findFirst()
                .orElseThrow()
                .recording());
        assertThat(analysis.findings()).singleElement().satisfies(run -> {
            assertThat(run.kind()).isEqualTo(Finding.Kind.VENTRICULAR_RUN);
            assertThat(run.rateBpm()).isBetween(225.0, 300.0);
        });
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3})
    void aTinySinusRhythmIsSinusButAFewMicrovoltsAreNoSignal(int patient) throws UserException {
        Recording sinus = sinus(patient);
        double span = Range.of(sinus.lead().millivolts()).width();
        Analysis tiny = analyze(Simulated.changed(sinus, (seconds, mv) -> mv * 0.06 / span));
        assertThat(rhythms(tiny)).containsExactly(Rhythm.SINUS);
        assertThat(BeatScore.of(sinus.referenceBeats(), tiny.beats(), 0.075, 60).f1())
                .isEqualTo(1);

        Analysis none = analyze(Simulated.changed(sinus, (seconds, mv) -> mv * 0.005 / span));
        assertThat(rhythms(none)).containsExactly(Rhythm.NOISE);
        assertThat(none.beats().count()).isZero();
    }

    @Test
    void aGapOfMinutesLeavesTheBeatsAroundItAsTheyWere() throws UserException {
        Recording whole = new SimulatedEcg(2, 1).sinus(361, 72).recording("gap", 128, 360);
        Analysis analysis =
                analyze(Simulated.changed(whole, (seconds, mv) -> seconds > 30 && seconds < 330 ? Double.NaN : mv));
        assertThat(analysis.rhythms())
                .extracting(RhythmSpan::rhythm)
                .containsExactly(Rhythm.SINUS, Rhythm.NOISE, Rhythm.SINUS);
        assertThat(analysis.beats().types()).hasSizeGreaterThan(66).containsOnly(BeatType.NORMAL);
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.05, 0.3, 2})
    void whiteNoiseAndHumAreNoise(double millivolts) throws UserException {
        Random random = new Random(1);
        assertThat(rhythms(analyze(Simulated.changed(sinus(1), (seconds, mv) -> millivolts * random.nextGaussian()))))
                .containsExactly(Rhythm.NOISE);
        assertThat(rhythms(analyze(Simulated.changed(
                        sinus(1),
                        (seconds, mv) -> seconds < 15 || seconds > 45
                                ? mv
                                : 2 * millivolts * Math.sin(2 * Math.PI * 50 * seconds)))))
                .containsExactlyInAnyOrder(Rhythm.SINUS, Rhythm.NOISE);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3})
    void sinusBeatsThatMarchThroughSpikesAreNoTachycardia(int patient) throws UserException {
        Recording sinus = sinus(patient);
        float[] signal = sinus.lead().millivolts().clone();
        Interference interference = new Interference(new Random(patient), signal);
        DoubleStream.iterate(20, seconds -> seconds < 40, seconds -> seconds + 0.31)
                .forEach(seconds -> interference.spike(seconds, 0.8, -0.1, 0.7));
        assertThat(analyze(sinus.withLead(sinus.lead().withMillivolts(signal))).events())
                .isEmpty();
    }

    @Test
    void theReportedGapAndHumGiveTheirStatedResults() throws UserException {
        Analysis gap = analyze(Recordings.read(SharedData.path("files/reported/long-gap.csv")));
        assertThat(rhythms(gap)).containsExactlyInAnyOrder(Rhythm.SINUS, Rhythm.NOISE);
        assertThat(gap.beats().types()).hasSizeBetween(69, 71).containsOnly(BeatType.NORMAL);

        Analysis hum = analyze(Recordings.read(SharedData.path("files/reported/electrodes-off-hum.csv")));
        assertThat(rhythms(hum)).containsExactlyInAnyOrder(Rhythm.SINUS, Rhythm.NOISE);
        assertThat(hum.timeline().secondsOf(new Span(50, 100), Rhythm.NOISE)).isGreaterThan(48);
        assertThat(hum.subEpisodes().subList(5, 10))
                .extracting(strip -> strip.suggestion().label())
                .containsOnly(Label.NOISE);

        assertThat(rhythms(analyze(Recordings.read(SharedData.path("ecg/episodes/train/e1577.hea")))))
                .containsExactly(Rhythm.NOISE);
    }
}
