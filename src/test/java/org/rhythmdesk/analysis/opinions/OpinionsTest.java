package org.rhythmdesk.analysis.opinions;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.rhythmdesk.analysis.Alert;
import org.rhythmdesk.analysis.Cause;
import org.rhythmdesk.analysis.Obstacle;
import org.rhythmdesk.analysis.Opinion;
import org.rhythmdesk.analysis.WrittenRhythm;
import org.rhythmdesk.recording.Trigger;
import org.rhythmdesk.task.UserException;

/** Each trigger's opinion on written rhythms, by the shipped calibration and the default limits. */
class OpinionsTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        PAUSE       | N800x30 N4600 N800x30                | LIKELY_TRUE  |                    | 4.6 s without a beat
        PAUSE       | N800x30 e6200                        | LIKELY_TRUE  |                    | At least 6.7 s without a beat
        PAUSE       | N800x30 n811x10 N800x30              | LIKELY_FALSE | UNDERSENSING       | R waves shrink from 0.40 to 0.04 mV, and continue at 74 bpm
        PAUSE       | N800x30 d800x10 N800x30              | UNCERTAIN    |                    | Faint deflections for 8.8 s, which may be small beats or P waves
        PAUSE       | N800x30 e400 m8000 N400 N800x30      | LIKELY_FALSE | LOST_SIGNAL        | The signal is lost for 8.0 s; while it is live, beats continue
        PAUSE       | N800x30 e2000 m200 N2000 N800x30     | UNCERTAIN    |                    | No clear beat for 4.2 s
        PAUSE       | N800x3 e400 m55000                   | UNCERTAIN    |                    | No readable signal for 55.0 s
        PAUSE       | N800x6                               | UNCERTAIN    |                    | Only 5 s were recorded
        PAUSE       | P1000x60                             | UNCERTAIN    |                    | A paced rhythm, in which spikes without capture can pass for beats
        BRADYCARDIA | N1800x30                             | LIKELY_TRUE  |                    | 33 bpm for 52 s
        BRADYCARDIA | N1450x40                             | UNCERTAIN    |                    | The rate slows to 41 bpm over 5 beats
        BRADYCARDIA | N800x30 n800x10 N800x30              | LIKELY_FALSE | UNDERSENSING       | Never slower than 75 bpm; R waves shrink from 0.40 to 0.04 mV, and continue at 75 bpm
        BRADYCARDIA | P800x60                              | UNCERTAIN    |                    | A paced rhythm, in which spikes without capture can pass for beats
        TACHYCARDIA | N800x30 S350x40 N800x20              | LIKELY_TRUE  |                    | Up to 171 bpm over 17 beats
        TACHYCARDIA | N800x30 V350x8 N800x20               | LIKELY_TRUE  |                    | Ventricular run of 8 beats at 171 bpm
        TACHYCARDIA | N800x70                              | LIKELY_FALSE | OVERSENSING        | Never faster than 75 bpm
        TACHYCARDIA | P800x70                              | UNCERTAIN    |                    | A paced rhythm, in which spikes without capture can pass for beats
        AF          | N800x70                              | LIKELY_FALSE | WITHIN_LIMITS      | Regular rhythm at 75 bpm
        AF          | N1800x30                             | LIKELY_FALSE | WITHIN_LIMITS      | Regular rhythm at 33 bpm. But it shows: Slow rate 52 s at 33 bpm
        RATE_DROP   | N620x40 N1300x25                     | LIKELY_TRUE  |                    | The rate falls by 52 %
        RATE_DROP   | N800x70                              | LIKELY_FALSE | WITHIN_LIMITS      | No fall in rate; regular rhythm at 75 bpm
        PATIENT     | N800x70                              | UNCERTAIN    |                    | Regular rhythm at 75 bpm
        PATIENT     | N800x30 N4000 N800x30                | LIKELY_TRUE  |                    | Sinus arrest 4.0 s, Pause 4.0 s
        """)
    void eachRhythmGetsItsOpinionAndTheReasonThatDecided(
            Trigger trigger, String rhythm, Opinion opinion, Cause cause, String reason) throws UserException {
        Alert alert = new Opinions(WrittenRhythm.evidence(rhythm), Calibration.shipped()).on(trigger, false);
        assertThat(alert)
                .extracting(Alert::opinion, Alert::cause, Alert::reason)
                .containsExactly(opinion, cause, reason);
        assertThat(alert.opinion()).isEqualTo(Calibration.shipped().opinion(trigger, alert.probability()));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        N800x70                            |
        N800x14 e400 m37000 N400 N800x14   | MOSTLY_UNREADABLE
        N800x30 S500x3 N800x30             | POSSIBLE_VENTRICULAR_RUN
        N800x30 J1000x4 N800x30            | FINDING
        """)
    void aFalsePauseIsDismissibleOnlyWithoutAnObstacle(String rhythm, Obstacle obstacle) throws UserException {
        Alert alert = new Opinions(WrittenRhythm.evidence(rhythm), Calibration.shipped()).on(Trigger.PAUSE, false);
        assertThat(alert.obstacles()).isEqualTo(obstacle == null ? List.of() : List.of(obstacle));
        assertThat(alert.dismissible()).isEqualTo(obstacle == null);
    }

    @ParameterizedTest
    @CsvSource(textBlock = """
        # atrial, ventricular, sinus irregularity, noise, lost, small beats
        0.2,  0.05, 0.02, 0,   0,   false, ATRIAL_ECTOPY
        0.05, 0.2,  NaN,  0,   0,   false, VENTRICULAR_ECTOPY
        0.02, 0,    0.1,  0,   0,   false, SINUS_ARRHYTHMIA
        0.02, 0,    0.02, 0.4, 0,   false, NOISE
        0,    0,    0.02, 0.1, 0.3, false, LOST_SIGNAL
        0,    0,    0.01, 0,   0,   true,  UNDERSENSING
        0,    0,    0.01, 0,   0,   false, WITHIN_LIMITS
        """)
    void whatMimicsAf(
            double atrial, double ventricular, double sinus, double noise, double lost, boolean small, Cause cause) {
        assertThat(new AfMimics(atrial, ventricular, sinus, noise, lost, small).likeliest())
                .isEqualTo(cause);
    }
}
