package org.rhythmdesk.evaluation.denoise;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.simulation.SimulatedEcg;
import org.rhythmdesk.task.Progress;
import org.rhythmdesk.task.UserException;

class HkfExperimentTest {
    private static NoiseTrial trial(int patient) {
        return NoiseTrial.of(
                List.of(new SimulatedEcg(patient, 1)
                        .sinus(32, 70)
                        .recording("sinus", 250, 30)
                        .lead()),
                0,
                patient);
    }

    @Test
    void theAutoEncoderLearnsToDenoiseANewPatient() throws UserException {
        try (AutoEncoder encoder = AutoEncoder.trained(List.of(trial(1), trial(2), trial(3)), 100, 1, Progress.NONE)) {
            NoiseTrial unseen = trial(4);
            assertThat(unseen.gainDecibels(
                            List.of(encoder.denoise(unseen.noisy().get(0)))))
                    .isGreaterThan(3);
        }
    }

    @Test
    void aMissedBeatHalvesTheRateForTwoIntervals() {
        Beats reference = Beats.of(0, 1, 2, 3, 4);
        assertThat(HeartRateError.bpm(reference, reference)).isZero();
        assertThat(HeartRateError.bpm(Beats.of(0, 1, 3, 4), reference)).isEqualTo(15);
        assertThat(HeartRateError.bpm(Beats.NONE, reference)).isEqualTo(60);
    }
}
