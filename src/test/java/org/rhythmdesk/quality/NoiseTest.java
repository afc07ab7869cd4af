package org.rhythmdesk.quality;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.rhythmdesk.Simulated;
import org.rhythmdesk.recording.Lead;
import org.rhythmdesk.recording.NoiseSpan;
import org.rhythmdesk.recording.Recording;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.simulation.Noises;
import org.rhythmdesk.simulation.SimulatedEcg;

class NoiseTest {
    private static final Recording CLEAN = Simulated.sinus(128, 30);

    @Test
    void missingFlatAndClippedStretchesAreFound() {
        Lead lead = Simulated.changed(
                        CLEAN,
                        (s, mv) ->
                                s >= 2 && s < 3 ? Double.NaN : s >= 10 && s < 14 ? 0.1 : s >= 20 && s < 20.5 ? 5 : mv)
                .lead();
        assertThat(LeadFaults.find(lead))
                .containsExactly(
                        new NoiseSpan(new Span(2, 3), NoiseSpan.Cause.MISSING),
                        new NoiseSpan(new Span(10, 14), NoiseSpan.Cause.FLAT),
                        new NoiseSpan(new Span(20, 20.5), NoiseSpan.Cause.CLIPPED));
    }

    @Test
    void aCoarseConverterIsNoFault() {
        Recording pause = new SimulatedEcg(2, 2)
                .sinus(10, 60)
                .pause(8, false)
                .sinus(13, 60)
                .recording("pause", 500, 30);
        assertThat(LeadFaults.find(Simulated.changed(pause, (s, mv) -> Math.rint(mv * 100) / 100)
                        .lead()))
                .isEmpty();
    }

    @Test
    void siftingSeparatesAFastWaveFromASlowOne() {
        float[] fast = new float[1280];
        float[] both = new float[fast.length];
        for (int i = 0; i < fast.length; i++) {
            fast[i] = (float) Math.sin(2 * Math.PI * i / 16);
            both[i] = fast[i] + (float) (2 * Math.sin(2 * Math.PI * i / 200));
        }
        new Sifter(both.length).firstMode(both, 10);
        Simulated.assertSameSignal(Arrays.copyOfRange(both, 100, 1180), Arrays.copyOfRange(fast, 100, 1180), 0.05);
    }

    @Test
    void modesGetSlowerAndAreRepeatable() {
        float[] signal = Noises.band(new Random(1), 1280, 128, 0.5, 60);
        float[][] modes = Ceemd.PUBLISHED.modes(signal, 3);
        List<Long> crossings = Arrays.stream(modes)
                .map(mode -> IntStream.range(1, mode.length)
                        .filter(i -> mode[i] * mode[i - 1] < 0)
                        .count())
                .toList();
        assertThat(crossings).isSortedAccordingTo(Comparator.reverseOrder()).doesNotHaveDuplicates();
        assertThat(Ceemd.PUBLISHED.modes(signal, 3)).isDeepEqualTo(modes);
    }

    @Test
    void theGateNeedsSizeCrossingsAndLength() {
        float[] sum = new float[1280];
        for (int i = 0; i < sum.length; i++) {
            boolean burst = i >= 256 && i < 384 || i >= 640 && i < 660;
            sum[i] = i >= 1000 && i < 1030 ? 1 : (burst ? 1 : 0.01f) * (i % 2 == 0 ? 1 : -1);
        }
        assertThat(NoiseGate.PUBLISHED.apply(sum, 128, 1).spans()).containsExactly(new Span(242 / 128.0, 399 / 128.0));
    }

    @Test
    void bothDetectorsFindABurst() {
        Recording noisy = new SimulatedEcg(1, 1)
                .sinus(31, 72)
                .noise(new Span(13, 15), 0.4)
                .recording("burst", 128, 30);
        for (NoiseDetector detector : List.of(NoiseDetector.PUBLISHED, NoiseDetector.STANDARD)) {
            SpanSet found = SpanSet.of(detector.find(noisy.lead(), noisy.referenceBeats()), span -> true);
            assertThat(found.share(new Span(13, 15))).isGreaterThan(0.7);
            assertThat(found.share(new Span(10, 12))).isZero();
        }
    }

    @Test
    void aLongPauseIsNotNoise() {
        Recording pause =
                new SimulatedEcg(1, 1).sinus(8, 70).pause(25, true).sinus(8, 70).recording("pause", 128, 40);
        assertThat(NoiseDetector.STANDARD.find(pause.lead(), pause.referenceBeats()))
                .isEmpty();
    }

    @Test
    void aFastRhythmOrMainsHumIsNotNoise() {
        Recording fast = new SimulatedEcg(1, 1).tachycardia(31, 210, false).recording("fast", 128, 30);
        assertThat(NoiseDetector.STANDARD.find(fast.lead(), fast.referenceBeats()))
                .isEmpty();
        assertThat(NoiseDetector.STANDARD.find(
                        Simulated.changed(CLEAN, (s, mv) -> mv + 0.3 * Math.sin(2 * Math.PI * 50 * s))
                                .lead(),
                        CLEAN.referenceBeats()))
                .isEmpty();
    }
}
