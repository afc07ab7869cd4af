package org.rhythmdesk.training.trace;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.rhythmdesk.detect.trace.TraceOutput;
import org.rhythmdesk.dsp.MonitorBand;
import org.rhythmdesk.dsp.Windows;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.simulation.Draws;
import org.rhythmdesk.simulation.Noises;
import org.rhythmdesk.simulation.monitor.Interference;
import org.rhythmdesk.simulation.monitor.Posture;

/** Does on purpose what happens to real leads, and keeps the trace's labels true. */
record Corruptions(Random random, LabelledTrace trace) {
    private static final double RATE_HZ = LabelledTrace.RATE_HZ;
    /** Noise of this root mean square, in beat heights, hides the rhythm. */
    private static final double UNREADABLE_LEVEL = 0.4;
    /** Noise below this root mean square leaves the rhythm as readable as it was. */
    private static final double READABLE_LEVEL = 0.15;

    /** Turns the lead for a while, as a change of posture does, and returns the height of the beats meanwhile. */
    double turn() {
        Posture posture = Posture.random(random, trace.whole().endSeconds());
        Beats beats = trace.beatTimes();
        Beats inside = beats.within(posture.span());
        posture.apply(random, trace.signal, trace.across, inside.count() < 3 ? beats : inside);
        if (posture.heightShare() < 0.3) {
            trace.set(
                    posture.span(),
                    LabelledTrace.UNKNOWN,
                    TraceOutput.P_WAVE,
                    TraceOutput.INSIDE_P_WAVE,
                    TraceOutput.INSIDE_QRS);
        }
        return Math.min(1, posture.heightShare());
    }

    void tallTWaves() {
        interference().tallTWaves(trace.beatTimes(), Draws.sign(random) * random.nextDouble(0.3, 1.5));
    }

    void hum() {
        double seconds = trace.whole().endSeconds();
        double start = random.nextBoolean() ? 0 : random.nextDouble(-seconds / 2, seconds);
        interference().hum(new Span(start, start + seconds), logUniform(0.02, 0.5));
    }

    /** Adds a train of spikes, through which the beats march on. */
    void spikes() {
        Span span = anySpan(2, 30);
        interference().spikes(span, logUniform(0.3, 4));
        trace.set(span, LabelledTrace.UNKNOWN, TraceOutput.UNREADABLE);
    }

    void loseContact() {
        Span span = anySpan(2, 16);
        interference().loseContact(span, logUniform(1.5, 25));
        lose(span, TraceOutput.LOST);
    }

    /** Replaces the ECG by what an open lead picks up, which is hum or broad noise, for some seconds or throughout. */
    void disconnect() {
        Span span = random.nextBoolean() ? new Span(-1, trace.whole().endSeconds() + 1) : anySpan(4, 60);
        float[] signal = trace.signal;
        int from = Math.max(0, LabelledTrace.index(span.startSeconds()));
        int to = Math.min(signal.length, LabelledTrace.index(span.endSeconds()));
        Arrays.fill(signal, from, to, random.nextBoolean() ? 0 : (float) random.nextGaussian());
        boolean humming = random.nextBoolean();
        if (humming) {
            interference().hum(span, logUniform(0.04, 4));
        } else {
            float[] broad = Noises.band(random, signal.length, RATE_HZ, logUniform(0.3, 4), logUniform(14, 70));
            Noises.mix(signal, from, Arrays.copyOf(broad, to - from), logUniform(0.2, 1.2), 1);
        }
        lose(span, humming ? TraceOutput.LOST : TraceOutput.UNREADABLE);
    }

    /** Draws a span of which at least a second lies inside the trace. */
    private Span anySpan(double shortestSeconds, double longestSeconds) {
        double length = logUniform(shortestSeconds, longestSeconds);
        double start = random.nextDouble(1 - length, Math.max(0, trace.whole().endSeconds() - 1));
        return new Span(start, start + length);
    }

    private Interference interference() {
        return new Interference(random, trace.signal);
    }

    /** Makes the known P waves tall and narrow, of one phase or two, as a lead near the atria shows them. */
    void tallPWaves() {
        double height = Draws.sign(random) * random.nextDouble(0.12, 0.6);
        double widthSeconds = logUniform(0.01, 0.03);
        double recoil = -Math.max(0, random.nextDouble(-1, 1));
        for (double seconds : trace.pWaves) {
            interference().bell(seconds, widthSeconds, height);
            interference().bell(seconds + 2 * widthSeconds, widthSeconds, height * recoil);
        }
    }

    /** Lays noise over the whole trace or a burst of it. */
    void noise(float[] noise, double level, boolean burst) {
        int from = burst ? random.nextInt(-100, noise.length) : 0;
        float[] added = burst ? Arrays.copyOf(noise, random.nextInt(60, Math.min(2500, noise.length))) : noise;
        Noises.mix(trace.signal, from, added, level, burst ? 10 : 1);
        if (level < READABLE_LEVEL / 3) {
            return;
        }
        // Slow swings hide little, so the noise is measured without them.
        float[] slow = Windows.mean(added, 24);
        float[] power = new float[added.length];
        for (int i = 0; i < power.length; i++) {
            power[i] = (float) Math.pow(level * (added[i] - slow[i]), 2);
        }
        float[] local = Windows.mean(power, 64);
        byte[] unreadable = trace.frames(TraceOutput.UNREADABLE);
        for (int i = Math.max(0, -from); i < local.length && from + i < trace.signal.length; i += 2) {
            int frame = (from + i) / 2;
            if (local[i] > READABLE_LEVEL * READABLE_LEVEL / 4) {
                for (TraceOutput byPWaves : List.of(TraceOutput.JUNCTIONAL, TraceOutput.ECTOPIC_ATRIAL)) {
                    byte[] known = trace.frames(byPWaves);
                    known[frame] = known[frame] == LabelledTrace.YES ? LabelledTrace.UNKNOWN : known[frame];
                }
            }
            if (local[i] > UNREADABLE_LEVEL * UNREADABLE_LEVEL) {
                unreadable[frame] = LabelledTrace.YES;
            } else if (local[i] > READABLE_LEVEL * READABLE_LEVEL && unreadable[frame] == LabelledTrace.NO) {
                unreadable[frame] = LabelledTrace.UNKNOWN;
            }
        }
    }

