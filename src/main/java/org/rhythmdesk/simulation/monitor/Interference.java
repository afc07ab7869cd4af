package org.rhythmdesk.simulation.monitor;

import java.util.Random;
import org.rhythmdesk.dsp.MonitorBand;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.simulation.Draws;

/** What disturbs a monitor's signal from outside the heart. Each method changes a signal at 128 Hz in place. */
public record Interference(Random random, float[] signal) {
    private static final double RATE_HZ = MonitorBand.RATE_HZ;

    /**
     * Takes the ECG away for a span, as when an electrode loses contact in its pocket. The electrode's potential jumps at
     * both ends, and the monitor's high-pass filter brings the trace back to its baseline each time.
     *
     * @param jump the size of that jump, which the amplifier may clip
     */
    public void loseContact(Span span, double jump) {
        int from = (int) Math.round(span.startSeconds() * RATE_HZ);
        int to = (int) Math.round(span.endSeconds() * RATE_HZ);
        double settlingSamples = RATE_HZ * Draws.logUniform(random, 0.08, 0.9);
        double leaving = Draws.sign(random) * jump;
        double returning = leaving * (random.nextDouble() < 0.8 ? -1 : 1) * random.nextDouble(0.6, 1.4);
        double rail = jump * random.nextDouble(0.5, 2);
        int rise = random.nextBoolean() ? 1 : random.nextInt(2, 8);
        float[] band = MonitorBand.filtered(signal);
        for (int i = 0; i < signal.length; i++) {
            double offset = i < from
                    ? 0
                    : leaving * Math.min(1, (i - from + 1.0) / rise) * Math.exp((from - i) / settlingSamples);
            offset +=
                    i < to ? 0 : returning * Math.min(1, (i - to + 1.0) / rise) * Math.exp((to - i) / settlingSamples);
            signal[i] = (float) Math.max(-rail, Math.min(rail, (i >= from && i < to ? 0 : band[i]) + offset));
        }
    }

    /** Adds the hum of the mains, or its alias, which swells and fades slowly. */
    public void hum(Span span, double amplitude) {
        double hertz = random.nextDouble() < 0.8 ? (random.nextBoolean() ? 50 : 60) : random.nextDouble(25, 63);
        double step = 2 * Math.PI * (hertz + 0.1 * random.nextGaussian()) / RATE_HZ;
        double swellStep = 2 * Math.PI * random.nextDouble(0.4) / RATE_HZ;
        double swell = random.nextBoolean() ? 0 : random.nextDouble(0.5);
        for (int i = first(span); i < end(span); i++) {
            signal[i] += (float) (amplitude * Math.sin(step * i) * (1 + swell * Math.sin(swellStep * i)));
        }
    }

    /** Adds a train of spikes that keeps its own time, as from a nerve stimulator, a pump or a tapped electrode. */
    public void spikes(Span span, double height) {
        double period = RATE_HZ / Draws.logUniform(random, 1.2, 9);
        double scatter = random.nextBoolean() ? 0.005 : random.nextDouble(0.4);
        double signed = Draws.sign(random) * height;
        double tail = random.nextDouble(-0.3, 0.15);
        double decay = random.nextDouble(0.4, 0.9);
        for (double at = first(span); at < end(span); at += period * Math.exp(scatter * random.nextGaussian())) {
            spike(at / RATE_HZ, signed * random.nextDouble(0.7, 1.2), tail, decay);
        }
    }

    /**
     * Adds an impulse as a recorder's band leaves it: narrower than any QRS complex, and ringing.
     *
     * @param tail the height of the slow wave after it, as a share of its own
     * @param decay what is left of that wave after each sample
     */
    public void spike(double seconds, double height, double tail, double decay) {
        double position = seconds * RATE_HZ;
        for (int i = Math.max(0, (int) position - 6); i < Math.min(signal.length, position + 50); i++) {
            double after = i - position;
            double turn = 0.85 * Math.PI * after + 1e-9;
            signal[i] += (float) (height
                    * (Math.sin(turn) / turn * Math.exp(-after * after / 16)
                            + (after > 0 ? tail * Math.min(1, after / 2) * Math.pow(decay, after) : 0)));
        }
    }

    /** Makes every T wave taller, or turns it over. */
    public void tallTWaves(Beats beats, double height) {
        double widthSeconds = random.nextDouble(0.03, 0.065);
        double delaySeconds = random.nextDouble(0.2, 0.34);
        for (double seconds : beats.seconds()) {
            bell(seconds + delaySeconds, widthSeconds, height);
        }
    }

    public void bell(double seconds, double widthSeconds, double height) {
        Span reach = new Span(seconds - 4 * widthSeconds, seconds + 4 * widthSeconds);
        for (int i = first(reach); i < end(reach); i++) {
            double away = (i / RATE_HZ - seconds) / widthSeconds;
            signal[i] += (float) (height * Math.exp(-0.5 * away * away));
        }
    }

    /** Rounds every sample to the steps of a coarse converter. */
    public void quantise(double step) {
        for (int i = 0; i < signal.length; i++) {
            signal[i] = (float) (step * Math.rint(signal[i] / step));
        }
    }

    private static int first(Span span) {
        return (int) Math.max(0, Math.round(span.startSeconds() * RATE_HZ));
    }

    private int end(Span span) {
        return (int) Math.min(signal.length, Math.round(span.endSeconds() * RATE_HZ));
    }
}
