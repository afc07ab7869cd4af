package org.rhythmdesk.simulation.monitor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.rhythmdesk.recording.Recording;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.recording.Trigger;
import org.rhythmdesk.simulation.SimulatedEcg;

class SimulatedMonitorTest {
    @ParameterizedTest
    @CsvSource({
        "NONE,,",
        "POSTURE, PAUSE, false",
        "LOST_CONTACT, PAUSE, false",
        "MUSCLE_NOISE, TACHYCARDIA, false",
        "SINUS_ARREST, PAUSE, true",
        "AV_BLOCK, PAUSE, true"
    })
    void eachMishapRaisesItsAlert(SimulatedMonitor.Mishap mishap, Trigger trigger, Boolean truth) {
        Recording sinus = new SimulatedEcg(1, 1).sinus(61, 72).recording("sinus", 250, 60);
        SimulatedMonitor.Stored stored = new SimulatedMonitor(new Random(3), Sensing.USUAL)
                .record(sinus.lead(), null, sinus.referenceBeats(), mishap, new Span(25, 37));

        assertThat(stored)
                .extracting(SimulatedMonitor.Stored::trigger, SimulatedMonitor.Stored::trueAlert)
                .containsExactly(trigger, truth);
        assertThat(stored.lead().rateHz()).isEqualTo(128);
    }

    @ParameterizedTest
    @CsvSource({"0.5, 0.2, 0.325", "2, 0.2, 0.65", "0.5, 0.8, 0.2375", "0.5, 1.4, 0.15", "0.5, 3, 0.035"})
    void theThresholdFallsFromTheLastBeatToTheFloor(double height, double seconds, double expected) {
        assertThat(Sensing.USUAL.threshold(height, seconds)).isCloseTo(expected, within(1e-9));
    }
}