    /** Adds the slow drift of breathing and of electrode potentials, which hides nothing. */
    void wander() {
        double height = logUniform(0.1, 2.5);
        for (int wave = 0; wave < 3; wave++) {
            double step = 2 * Math.PI * logUniform(0.02, 0.45) / RATE_HZ;
            double phase = random.nextDouble(2 * Math.PI);
            for (int i = 0; i < trace.signal.length; i++) {
                trace.signal[i] += (float) (height / 2 * Math.sin(phase + step * i));
            }
        }
    }

    /** Adds spikes and steps, as from a loose contact. */
    void jolts() {
        for (int left = random.nextInt(1, 4); left > 0; left--) {
            double size = Draws.sign(random) * logUniform(0.3, random.nextDouble() < 0.2 ? 80 : 4);
            double decay = random.nextDouble() < 0.3 ? 0.1 : random.nextDouble(0.9, 1);
            int first = random.nextInt(trace.signal.length);
            if (Math.abs(size) > 2) {
                Span around = new Span(first / RATE_HZ - 0.3, first / RATE_HZ + 0.5);
                trace.set(
                        around, Math.abs(size) > 6 ? LabelledTrace.YES : LabelledTrace.UNKNOWN, TraceOutput.UNREADABLE);
            }
            for (int i = first; i < trace.signal.length; i++, size *= decay) {
                trace.signal[i] += (float) size;
            }
        }
    }

    /** Cuts off the tops of the beats, as too high a gain does. */
    void clip() {
        float high = (float) random.nextDouble(0.35, 1.5);
        float low = (float) -random.nextDouble(0.35, 1.5);
        float[] band = MonitorBand.filtered(trace.signal);
        for (int i = 0; i < band.length; i++) {
            trace.signal[i] = Math.max(low, Math.min(high, band[i]));
        }
    }

    /** Throws the amplifier to its rail, where it stays or from where it drifts back, showing no ECG meanwhile. */
    void saturate(float[] noise) {
        float[] signal = trace.signal;
        int from = random.nextInt(-200, signal.length - 100);
        int held = (int) (RATE_HZ * logUniform(0.3, 12));
        int drifting = random.nextBoolean() ? 0 : (int) (RATE_HZ * logUniform(1, 10));
        double rail = Draws.sign(random) * logUniform(1.5, 15);
        double driftSamples = drifting * random.nextDouble(0.4, 1.5) + 1;
        double settleSamples = RATE_HZ * logUniform(0.02, 1.5);
        double ripple = random.nextBoolean() ? 0 : logUniform(0.003, 0.06);
        double rippleStep = random.nextBoolean() ? 0 : 2 * Math.PI * logUniform(1, 60) / RATE_HZ;
        int rise = random.nextInt(1, 30);
        int end = from + held + drifting;
        double left = rail * Math.exp(-drifting / driftSamples);
        for (int i = Math.max(0, from); i < signal.length; i++) {
            if (i < end) {
                double level = rail * Math.exp(-Math.max(0, i - from - held) / driftSamples)
                        + ripple * (rippleStep == 0 ? noise[i] : Math.sin(rippleStep * i));
                signal[i] += (float) (Math.min(1, (i - from + 1.0) / rise) * (level - signal[i]));
            } else {
                signal[i] += (float) (left * Math.exp((end - i) / settleSamples));
            }
        }
        lose(new Span(from / RATE_HZ, end / RATE_HZ), TraceOutput.LOST);
    }

    /** Throws the amplifier from rail to rail, as an electrode that is coming off does. */
    void thrash(float[] noise) {
        int from = random.nextInt(-200, trace.signal.length - 100);
        int end = Math.min(trace.signal.length, from + (int) (RATE_HZ * logUniform(0.7, 10)));
        double rail = logUniform(1.3, 8);
        double level = rail * logUniform(1, 8);
        for (int i = Math.max(0, from); i < end; i++) {
            trace.signal[i] = (float) Math.max(-rail, Math.min(rail, level * noise[i]));
        }
        Span span = new Span(from / RATE_HZ, end / RATE_HZ);
        lose(span, TraceOutput.UNREADABLE);
    }

    double logUniform(double low, double high) {
        return Draws.logUniform(random, low, high);
    }

    /** Records that a span shows no ECG, and why. */
    void lose(Span span, TraceOutput how) {
        trace.set(
                new Span(span.startSeconds() - 0.15, span.endSeconds() + 0.15),
                LabelledTrace.UNKNOWN,
                TraceOutput.values());
        trace.clearWaves(span);
        trace.set(span, LabelledTrace.NO, TraceOutput.VENTRICULAR_FIBRILLATION);
        ReferenceLabels.setSinus(trace, span);
        trace.set(span, LabelledTrace.UNKNOWN, TraceOutput.ATRIAL_FIBRILLATION);
        trace.set(span, LabelledTrace.YES, how);
    }
}
