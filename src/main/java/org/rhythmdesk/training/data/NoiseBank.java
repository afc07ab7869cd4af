package org.rhythmdesk.training.data;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.rhythmdesk.dsp.MonitorBand;
import org.rhythmdesk.dsp.Windows;
import org.rhythmdesk.io.Recordings;
import org.rhythmdesk.simulation.Noises;
import org.rhythmdesk.task.UserException;

/** Recorded noise at 128 Hz, with simulated noise beside it. */
public final class NoiseBank {
    private static final double RATE_HZ = MonitorBand.RATE_HZ;

    /** This share of each noise record is for training, and the rest for validation. */
    public static final double TRAINING_SHARE = 0.9;

    private final List<float[]> records;

    private NoiseBank(List<float[]> records) {
        this.records = records;
    }

    /** A bank of simulated noise alone. */
    public static NoiseBank simulated() {
        return new NoiseBank(List.of());
    }

    /** The part between two fractions of each of the noise stress test's records {@code bw}, {@code em} and {@code ma}. */
    public static NoiseBank read(Path folder, double from, double to) throws UserException {
        List<float[]> records = new ArrayList<>();
        // Electrode motion is drawn most often, because it is what looks most like beats.
        for (String name : List.of("bw", "em", "em", "em", "ma", "ma")) {
            float[] band = MonitorBand.of(
                    Recordings.read(folder.resolve(name + ".hea")).lead());
            records.add(Noises.unit(Arrays.copyOfRange(band, (int) (from * band.length), (int) (to * band.length))));
        }
        return new NoiseBank(records);
    }

    /** A stretch with a root mean square of about one. A recorded one is randomly turned, reversed and stretched. */
    public float[] draw(Random random, int length) {
        float[] record = records.isEmpty() ? new float[0] : records.get(random.nextInt(records.size()));
        double step = random.nextDouble(0.75, 1.35);
        if (random.nextDouble() < 0.2) {
            return tugs(random, length);
        }
        if (record.length < step * length + 3 || random.nextDouble() < 0.25) {
            return switch (random.nextInt(5)) {
                case 0, 2 -> Noises.muscle(random, length, RATE_HZ);
                case 1 -> Noises.band(random, length, RATE_HZ, 0.5, random.nextDouble(15, 60));
                default -> Noises.motion(random, length, RATE_HZ);
            };
        }
        double start = random.nextDouble(record.length - step * length - 2);
        int sign = random.nextBoolean() ? 1 : -1;
        boolean reversed = random.nextDouble() < 0.3;
        float[] noise = new float[length];
        for (int i = 0; i < length; i++) {
            double at = start + step * (reversed ? length - 1 - i : i);
            int whole = (int) at;
            noise[i] = (float) (sign * (record[whole] + (at - whole) * (record[whole + 1] - record[whole])));
        }
        return random.nextBoolean() ? noise : tilted(noise, random.nextDouble(-0.8, 2.5));
    }

    /** Tall waves of one polarity and a loose rhythm, as when each step of a walk tugs at an electrode. */
    private float[] tugs(Random random, int length) {
        float[] noise = new float[length];
        double period = random.nextDouble(0.5, 1.4) * RATE_HZ;
        double width = random.nextDouble(0.025, 0.08) * RATE_HZ;
        for (double at = -random.nextDouble(period);
                at < length;
                at += period * Math.exp(0.35 * random.nextGaussian())) {
            double rise = width * Math.exp(0.4 * random.nextGaussian());
            double fall = 1.3 * width * Math.exp(0.4 * random.nextGaussian());
            double height = random.nextDouble(0.3, 1.2);
            for (int i = (int) Math.max(0, at - 4 * rise); i < Math.min(length, at + 4 * fall); i++) {
                noise[i] += (float) (height * Math.exp(-0.5 * Math.pow((i - at) / (i < at ? rise : fall), 2)));
            }
        }
        float[] tugs = Noises.unit(MonitorBand.filtered(noise));
        Noises.mix(tugs, 0, draw(random, length), random.nextDouble(0.3, 0.9), 1);
        float[] turned = new float[length];
        Noises.mix(turned, 0, tugs, random.nextBoolean() ? 1 : -1, 1);
        return Noises.unit(turned);
    }

    /** Tilts the noise's spectrum at random, so that a network cannot memorise the half hour of recorded noise. */
    private static float[] tilted(float[] noise, double treble) {
        float[] bass = Windows.mean(Windows.mean(noise, 8), 5);
        double before = Windows.dot(noise, noise);
        for (int i = 0; i < noise.length; i++) {
            noise[i] += (float) (treble * (noise[i] - bass[i]));
        }
        float gain = (float) Math.sqrt(before / (Windows.dot(noise, noise) + 1e-12));
        for (int i = 0; i < noise.length; i++) {
            noise[i] *= gain;
        }
        return noise;
    }
}
