package org.rhythmdesk.simulation;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import org.rhythmdesk.dsp.Resampling;
import org.rhythmdesk.recording.BeatType;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.recording.Label;
import org.rhythmdesk.recording.Lead;
import org.rhythmdesk.recording.Recording;
import org.rhythmdesk.recording.Span;

/**
 * Composes a simulated ECG from one rhythm after another. The same seeds give the same signal.
 *
 * <pre>{@code new SimulatedEcg(7, 1).sinus(25, 70).pause(4.5, true).sinus(31, 70).recording("demo", 128, 60)}</pre>
 */
public final class SimulatedEcg {
    /** A stretch that deserves a label other than normal. */
    public record Stretch(Span span, Label label) {}

    private record Beat(double seconds, double intervalSeconds, Morphology shape, double gain, BeatType type) {}

    private record Atrial(double seconds, double gain) {}

    private interface Layer {
        void addTo(float[] signal, double rateHz, Random random);
    }

    private final Random random;
    private final long noiseSeed;
    private final Morphology conducted;
    private final Morphology ventricular;
    private final List<Beat> beats = new ArrayList<>();
    private final List<Atrial> atrial = new ArrayList<>();
    private final List<Layer> layers = new ArrayList<>();
    private final List<Stretch> stretches = new ArrayList<>();
    private final double breathHz;
    private double now;
    private double gain = 1;
    private double tGain = 1;

    /** The patient's seed fixes the shapes of the beats; the other seed, everything else. */
    public SimulatedEcg(long patientSeed, long seed) {
        Random patient = new Random(new SplittableRandom(patientSeed).nextLong());
        conducted = Morphology.conducted(patient);
        ventricular = Morphology.ventricular(patient);
        random = new Random(new SplittableRandom(31 * patientSeed + seed + 1).nextLong());
        noiseSeed = random.nextLong();
        breathHz = random.nextDouble(0.18, 0.33);
        now = -random.nextDouble(0.1, 0.5);
    }

    public SimulatedEcg sinus(double seconds, double bpm) {
        return ectopy(seconds, bpm, 0, false);
    }

    /** Sinus rhythm in which a share of the beats comes early; a share of 1 is bigeminy. */
    public SimulatedEcg ectopy(double seconds, double bpm, double share, boolean fromVentricle) {
        double end = now + seconds;
        double sway = random.nextDouble(0.008, 0.04) * Math.min(1, 70 / bpm);
        double coupling = random.nextDouble(0.55, 0.72);
        while (now < end) {
            double interval =
                    60 / bpm * (1 + sway * Math.sin(2 * Math.PI * breathHz * now) + 0.3 * sway * random.nextGaussian());
            if (random.nextDouble() < share) {
                double early = interval * (coupling + 0.02 * random.nextGaussian());
                beat(early, fromVentricle ? ventricular : conducted, fromVentricle ? 0 : -0.6, ectopic(fromVentricle));
                interval = fromVentricle ? 2 * interval - early : 1.1 * interval;
            }
            beat(interval, conducted, 1);
        }
        return this;
    }

    /** Ventricular pacing, with now and then a beat of the patient's own. */
    public SimulatedEcg paced(double seconds, double bpm) {
        Morphology shape = Morphology.paced(random);
        double end = now + seconds;
        while (now < end) {
            boolean own = random.nextDouble() < 0.08;
            beat(
                    60 / bpm * (own ? random.nextDouble(0.8, 0.97) : 1),
                    own ? conducted : shape,
                    0,
                    own ? BeatType.NORMAL : BeatType.PACED);
        }
        return this;
    }

    /** Atrial fibrillation: irregular intervals, no P waves, and fibrillatory waves. */
    public SimulatedEcg af(double seconds, double bpm) {
        double start = now;
        double scatter = random.nextDouble(0.17, 0.27);
        while (now < start + seconds) {
            beat(
                    Math.max(
                            0.3,
                            Math.min(
                                    2.4, 60 / bpm * Math.exp(scatter * random.nextGaussian() - scatter * scatter / 2))),
                    conducted,
                    0);
        }
        double level = random.nextDouble(0.01, 0.03);
        layer(new Span(start, now), level, (noise, length, rateHz) -> Noises.band(noise, length, rateHz, 5, 7.5));
        return labelled(start, Label.AF);
    }

    /** A steady fast rhythm, with wide complexes or narrow ones. */
    public SimulatedEcg tachycardia(double seconds, double bpm, boolean wide) {
        double start = now;
        while (now < start + seconds) {
            beat(60 / bpm * (1 + 0.012 * random.nextGaussian()), wide ? ventricular : conducted, 0, ectopic(wide));
        }
        return labelled(start, Label.TACHYCARDIA);
    }

