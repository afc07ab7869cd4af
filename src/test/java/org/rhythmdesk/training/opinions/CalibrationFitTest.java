package org.rhythmdesk.training.opinions;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.rhythmdesk.analysis.Cause;
import org.rhythmdesk.analysis.Opinion;
import org.rhythmdesk.analysis.opinions.Calibration;
import org.rhythmdesk.analysis.opinions.Sign;
import org.rhythmdesk.analysis.opinions.Testimony;
import org.rhythmdesk.recording.Trigger;
import org.rhythmdesk.rhythm.Reason;

class CalibrationFitTest {
    @Test
    void theFitRecoversTheOddsAndItsLimitLosesNoTrueAlert() {
        Random random = new Random(1);
        List<CalibrationAlerts.Known> alerts = IntStream.range(0, 3000)
                .mapToObj(i -> {
                    double value = random.nextDouble(-6, 1);
                    List<Testimony.Reading> readings =
                            List.of(new Testimony.Reading(Sign.LARGEST_FALL, value, Reason.Kind.NO_NOISE.of()));
                    return new CalibrationAlerts.Known(
                            null,
                            "p" + i,
                            new Testimony(Trigger.RATE_DROP, readings, List.of(), Cause.NOISE),
                            random.nextDouble() < 1 / (1 + Math.exp(-1 - 3 * value)),
                            false);
                })
                .toList();

        Calibration fitted = CalibrationFit.of(alerts);

        assertThat(fitted.weights().get(Sign.LARGEST_FALL)).isCloseTo(3, within(0.3));
        assertThat(fitted.limits(Trigger.RATE_DROP).bias()).isCloseTo(1, within(0.3));
        assertThat(alerts)
                .filteredOn(alert -> fitted.opinion(Trigger.RATE_DROP, fitted.probability(alert.testimony()))
                        == Opinion.LIKELY_FALSE)
                .isNotEmpty()
                .noneMatch(CalibrationAlerts.Known::trueAlert);
        assertThat(fitted.limits(Trigger.AF)).isEqualTo(Calibration.EXPECTED.limits(Trigger.AF));
    }
}
