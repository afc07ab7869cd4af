package org.rhythmdesk.io.strip;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.stream.DoubleStream;
import org.rhythmdesk.recording.PaperSettings;

/**
 * How long a second and a millivolt are on a sheet. The grid and the pulse decide, since printing can shrink a page,
 * and the text and the time labels must agree with them.
 *
 * @param calibrated false if the height of a millivolt is a guess
 * @param assumptions a sentence for each thing that was assumed
 */
record Scale(double second, double millivolt, boolean calibrated, List<String> assumptions) {
    private static final double USUAL_SPEED = 25;
    private static final double USUAL_GAIN = 10;
    private static final double PULSE_SECONDS = 0.2;

    static Scale of(Strip strip, PaperSettings settings) throws DoubtException {
        List<String> assumptions = new ArrayList<>();
        double millimetre = millimetre(strip, settings, assumptions);
        double second = second(strip, settings, millimetre, assumptions);
        Paper paper = strip.row().paper();
        double upward = paper != null && paper.isEcgPaper() ? millimetre * paper.aspect() : millimetre;
        if (settings.mmPerMillivolt() != null) {
            assumptions.add("A user set the gain to " + number(settings.mmPerMillivolt()) + " mm/mV");
            return new Scale(second, upward * settings.mmPerMillivolt(), true, assumptions);
        }
        double stated = upward * strip.stated().mmPerMillivolt();
        double pulsed = pulsedMillivolt(strip);
        if (Double.isNaN(stated) && Double.isNaN(pulsed)) {
            assumptions.add("A gain of 10 mm/mV was assumed");
            return new Scale(second, upward * USUAL_GAIN, !strip.stated().unclearGain(), assumptions);
        }
        if (Double.isNaN(stated)) {
            if (Double.isNaN(strip.stated().pulseMillivolts())) {
                assumptions.add("The calibration pulse was taken as 1 mV");
            }
            // Pixels measure a pulse only roughly, and the grid exactly.
            double gain = DoubleStream.of(2.5, 5, 10, 20, 40)
                    .filter(usual -> strip.isPicture() && isNear(pulsed / upward, usual, 0.07))
                    .findFirst()
                    .orElse(pulsed / upward);
            return new Scale(second, upward * gain, true, assumptions);
        }
        if (Double.isNaN(pulsed) || isNear(pulsed, stated, 0.08)) {
            return new Scale(second, stated, true, assumptions);
        }
        assumptions.add("The text says " + number(strip.stated().mmPerMillivolt())
                + " mm/mV, but the calibration pulse shows " + number(pulsed / upward) + "; the pulse was used");
        return new Scale(second, pulsed, false, assumptions);
    }

    private static double pulsedMillivolt(Strip strip) {
        Pulse pulse = strip.pulse();
        double size = strip.stated().pulseMillivolts();
        return pulse == null ? Double.NaN : pulse.height() / (Double.isNaN(size) ? 1 : size);
    }

    /** The printed length of one of the paper's millimetres. */
    private static double millimetre(Strip strip, PaperSettings settings, List<String> assumptions)
            throws DoubtException {
        if (strip.isPicture()) {
            return 1;
        }
        Paper paper = strip.row().paper();
        double speed = strip.stated().mmPerSecond();
        double byPulse = pulsedMillivolt(strip) / strip.stated().mmPerMillivolt();
        TimeLabels times = strip.times();
        double byLabels = times == null ? Double.NaN : times.lengthOfSecond() / speed;
        if (paper != null) {
            double byGrid = paper.millimetre();
            if (isNear(byGrid, byPulse, 0.04) || isNear(byGrid, byLabels, 0.03)) {
                return byGrid;
            }
            // Some grids are ruled in fractions of a second. That needs a witness: the labels, the pulse or a page of
            // full size.
            for (double cell : new double[] {0.04 * speed, 0.1 * speed, 0.2 * speed, 0.5 * speed, speed, 2, 10}) {
                double other = paper.pitchX() / cell;
                boolean likelier = !(Math.abs(Math.log(byGrid)) <= Math.abs(Math.log(other)));
                if (Paper.isShrink(other)
                        && (isNear(other, byLabels, 0.03)
                                || likelier && (isNear(other, byPulse, 0.03) || isNear(other, 1, 0.005)))) {
                    return other;
                }
            }
            if (!Double.isNaN(byGrid)) {
                return byGrid;
            }
        }
        for (double witness : new double[] {byLabels, byPulse}) {
            if (Paper.isShrink(witness)) {
                return isNear(witness, 1, 0.005) ? 1 : witness;
            }
        }
        if (settings.mmPerSecond() == null && (times == null || Double.isNaN(times.lengthOfSecond()))) {
            throw new DoubtException("neither a grid, a calibration pulse nor time labels give the scale");
        }
        assumptions.add("The page was taken to be printed at full size");
        return 1;
    }

    private static double second(Strip strip, PaperSettings settings, double millimetre, List<String> assumptions)
            throws DoubtException {
        if (settings.mmPerSecond() != null) {
            assumptions.add("A user set the speed to " + number(settings.mmPerSecond()) + " mm/s");
            return millimetre * settings.mmPerSecond();
        }
        double stated = millimetre * strip.stated().mmPerSecond();
        TimeLabels times = strip.times();
        double labelled = times == null ? Double.NaN : times.lengthOfSecond();
        if (!Double.isNaN(stated)) {
            if (!Double.isNaN(labelled) && !isNear(labelled, stated, 0.03)) {
                throw new DoubtException("the text says " + number(stated / millimetre)
                        + " mm/s, but the time labels show " + number(labelled / millimetre));
            }
            return stated;
        }
        if (!Double.isNaN(labelled)) {
            return millimetre * standardSpeed(labelled / millimetre, 0.02).orElse(labelled / millimetre);
        }
        Pulse pulse = strip.pulse();
        double speed = pulse == null
                ? USUAL_SPEED
                : standardSpeed(pulse.width() / millimetre / PULSE_SECONDS, 0.12)
                        .orElse(USUAL_SPEED);
        assumptions.add("A speed of " + number(speed) + " mm/s was assumed"
                + (speed == USUAL_SPEED ? "" : ", since that makes the calibration pulse 0.2 s wide"));
        return millimetre * speed;
    }

    private static OptionalDouble standardSpeed(double measured, double tolerance) {
        return DoubleStream.of(12.5, 25, 50)
                .filter(speed -> isNear(measured, speed, tolerance))
                .findFirst();
    }

    static boolean isNear(double value, double other, double tolerance) {
        return Math.abs(value / other - 1) <= tolerance;
    }

    private static String number(double value) {
        return String.format(Locale.ROOT, "%.2f", value).replaceAll("\\.?0+$", "");
    }
}
