package org.rhythmdesk.simulation.monitor;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.dsp.MonitorBand;
import org.rhythmdesk.dsp.Sample;
import org.rhythmdesk.recording.BeatType;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.recording.Lead;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.recording.Trigger;
import org.rhythmdesk.simulation.Draws;
import org.rhythmdesk.simulation.Noises;

/** Turns a minute of any annotated recording into what an implanted monitor would store, with the alert that it would raise. */
public record SimulatedMonitor(Random random, Sensing sensing) {
    private static final double RATE_HZ = MonitorBand.RATE_HZ;

    /** The heart's own beats must miss a limit by this share, or the alert is too nearly true to be called false. */
    private static final double MARGIN = 0.15;

    /** What befalls the heart or the signal. */
    public enum Mishap {
        NONE,
        /** The lead vector turns, and the beats shrink. */
        POSTURE,
        LOST_CONTACT,
        MUSCLE_NOISE,
        TALL_T_WAVES,
        /** Beats are subtracted with their P waves. */
        SINUS_ARREST,
        /** Beats are subtracted, and their P waves stay. */
        AV_BLOCK
    }

    /**
     * What the monitor stored.
     *
     * @param beats the heart's own beats
     * @param trigger the gravest alert that it raised, or null
     * @param trueAlert whether the heart's own beats meet that alert's rule; null without an alert, or if they nearly do
     */
    public record Stored(
            Lead lead,
            Beats beats,
            @Nullable Trigger trigger,
            @Nullable Boolean trueAlert) {}

    /**
     * Plays a lead through the monitor.
     *
     * @param across another lead of the same heartbeats, or null
     * @param span where the mishap happens
     */
    public Stored record(Lead lead, @Nullable Lead across, Beats beats, Mishap mishap, Span span) {
        float[] signal = MonitorBand.of(lead);
        double gain = Draws.logUniform(random, 0.15, 0.9) / MonitorBand.typicalHeight(signal, false);
        float[] stored = new float[signal.length];
        Noises.mix(stored, 0, signal, gain, 1);
        Beats left = befall(stored, across == null ? null : MonitorBand.of(across), beats, mishap, span);
        Interference interference = new Interference(random, stored);
        Noises.mix(
                stored,
                0,
                Noises.band(random, stored.length, RATE_HZ, 0.5, 45),
                Draws.logUniform(random, 0.0015, 0.005),
                1);
        if (random.nextDouble() < 0.15) {
            interference.hum(new Span(0, lead.durationSeconds()), Draws.logUniform(random, 0.002, 0.02));
        }
        interference.quantise(Draws.logUniform(random, 0.001, 0.004));
        Beats sensed = sensing.sense(stored);
        Trigger trigger = Stream.of(Trigger.PAUSE, Trigger.TACHYCARDIA, Trigger.BRADYCARDIA)
                .filter(alert -> excess(alert, sensed, lead.durationSeconds()) >= 1)
                .findFirst()
                .orElse(null);
        return new Stored(
                new Lead("ECG", RATE_HZ, stored),
                left,
                trigger,
                trigger == null ? null : truth(trigger, left, lead.durationSeconds()));
    }

    /** Returns whether the heart's own beats meet an alert's rule, or null if they nearly do. */
    public static @Nullable Boolean truth(Trigger trigger, Beats beats, double seconds) {
        double excess = excess(trigger, beats, seconds);
        // A clinic takes the mean of the four intervals, where the monitor needs each of them to be long.
        double[] at = beats.seconds();
        double nearest = trigger != Trigger.BRADYCARDIA
                ? excess
                : IntStream.range(4, at.length)
                        .mapToDouble(i -> (at[i] - at[i - 4]) / 6)
                        .max()
                        .orElse(1);
        return excess >= 1 ? Boolean.TRUE : nearest < 1 - MARGIN ? Boolean.FALSE : null;
    }

    /** Changes the signal, and returns the beats that the heart still makes. */
    private Beats befall(float[] signal, float @Nullable [] across, Beats beats, Mishap mishap, Span span) {
        double height = MonitorBand.typicalHeight(signal, false);
        Interference interference = new Interference(random, signal);
        switch (mishap) {
            case NONE -> {}
            case POSTURE ->
                new Posture(span, random.nextDouble(0.2, 1), Math.min(0.4, random.nextDouble(0.015, 0.045) / height))
                        .apply(random, signal, across, beats.within(span));
            case LOST_CONTACT -> interference.loseContact(span, random.nextDouble(0.8, 2.5));
            case TALL_T_WAVES ->
                interference.tallTWaves(beats, Draws.sign(random) * height * random.nextDouble(0.9, 1.8));
            case MUSCLE_NOISE ->
                Noises.mix(
                        signal,
                        (int) (span.startSeconds() * RATE_HZ),
                        Noises.muscle(random, (int) (span.durationSeconds() * RATE_HZ), RATE_HZ),
                        height * random.nextDouble(0.15, 0.35),
                        40);
            case SINUS_ARREST, AV_BLOCK -> {
                Beats ordinary =
                        beats.keeping(i -> beats.types()[i] == BeatType.NORMAL || beats.types()[i] == BeatType.UNKNOWN);
                if (ordinary.within(span).count() < beats.within(span).count()) {
                    // The mean beat would not cancel an ectopic one, so the heart is left as it is.
                    return beats;
                }
                double interval = Sample.of(beats.intervalsSeconds()).median();
                double pLead = Math.min(0.3, 0.36 * interval);
                MeanBeat mean = MeanBeat.of(
                        signal,
                        ordinary.seconds(),
                        mishap == Mishap.SINUS_ARREST ? pLead : 0.07,
                        Math.min(0.65, interval - pLead));
                Arrays.stream(beats.within(span).seconds()).forEach(seconds -> mean.remove(signal, seconds, 0));
                return beats.keeping(i -> !span.contains(beats.seconds()[i]));
            }
        }
        return beats;
    }

    /** Returns how far some beats go toward an alert: one or more raises it. */
    static double excess(Trigger trigger, Beats beats, double seconds) {
        double[] at = beats.seconds();
        double[] intervals = beats.intervalsSeconds();
        return switch (trigger) {
            case PAUSE ->
                (at.length == 0
                                ? seconds
                                : Math.max(
                                        Math.max(at[0], seconds - at[at.length - 1]),
                                        Arrays.stream(intervals).max().orElse(0)))
                        / 3;
            case BRADYCARDIA ->
                IntStream.rangeClosed(4, intervals.length)
                        .mapToDouble(end ->
                                Sample.of(end - 4, end, i -> intervals[i]).quantile(0) / 1.5)
                        .max()
                        .orElse(0);
            case TACHYCARDIA ->
                IntStream.range(16, at.length)
                        .mapToDouble(i -> 60 * 16 / (at[i] - at[i - 16]) / 140)
                        .max()
                        .orElse(0);
            default -> 0;
        };
    }
}
