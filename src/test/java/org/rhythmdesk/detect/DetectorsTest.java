package org.rhythmdesk.detect;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDManager;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.rhythmdesk.SharedData;
import org.rhythmdesk.Simulated;
import org.rhythmdesk.analysis.Detectors;
import org.rhythmdesk.detect.trace.ShapeGroups;
import org.rhythmdesk.detect.trace.TraceModel;
import org.rhythmdesk.detect.trace.TraceNetwork;
import org.rhythmdesk.detect.trace.TraceReading;
import org.rhythmdesk.detect.unet.FirstUNet;
import org.rhythmdesk.detect.vote.Vote;
import org.rhythmdesk.dsp.MonitorBand;
import org.rhythmdesk.io.Recordings;
import org.rhythmdesk.neural.ParameterSet;
import org.rhythmdesk.neural.Tensor;
import org.rhythmdesk.neural.TrainedUNet;
import org.rhythmdesk.neural.UNet;
import org.rhythmdesk.neural.WeightsFile;
import org.rhythmdesk.recording.BeatType;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.recording.Kind;
import org.rhythmdesk.recording.Lead;
import org.rhythmdesk.recording.Recording;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.scoring.BeatScore;
import org.rhythmdesk.scoring.MitBih;
import org.rhythmdesk.simulation.SimulatedEcg;
import org.rhythmdesk.task.UserException;

class DetectorsTest {
    private static Beats detect(String name, Recording recording) throws UserException {
        return Detectors.named(name, Kind.ICM).detect(recording.lead());
    }

    @ParameterizedTest
    @ValueSource(strings = {"gqrs", "pan-tompkins", "maxima", "matched-filter", "vote", "unet"})
    void findsEachRPeakAtAnyRatePolarityAndGain(String name) throws UserException {
        for (double rateHz : new double[] {100, 128, 360, 2048}) {
            Recording plain = Simulated.sinus(rateHz, 30);
            assertThat(Simulated.f1(plain, detect(name, plain), 0.02)).isEqualTo(1);
            assertThat(Simulated.f1(plain, detect(name, Simulated.changed(plain, (s, mv) -> 1000 - 200 * mv)), 0.02))
                    .isEqualTo(1);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"gqrs", "pan-tompkins", "maxima", "matched-filter", "vote", "unet"})
    void findsNothingWhereThereIsNothing(String name) throws UserException {
        Recording plain = Simulated.sinus(128, 20);
        assertThat(detect(name, Simulated.changed(plain, (s, mv) -> 3)).count()).isZero();
        assertThat(detect(name, Simulated.changed(plain, (s, mv) -> Double.NaN)).count())
                .isZero();
        for (int length : new int[] {0, 1, 2, 9}) {
            assertThat(detect(name, plain.withLead(new Lead("", 360, new float[length])))
                            .count())
                    .isZero();
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"vote", "unet"})
    void pWavesInAHeartBlockAreNoBeats(String name) throws UserException {
        for (int patient = 1; patient <= 8; patient++) {
            Recording block = new SimulatedEcg(patient, 1)
                    .sinus(20, 70)
                    .pause(9, true)
                    .sinus(12, 60)
                    .recording("block", 128, 40);
            assertThat(Simulated.f1(block, detect(name, block), 0.05))
                    .as("patient " + patient)
                    .isEqualTo(1);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"pan-tompkins", "vote", "unet"})
    void anArtefactAtTheStartDoesNotBlindIt(String name) throws UserException {
        Random random = new Random(1);
        Recording plain = Simulated.sinus(128, 60);
        Beats found = detect(name, Simulated.changed(plain, (s, mv) -> s < 2 ? 15 * random.nextGaussian() : mv));
        assertThat(BeatScore.of(plain.referenceBeats().within(new Span(4, 59)), found.within(new Span(4, 59)), 0.05)
                        .f1())
                .isGreaterThan(0.98);
    }

    @Test
    void noBeatIsLostOrDoubledWherePiecesMeet() {
        Recording minutes = Simulated.sinus(128, 200);
        assertThat(Simulated.f1(minutes, new Piecewise(new Vote(), 3.3, 5).detect(minutes.lead()), 0.02))
                .isEqualTo(1);
    }

    @Test
    void theVoteShowsTheDensityThatItUsed() {
        Vote.Result vote = new Vote().count(Simulated.sinus(128, 20).lead());
        assertThat(vote.members()).containsOnlyKeys("gqrs", "pan-tompkins", "maxima", "matched-filter");
        assertThat(vote.density()[(int) Math.round(vote.beats().seconds()[5] * 128)])
                .isCloseTo(4, within(0.05f));
        assertThat(vote.threshold()).isCloseTo(4 / 3.0, within(0.02));
    }

