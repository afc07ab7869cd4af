package org.rhythmdesk.simulation;

import java.util.List;
import java.util.Random;

/** The shape of one simulated patient's beats: each wave is a Gaussian. */
record Morphology(List<Wave> atrial, List<Wave> complex, Wave repolarisation, double prSeconds) {
    /** A wave that may fall faster or slower than it rose. */
    record Wave(double centreSeconds, double millivolts, double riseSeconds, double fallSeconds) {
        Wave(double centreSeconds, double millivolts, double widthSeconds) {
            this(centreSeconds, millivolts, widthSeconds, widthSeconds);
        }

        Wave stretched(double factor) {
            return new Wave(centreSeconds * factor, millivolts, riseSeconds * factor, fallSeconds * factor);
        }

        void addTo(float[] signal, double rateHz, double atSeconds, double gain) {
            double centre = atSeconds + centreSeconds;
            int last = (int) Math.min(signal.length - 1, (centre + 4 * fallSeconds) * rateHz);
            for (int i = (int) Math.max(0, Math.ceil((centre - 4 * riseSeconds) * rateHz)); i <= last; i++) {
                double offset = i / rateHz - centre;
                double z = offset / (offset < 0 ? riseSeconds : fallSeconds);
                signal[i] += (float) (gain * millivolts * Math.exp(-0.5 * z * z));
            }
        }
    }

    static Morphology conducted(Random random) {
        double height = random.nextDouble(0.55, 1.15) * (random.nextDouble() < 0.2 ? -1 : 1);
        double width = random.nextDouble() < 0.15 ? random.nextDouble(0.016, 0.024) : random.nextDouble(0.009, 0.014);
        double pHeight = height * random.nextDouble(0.06, 0.17);
        double tHeight = height * random.nextDouble(0.1, 0.4) * (random.nextDouble() < 0.2 ? -1 : 1);
        return new Morphology(
                List.of(
                        new Wave(0, pHeight, random.nextDouble(0.018, 0.028)),
                        new Wave(0.04, pHeight * random.nextDouble(-0.5, 0.4), 0.018)),
                List.of(
                        new Wave(-2.2 * width, -height * random.nextDouble(0, 0.2), 0.8 * width),
                        new Wave(0, height, width),
                        new Wave(2.4 * width, -height * random.nextDouble(0.05, 0.6), width)),
                new Wave(
                        random.nextDouble(0.24, 0.31),
                        tHeight,
                        random.nextDouble(0.045, 0.065),
                        random.nextDouble(0.03, 0.045)),
                random.nextDouble(0.14, 0.21));
    }

    static Morphology ventricular(Random random) {
        double height = random.nextDouble(0.8, 1.4) * (random.nextBoolean() ? -1 : 1);
        double width = random.nextDouble(0.022, 0.04);
        return new Morphology(
                List.of(),
                List.of(
                        new Wave(-1.8 * width, height * random.nextDouble(-0.25, 0.25), 0.6 * width),
                        new Wave(0, height, width, width * random.nextDouble(0.7, 1.2)),
                        new Wave(2.2 * width, -height * random.nextDouble(0, 0.4), width)),
                new Wave(random.nextDouble(0.24, 0.3), -height * random.nextDouble(0.25, 0.55), 0.07, 0.05),
                0);
    }

    /** A pacing spike, at which the beat counts, and then a wide complex. */
    static Morphology paced(Random random) {
        double height = random.nextDouble(0.7, 1.4) * (random.nextDouble() < 0.7 ? -1 : 1);
        double delay = random.nextDouble(0.04, 0.11);
        return new Morphology(
                List.of(),
                List.of(
                        new Wave(-0.012, random.nextDouble(0.3, 2) * (random.nextBoolean() ? -1 : 1), 0.003),
                        new Wave(0.01, -height * random.nextDouble(-0.4, 0.8), random.nextDouble(0.008, 0.02)),
                        new Wave(delay, height, delay * random.nextDouble(0.3, 0.55), random.nextDouble(0.018, 0.035))),
                new Wave(delay + random.nextDouble(0.22, 0.3), -height * random.nextDouble(0.25, 0.6), 0.08, 0.05),
                0);
    }

    void addP(float[] signal, double rateHz, double atSeconds, double gain) {
        atrial.forEach(wave -> wave.addTo(signal, rateHz, atSeconds, gain));
    }

    /** Adds a QRS complex and its T wave, which comes sooner after a short interval. */
    void addBeat(float[] signal, double rateHz, double atSeconds, double intervalSeconds, double gain, double tGain) {
        complex.forEach(wave -> wave.addTo(signal, rateHz, atSeconds, gain));
        repolarisation
                .stretched(Math.sqrt(Math.min(1.3, intervalSeconds)))
                .addTo(signal, rateHz, atSeconds, gain * tGain);
    }
}