    /** Ventricular fibrillation, or ventricular flutter if it is regular. It holds no beats. */
    public SimulatedEcg fibrillation(double seconds, boolean regular) {
        double start = now + 0.3;
        now = start + seconds;
        double centreHz = regular ? random.nextDouble(3.8, 5.2) : random.nextDouble(3.5, 6.5);
        double chaos = regular ? 0.03 : random.nextDouble(0.1, 0.25);
        double overtone = random.nextDouble(0.05, 0.35);
        layer(new Span(start, now), random.nextDouble(0.25, 0.8), (noise, length, rateHz) -> {
            float[] drift = Noises.band(noise, length, rateHz, 0.2, 2.5);
            float[] swell = Noises.band(noise, length, rateHz, 0.1, 0.8);
            float[] wave = new float[length];
            double phase = 0;
            for (int i = 0; i < length; i++) {
                phase += 2 * Math.PI * centreHz * (1 + chaos * drift[i]) / rateHz;
                wave[i] = (float)
                        (Math.exp(1.5 * chaos * swell[i]) * (Math.sin(phase) + overtone * Math.sin(2 * phase + 1)));
            }
            return wave;
        });
        return labelled(start, Label.TACHYCARDIA);
    }

    /**
     * Adds a pause of the given length from beat to beat: a heart block if the P waves go on, and otherwise a sinus
     * arrest.
     */
    public SimulatedEcg pause(double seconds, boolean pWaves) {
        double start = now;
        double interval =
                beats.isEmpty() ? 0.8 : Math.max(0.55, Math.min(1.1, beats.get(beats.size() - 1).intervalSeconds));
        for (double at = start + interval; pWaves && at < start + seconds - 0.4; at += interval) {
            atrial.add(new Atrial(at - conducted.prSeconds(), gain));
        }
        beat(seconds, conducted, 1);
        return labelled(start, Label.PAUSE);
    }

    /** Scales the beats that follow, as a change of posture does. */
    public SimulatedEcg amplitude(double factor) {
        gain = factor;
        return this;
    }

    /** Scales every T wave. */
    public SimulatedEcg tWaves(double factor) {
        tGain = factor;
        return this;
    }

    /** Lays muscle and motion noise of this root mean square over a span. From 0.3 mV on it hides the rhythm. */
    public SimulatedEcg noise(Span span, double millivolts) {
        layer(span, 0.7 * millivolts, Noises::muscle);
        layer(span, 0.7 * millivolts, Noises::motion);
        if (millivolts >= 0.3) {
            stretches.add(new Stretch(span, Label.NOISE));
        }
        return this;
    }

    public List<Stretch> stretches() {
        return List.copyOf(stretches);
    }

    /** The first seconds of the signal, with its true beats as the reference. */
    public Recording recording(String name, double rateHz, double durationSeconds) {
        Random noise = new Random(noiseSeed);
        float[] signal = new float[(int) Math.round(durationSeconds * rateHz)];
        // The signal is drawn at a rate high enough for the narrowest wave, then filtered and resampled as in a device.
        double fineHz = Math.max(rateHz, 256);
        float[] fine = new float[(int) Math.round(durationSeconds * fineHz)];
        atrial.forEach(wave -> conducted.addP(fine, fineHz, wave.seconds, wave.gain));
        beats.forEach(beat -> beat.shape.addBeat(fine, fineHz, beat.seconds, beat.intervalSeconds, beat.gain, tGain));
        Noises.mix(signal, 0, Resampling.resample(fine, fineHz, rateHz), 1, 1);
        Noises.mix(signal, 0, Noises.band(noise, signal.length, rateHz, 0.1, 0.4), noise.nextDouble(0.01, 0.04), 1);
        Noises.mix(signal, 0, Noises.band(noise, signal.length, rateHz, 1, 45), noise.nextDouble(0.004, 0.011), 1);
        layers.forEach(layer -> layer.addTo(signal, rateHz, noise));
        Beats truth =
                Beats.of(beats.stream().mapToDouble(Beat::seconds).toArray()).within(new Span(0, durationSeconds));
        return Recording.of(name, new Lead("ECG", rateHz, signal)).withReferenceBeats(truth);
    }

    /** The true beats of the first seconds, with their types, which the reference of {@link #recording} leaves unknown. */
    public Beats typedBeats(double durationSeconds) {
        return Beats.of(beats.stream().mapToDouble(Beat::seconds).toArray())
                .withTypes(i -> beats.get(i).type)
                .within(new Span(0, durationSeconds));
    }

    private static BeatType ectopic(boolean fromVentricle) {
        return fromVentricle ? BeatType.VENTRICULAR : BeatType.SUPRAVENTRICULAR;
    }

    private void beat(double intervalSeconds, Morphology shape, double pGain) {
        beat(intervalSeconds, shape, pGain, BeatType.NORMAL);
    }

    private void beat(double intervalSeconds, Morphology shape, double pGain, BeatType type) {
        now += intervalSeconds;
        beats.add(new Beat(
                now, intervalSeconds, shape, gain * (1 + 0.07 * Math.sin(2 * Math.PI * breathHz * now + 1)), type));
        if (pGain != 0) {
            atrial.add(new Atrial(now - conducted.prSeconds(), gain * pGain));
        }
    }

    private interface Source {
        float[] make(Random random, int length, double rateHz);
    }

    private void layer(Span span, double level, Source source) {
        layers.add((signal, rateHz, noise) -> Noises.mix(
                signal,
                (int) (span.startSeconds() * rateHz),
                source.make(noise, (int) (span.durationSeconds() * rateHz), rateHz),
                level,
                (int) Math.ceil(0.2 * rateHz)));
    }

    private SimulatedEcg labelled(double start, Label label) {
        stretches.add(new Stretch(new Span(start, now), label));
        return this;
    }
}
