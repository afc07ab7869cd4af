package org.rhythmdesk;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.function.DoubleBinaryOperator;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.recording.Lead;
import org.rhythmdesk.recording.Recording;
import org.rhythmdesk.scoring.BeatScore;
import org.rhythmdesk.simulation.SimulatedEcg;

/** Simulated signals that many tests share. */
public final class Simulated {
    private Simulated() {}

    public static Recording sinus(double rateHz, double seconds) {
        return new SimulatedEcg(1, 1).sinus(seconds + 1, 72).recording("sinus", rateHz, seconds);
    }

    /** The same recording with each sample changed, given its time. */
    public static Recording changed(Recording recording, DoubleBinaryOperator secondsAndValue) {
        Lead lead = recording.lead();
        float[] samples = new float[lead.length()];
        for (int i = 0; i < samples.length; i++) {
            samples[i] = (float) secondsAndValue.applyAsDouble(i / lead.rateHz(), lead.millivolts()[i]);
        }
        return recording.withLead(lead.withMillivolts(samples));
    }

    public static double f1(Recording truth, Beats found, double toleranceSeconds) {
        return BeatScore.of(
                        truth.referenceBeats(),
                        found,
                        toleranceSeconds,
                        truth.lead().durationSeconds())
                .f1();
    }

    public static void assertSameSignal(float[] actual, float[] expected, double tolerance) {
        assertThat(actual.length).as("length").isEqualTo(expected.length);
        for (int i = 0; i < expected.length; i++) {
            if (Float.isNaN(expected[i])
                    ? !Float.isNaN(actual[i])
                    : !(Math.abs(actual[i] - expected[i]) <= tolerance)) {
                throw new AssertionError("Sample " + i + " is " + actual[i] + ", not " + expected[i]);
            }
        }
    }
}
