package org.rhythmdesk.evaluation.denoise;

import java.nio.file.Path;
import java.util.Locale;
import java.util.Random;
import org.rhythmdesk.dsp.Gaps;
import org.rhythmdesk.dsp.Resampling;
import org.rhythmdesk.io.Recordings;
import org.rhythmdesk.recording.Lead;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.simulation.Noises;
import org.rhythmdesk.task.UserException;
import org.rhythmdesk.training.data.NoiseBank;

/** A kind of noise to add to a clean lead. */
public enum AddedNoise {
    WHITE(""),
    MUSCLE("ma"),
    WANDER("bw"),
    MOTION("em"),
    MAINS("");

    /** Training and tuning use each noise record up to this share of it, and so a trial uses the rest. */
    public static final double HELD_OUT_FROM = NoiseBank.TRAINING_SHARE;

    private final String record;

    AddedNoise(String record) {
        this.record = record;
    }

    /** Makes noise of any level. */
    @FunctionalInterface
    public interface Source {
        float[] draw(Random random, int length, double rateHz);
    }

    /** Returns the name on the command line. */
    public String id() {
        return name().toLowerCase(Locale.ROOT);
    }

    /** Whether the noise stress test has a record of this noise. */
    public boolean isRecorded() {
        return !record.isEmpty();
    }

    /** Returns simulated noise of this kind. */
    public Source simulated() {
        return (random, length, rateHz) -> switch (this) {
            case WHITE -> white(random, length);
            case MUSCLE -> Noises.muscle(random, length, rateHz);
            case WANDER -> Noises.band(random, length, rateHz, 0.05, 0.4);
            case MOTION -> Noises.motion(random, length, rateHz);
            case MAINS -> mains(random, length, rateHz);
        };
    }

    /**
     * Returns real noise from a part of a record in a folder, or simulated noise for a kind that has no record. The
     * part is played forward and backward in turn for as long as it is needed.
     */
    public Source recorded(Path folder, double fromShare, double toShare) throws UserException {
        if (!isRecorded()) {
            return simulated();
        }
        Lead whole = Recordings.read(folder.resolve(record + ".hea")).lead();
        Lead part = whole.slice(new Span(fromShare * whole.durationSeconds(), toShare * whole.durationSeconds()));
        return (random, length, rateHz) -> {
            float[] samples = Resampling.resample(Gaps.bridged(part.millivolts()), part.rateHz(), rateHz);
            int start = random.nextInt(Math.max(1, samples.length - length));
            float[] noise = new float[length];
            for (int i = 0; i < length; i++) {
                int at = (start + i) % (2 * samples.length);
                noise[i] = samples[at < samples.length ? at : 2 * samples.length - 1 - at];
            }
            return noise;
        };
    }

    private static float[] white(Random random, int length) {
        float[] noise = new float[length];
        for (int i = 0; i < length; i++) {
            noise[i] = (float) random.nextGaussian();
        }
        return noise;
    }

    /** Hum at 50 or 60 Hz that drifts by up to 0.3 Hz and swells and fades, with its second and third harmonics. */
    private static float[] mains(Random random, int length, double rateHz) {
        double nominalHz = random.nextBoolean() ? 50 : 60;
        double drift = random.nextDouble(2 * Math.PI);
        float[] noise = new float[length];
        double phase = 0;
        for (int i = 0; i < length; i++) {
            double seconds = i / rateHz;
            phase += 2 * Math.PI * (nominalHz + 0.3 * Math.sin(drift + 0.2 * seconds)) / rateHz;
            noise[i] = (float) ((1 + 0.3 * Math.sin(0.7 * seconds))
                    * (Math.sin(phase) + 0.15 * Math.sin(2 * phase + 1) + 0.3 * Math.sin(3 * phase + 2)));
        }
        return noise;
    }
}
