package org.rhythmdesk.training.unet;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.DoubleStream;
import org.rhythmdesk.dsp.MonitorBand;
import org.rhythmdesk.dsp.Peaks;
import org.rhythmdesk.dsp.Windows;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.simulation.Noises;

/** What happens to real leads, done on purpose to a crop that is scaled to a beat height of one. */
final class Corruptions {
    private static final double RATE_HZ = MonitorBand.RATE_HZ;

    private final Random random;
    private final float[] signal;
    private Beats beats;

    Corruptions(Random random, float[] signal, Beats beats) {
        this.random = random;
        this.signal = signal;
        this.beats = beats;
    }

    float[] signal() {
        return signal;
    }

    Beats beats() {
        return beats;
    }

    /** Takes beats out, from the end of a T wave on, and may let the patient's own P wave go on. */
    void pause() {
        double[] at = beats.seconds();
        if (at.length < 3) {
            return;
        }
        int kept = random.nextInt(-1, at.length - 1);
        int next = kept + 1 + random.nextInt(1, at.length + 1);
        int from = kept < 0 ? -20 : index(at[kept] + Math.min(0.48, at[kept + 1] - at[kept] - 0.16));
        int to = next >= at.length
                ? signal.length + 20
                : index(at[next] - Math.min(0.26, 0.45 * (at[next] - at[next - 1])));
        int donor = random.nextInt(1, at.length);
        float[] pWave = Windows.levelled(signal, index(at[donor] - 0.3), index(0.21));
        scale(from, to, 0, 6);
        if (random.nextBoolean() && at[donor] - at[donor - 1] > 0.65) {

            double gain = Math.min(random.nextDouble(1, 2), 0.35 / (1e-6 + Peaks.magnitude(pWave, 0, pWave.length)));
            int step = index(random.nextDouble(0.5, 1.1));
            for (int i = from + random.nextInt(step); i < to - pWave.length; i += step) {
                Noises.mix(signal, i, pWave, gain, 3);
            }
        }
        beats = beats.keeping(i -> i <= kept || i >= next);
    }

    /** Shrinks a stretch, as a change of posture does. */
    void fade() {
        int from = random.nextInt(-signal.length / 2, signal.length);
        scale(
                from,
                from + random.nextInt(signal.length / 6, 2 * signal.length),
                logUniform(0.07, 0.6),
                random.nextInt(8, 128));
    }

    /** Puts a pacing spike before each beat, which then counts from there. */
    void pace() {
        double leadSeconds = random.nextDouble(0.05, 0.11);
        double size = logUniform(0.15, 1.5) * (random.nextBoolean() ? 1 : -1);
        double recoil = random.nextDouble(-0.6, 0.5);
        beats = beats.shifted(0.012 - leadSeconds);
        for (double beat : beats.seconds()) {
            double at = (beat - 0.012) * RATE_HZ;
            float late = (float) (at - Math.floor(at));
            Noises.mix(signal, (int) Math.floor(at), new float[] {1 - late, late}, size, 1);
            Noises.mix(signal, (int) Math.floor(at) + 1, new float[] {0.5f, 1, 0.7f, 0.3f}, size * recoil, 1);
        }
    }

    void tallTWaves() {
        double height = random.nextDouble(0.3, 1.5) * (random.nextBoolean() ? 1 : -1);
        addToEachBeat(bell(random.nextDouble(0.032, 0.065)), random.nextDouble(0.22, 0.34), height);
    }

    /** Tall, narrow P waves, of one phase or two, as a lead near the atria shows them; or an atrial pacing spike. */
    void tallPWaves() {
        double height = random.nextDouble(0.15, 0.6) * (random.nextBoolean() ? 1 : -1);
        double widthSeconds = logUniform(0.006, 0.03);
        double leadSeconds = random.nextDouble(0.13, 0.27);
        addToEachBeat(bell(widthSeconds), -leadSeconds, height);
        addToEachBeat(
                bell(widthSeconds), 2 * widthSeconds - leadSeconds, -height * Math.max(0, random.nextDouble(-1, 1)));
    }

    /** Goes on with other beats, often smaller, as when a bundle-branch block comes or goes. */
    void changeTo(Corruptions other) {
        double[] own = beats.seconds();
        double[] next = other.beats.seconds();
        if (own.length < 2 || next.length < 2) {
            return;
        }
        int last = random.nextInt(own.length - 1);
        double joint = own[last] + 0.6 * (own[last + 1] - own[last]);
        double entry = next[0] + 0.6 * (next[1] - next[0]);
        int count = Math.min(signal.length - index(joint), signal.length - index(entry));
        double gain = logUniform(0.15, 1.5) * (random.nextBoolean() ? 1 : -1);
        scale(index(joint), signal.length + 6, 0, 6);
        Noises.mix(signal, index(joint), Windows.cut(other.signal, index(entry), count), gain, 6);
        double shift = (index(joint) - index(entry)) / RATE_HZ;
        beats = Beats.of(DoubleStream.concat(
                        Arrays.stream(own, 0, last + 1),
                        Arrays.stream(next, 1, next.length)
                                .map(at -> at + shift)
                                .filter(at -> at > own[last] && at * RATE_HZ < signal.length))
                .toArray());
    }

    private void addToEachBeat(float[] wave, double delaySeconds, double height) {
        for (double beat : beats.seconds()) {
            Noises.mix(signal, index(beat + delaySeconds) - wave.length / 2, wave, height, 1);
        }
    }

    private static float[] bell(double widthSeconds) {
        double width = widthSeconds * RATE_HZ;
        float[] wave = new float[2 * (int) (4 * width) + 1];
        for (int i = 0; i < wave.length; i++) {
            wave[i] = (float) Math.exp(-0.5 * Math.pow((i - (wave.length - 1) / 2.0) / width, 2));
        }
        return wave;
    }

    /** Lays noise over the whole crop or a burst of it. */
    void noise(float[] noise, double level) {
        if (random.nextDouble() < 0.6) {
            Noises.mix(signal, 0, noise, level, 1);
        } else {
            Noises.mix(
                    signal,
                    random.nextInt(-100, signal.length),
                    Arrays.copyOf(noise, random.nextInt(60, noise.length)),
                    1.3 * level,
                    10);
        }
    }

    /** Spikes and steps, as from a loose contact. */
    void jolts() {
        for (int left = random.nextInt(1, 4); left > 0; left--) {
            double size = logUniform(0.3, 4) * (random.nextBoolean() ? 1 : -1);
            double decay = random.nextDouble() < 0.3 ? 0.1 : random.nextDouble(0.9, 1);
            for (int i = random.nextInt(signal.length); i < signal.length; i++, size *= decay) {
                signal[i] += (float) size;
            }
        }
    }

    void clip() {
        float high = (float) random.nextDouble(0.35, 1.5);
        float low = (float) -random.nextDouble(0.35, 1.5);
        for (int i = 0; i < signal.length; i++) {
            signal[i] = Math.max(low, Math.min(high, signal[i]));
        }
    }

    double logUniform(double low, double high) {
        return low * Math.pow(high / low, random.nextDouble());
    }

    private void scale(int from, int to, double gain, int rampSamples) {
        for (int i = Math.max(0, from); i < Math.min(signal.length, to); i++) {
            signal[i] *= (float) (1 + (gain - 1) * Math.min(1, (1.0 + Math.min(i - from, to - 1 - i)) / rampSamples));
        }
    }

    private static int index(double seconds) {
        return (int) Math.round(seconds * RATE_HZ);
    }
}
