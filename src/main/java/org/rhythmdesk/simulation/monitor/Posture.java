package org.rhythmdesk.simulation.monitor;

import java.util.Comparator;
import java.util.Random;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.dsp.MonitorBand;
import org.rhythmdesk.dsp.Sample;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.simulation.Draws;

/**
 * Turns a monitor's lead vector for a while, as a change of posture does. The QRS complexes shrink and change their
 * shape, and the P and T waves need not shrink with them.
 *
 * @param span from the start of the turn to the end of the turn back; it may reach beyond the signal
 * @param heightShare the height of the turned complexes, as a share of the others'
 */
public record Posture(Span span, double turnSeconds, double heightShare) {
    private static final double RATE_HZ = MonitorBand.RATE_HZ;
    private static final int DIRECTIONS = 24;
    private static final int QRS_REACH_SAMPLES = 9;
    private static final int MOST_BEATS = 12;

    /** Draws a turn somewhere in a signal of some length. Most leave complexes too small for a monitor to sense. */
    public static Posture random(Random random, double seconds) {
        double length = Draws.logUniform(random, 2.5, 40);
        double start = random.nextDouble(Math.min(-0.5, 2.5 - length), Math.max(1, seconds - 2.5));
        double share =
                random.nextDouble() < 0.75 ? Draws.logUniform(random, 0.03, 0.25) : Draws.logUniform(random, 0.25, 1.5);
        return new Posture(new Span(start, start + length), Draws.logUniform(random, 0.08, 1.2), share);
    }

    /**
     * Turns a lead in place.
     *
     * @param across another lead of the same heartbeats, or null to make one up from the lead's own slope
     */
    public void apply(Random random, float[] signal, float @Nullable [] across, Beats beats) {
        float[] own = MonitorBand.filtered(signal);
        float[] other = across == null ? slope(own) : MonitorBand.filtered(across);
        double ownHeight = height(own, other, beats, 1, 0);
        double otherScale = ownHeight / height(own, other, beats, 0, 1);
        double angle = random.nextDouble() < 0.25 ? 0 : random.nextDouble(Math.PI);
        if (across != null && random.nextBoolean()) {
            angle = IntStream.range(0, DIRECTIONS)
                            .mapToObj(i -> Math.PI * i / DIRECTIONS)
                            .min(Comparator.comparingDouble(
                                    turn -> height(own, other, beats, Math.cos(turn), otherScale * Math.sin(turn))))
                            .orElseThrow()
                    + 0.15 * random.nextGaussian();
        }
        double ownWeight = Math.cos(angle);
        double otherWeight = otherScale * Math.sin(angle);
        double gain = Math.min(2, heightShare * ownHeight / height(own, other, beats, ownWeight, otherWeight))
                * (random.nextDouble() < 0.25 ? -1 : 1);
        int end = (int) Math.min(signal.length, span.endSeconds() * RATE_HZ);
        for (int i = (int) Math.max(0, span.startSeconds() * RATE_HZ); i < end; i++) {
            double inside = Math.min(i / RATE_HZ - span.startSeconds(), span.endSeconds() - i / RATE_HZ);
            double turned = Math.max(0, Math.min(1, inside / turnSeconds));
            signal[i] += (float) (turned * (gain * (ownWeight * own[i] + otherWeight * other[i]) - own[i]));
        }
    }

    /** Returns the median height of the first few complexes in a mixture of two leads. */
    private static double height(float[] own, float[] other, Beats beats, double ownWeight, double otherWeight) {
        double median = Sample.of(0, Math.min(MOST_BEATS, beats.count()), beat -> {
                    int mark = (int) (beats.seconds()[beat] * RATE_HZ);
                    double highest = 0;
                    for (int i = Math.max(0, mark - QRS_REACH_SAMPLES);
                            i < Math.min(own.length, mark + QRS_REACH_SAMPLES);
                            i++) {
                        highest = Math.max(highest, Math.abs(ownWeight * own[i] + otherWeight * other[i]));
                    }
                    return highest;
                })
                .median();
        return median > 1e-6 ? median : 1;
    }

    /** The slope, smoothed so that it is as broad as the complexes themselves. */
    private static float[] slope(float[] signal) {
        float[] slope = new float[signal.length];
        for (int i = 2; i < signal.length - 2; i++) {
            slope[i] = signal[i + 2] + signal[i + 1] - signal[i - 1] - signal[i - 2];
        }
        return slope;
    }
}