    @Test
    void theUNetIsTheSameInPlainJavaAndOnTheEngine() throws UserException {
        Map<String, Tensor> tensors =
                WeightsFile.shipped("unet", TraceModel.KIND).tensorsUnder("trace.");
        UNet layers = Detectors.traceDetector().model().traceNetwork().layers();
        float[] band = MonitorBand.of(Simulated.sinus(128, 21).lead());
        float[][] input = TraceNetwork.input(band, band, 1, 1);
        try (ParameterSet parameters = new ParameterSet(tensors);
                NDManager scope = parameters.newScope()) {
            NDArray onEngine = layers.logits(
                    parameters,
                    scope.create(Arrays.copyOf(input, layers.inputs())).expandDims(0));
            float[][] plain = new TrainedUNet(layers, tensors).logits(input);
            for (int output = 0; output < plain.length; output++) {
                Simulated.assertSameSignal(
                        plain[output],
                        Arrays.copyOfRange(
                                onEngine.toFloatArray(), output * plain[0].length, (output + 1) * plain[0].length),
                        1e-2);
            }
        }
    }

    @Test
    void aModelOfTheFirstReleaseStillFindsBeatsAndHidesNoBlock() throws Exception {
        String file =
                Path.of(FirstUNet.class.getResource("release-1.rdm").toURI()).toString();
        Recording block = new SimulatedEcg(3, 1)
                .sinus(20, 70)
                .pause(9, true)
                .sinus(12, 60)
                .recording("block", 128, 40);
        assertThat(Simulated.f1(block, detect(file, block), 0.05)).isEqualTo(1);
    }

    @Test
    void typesAndPWavesAreReadWherePiecesMeetToo() throws UserException {
        Recording minutes = new SimulatedEcg(2, 1).ectopy(310, 70, 0.2, true).recording("ectopy", 250, 300);
        TraceReading reading = Detectors.traceDetector().read(minutes.lead(), null);
        assertThat(Simulated.f1(minutes, reading.beats(), 0.1)).isEqualTo(1);
        assertThat(reading.beats().ofType(BeatType.VENTRICULAR).count()
                        / (double) reading.beats().count())
                .isBetween(0.1, 0.3);
        assertThat(reading.pWaves().count())
                .isCloseTo(reading.beats().ofType(BeatType.NORMAL).count(), within(15));
    }

    @Test
    void aMarkThatHopsBetweenTheNotchesOfAComplexIsAligned() {
        float[] band = new float[128 * 21];
        for (int i = 0; i < band.length; i++) {
            double seconds = i % 128 / 128.0 - 0.5;
            band[i] = (float)
                    (Math.exp(-Math.pow(seconds / 0.02, 2)) + 0.95 * Math.exp(-Math.pow((seconds - 0.05) / 0.02, 2)));
        }
        double[] hopping = IntStream.range(0, 21)
                .mapToDouble(beat -> beat + 0.5 + (beat % 3 == 0 ? 0.05 : 0))
                .toArray();
        ShapeGroups groups = ShapeGroups.of(band, hopping);
        assertThat(groups.groupOf()).containsOnly(0);
        assertThat(groups.alignedSeconds())
                .containsExactly(
                        IntStream.range(0, 21).mapToDouble(beat -> beat + 0.5).toArray(), within(0.004));
    }

    @Test
    void aScoreMatchesOneToOne() {
        assertThat(BeatScore.of(Beats.of(0.2, 1, 2, 3), Beats.of(0.95, 1.05, 2.2, 3.1, 9.8), 0.15, 10))
                .isEqualTo(new BeatScore(2, 2, 1));
    }

    @Test
    void theVoteAndTheUNetReachTheirScoresOnMitBih() throws UserException {
        Map<String, BeatScore> scores = new HashMap<>();
        for (Path header : MitBih.headers(SharedData.path("ecg/mitdb"), MitBih.DS2)) {
            Recording record = Recordings.read(header);
            for (String name : List.of("vote", "auto")) {
                scores.merge(
                        name,
                        BeatScore.of(
                                record.referenceBeats(),
                                detect(name, record),
                                0.15,
                                record.lead().durationSeconds()),
                        BeatScore::plus);
            }
        }
        assertThat(scores.get("vote").f1()).isGreaterThan(0.997);
        assertThat(scores.get("auto").f1()).isGreaterThan(0.999);
    }
}
