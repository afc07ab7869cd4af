package org.rhythmdesk.training.trace;

import java.util.Arrays;
import java.util.Random;
import org.rhythmdesk.detect.trace.TraceOutput;
import org.rhythmdesk.dsp.MonitorBand;
import org.rhythmdesk.dsp.Windows;
import org.rhythmdesk.recording.BeatType;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.simulation.Noises;

/** Does on purpose what happens to real leads, and keeps the trace's labels true. */
record Corruptions(Random random, LabelledTrace trace) {
    private static final double RATE_HZ = LabelledTrace.RATE_HZ;
    /** Noise of this root mean square, in beat heights, hides the rhythm. */
    private static final double UNREADABLE_LEVEL = 0.4;
    /** Noise below this root mean square leaves the rhythm as readable as it was. */
    private static final double READABLE_LEVEL = 0.15;

    /** Takes some beats out, from the end of a T wave on, as in a sinus arrest. */
    void pause() {
        double[] at = trace.beatTimes().seconds();
        if (at.length < 3) {
            return;
        }
        int kept = random.nextInt(-1, at.length - 1);
        int next = kept + 1 + random.nextInt(1, Math.min(14, at.length + 1));
        Span span = new Span(
                kept < 0 ? -0.2 : at[kept] + Math.min(0.48, at[kept + 1] - at[kept] - 0.16),
                next >= at.length
                        ? trace.whole().endSeconds() + 0.2
                        : at[next] - Math.min(0.28, 0.45 * (at[next] - at[next - 1])));
        flatten(span);
        trace.clearWaves(span);
        trace.set(
                span, LabelledTrace.NO, TraceOutput.UNREADABLE, TraceOutput.LOST, TraceOutput.VENTRICULAR_FIBRILLATION);
        trace.set(span, LabelledTrace.UNKNOWN, TraceOutput.ATRIAL_FIBRILLATION, TraceOutput.ATRIAL_FLUTTER);
        if (next < at.length) {
            trace.beats.replaceAll(beat -> beat.seconds() == at[next] && beat.type() == BeatType.SUPRAVENTRICULAR
                    ? new LabelledTrace.Beat(beat.seconds(), BeatType.UNKNOWN)
                    : beat);
        }
    }

    /** Takes out the QRS complex and T wave of some beats and leaves their real P waves, as in a heart block. */
    void block() {
        double[] at = trace.beatTimes().seconds();
        Beats pWaves =
                Beats.of(trace.pWaves.stream().mapToDouble(p -> p).sorted().toArray());
        int period = random.nextInt(2, 6);
        int dropped = random.nextBoolean() ? 1 : random.nextInt(1, period + 1);
        int phase = random.nextInt(period);
        for (int i = 0; i + 1 < at.length; i++) {
            Beats own = pWaves.within(new Span(at[i] - 0.35, at[i] - 0.11));
            Beats next = pWaves.within(new Span(at[i] + 0.42, at[i + 1]));
            if ((i + phase) % period < dropped && own.count() == 1 && next.count() == 1) {
                Span span = new Span(Math.min(own.seconds()[0] + 0.085, at[i] - 0.055), next.seconds()[0] - 0.09);
                flatten(span);
                trace.clearWaves(span);
            }
        }
    }

    /** Shrinks a stretch, as a change of posture does. */
    void fade() {
        float[] signal = trace.signal;
        int from = random.nextInt(-signal.length / 2, signal.length);
        int to = from + random.nextInt(signal.length / 6, 2 * signal.length);
        double gain = logUniform(0.07, 0.6);
        int ramp = random.nextInt(8, 128);
        for (int i = Math.max(0, from); i < Math.min(signal.length, to); i++) {
            signal[i] *= (float) (1 + (gain - 1) * Math.min(1, (1.0 + Math.min(i - from, to - 1 - i)) / ramp));
        }
    }

    void tallTWaves() {
        addToEachBeat(
                random.nextDouble(0.032, 0.065), random.nextDouble(0.22, 0.34), sign() * random.nextDouble(0.3, 1.5));
    }

    /** Makes the known P waves tall and narrow, of one phase or two, as a lead near the atria shows them. */
    void tallPWaves() {
        double height = sign() * random.nextDouble(0.12, 0.6);
        double widthSeconds = logUniform(0.01, 0.03);
        double recoil = -Math.max(0, random.nextDouble(-1, 1));
        for (double seconds : trace.pWaves) {
            addBell(seconds, widthSeconds, height);
            addBell(seconds + 2 * widthSeconds, widthSeconds, height * recoil);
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
            double size = sign() * logUniform(0.3, random.nextDouble() < 0.2 ? 80 : 4);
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
        double rail = sign() * logUniform(1.5, 15);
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
        return low * Math.pow(high / low, random.nextDouble());
    }

    private void lose(Span span, TraceOutput how) {
        trace.set(
                new Span(span.startSeconds() - 0.15, span.endSeconds() + 0.15),
                LabelledTrace.UNKNOWN,
                TraceOutput.values());
        trace.clearWaves(span);
        trace.set(span, LabelledTrace.NO, TraceOutput.VENTRICULAR_FIBRILLATION);
        trace.set(span, LabelledTrace.YES, how);
    }

    /** Replaces a span by the straight line between its ends, or by the baseline where an end lies outside. */
    private void flatten(Span span) {
        float[] signal = trace.signal;
        int from = Math.max(0, LabelledTrace.index(span.startSeconds()));
        int to = Math.min(signal.length - 1, LabelledTrace.index(span.endSeconds()));
        if (from >= to) {
            return;
        }
        float first = from > 0 ? signal[from] : to < signal.length - 1 ? signal[to] : 0;
        float last = to < signal.length - 1 ? signal[to] : first;
        for (int i = from; i <= to; i++) {
            signal[i] = first + (last - first) * (i - from) / (to - from);
        }
    }

    private void addToEachBeat(double widthSeconds, double delaySeconds, double height) {
        trace.beats.forEach(beat -> addBell(beat.seconds() + delaySeconds, widthSeconds, height));
    }

    private void addBell(double seconds, double widthSeconds, double height) {
        int last = Math.min(trace.signal.length - 1, LabelledTrace.index(seconds + 4 * widthSeconds));
        for (int i = Math.max(0, LabelledTrace.index(seconds - 4 * widthSeconds)); i <= last; i++) {
            trace.signal[i] += (float) (height * Math.exp(-0.5 * Math.pow((i / RATE_HZ - seconds) / widthSeconds, 2)));
        }
    }

    private int sign() {
        return random.nextBoolean() ? 1 : -1;
    }
}
