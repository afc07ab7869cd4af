package org.rhythmdesk.training.trace;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.rhythmdesk.detect.trace.TraceOutput;
import org.rhythmdesk.dsp.Peaks;
import org.rhythmdesk.dsp.Sample;
import org.rhythmdesk.recording.BeatType;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.recording.Lead;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.simulation.Draws;
import org.rhythmdesk.simulation.Noises;
import org.rhythmdesk.simulation.monitor.Interference;
import org.rhythmdesk.simulation.monitor.MeanBeat;
import org.rhythmdesk.simulation.monitor.Sensing;
import org.rhythmdesk.simulation.monitor.SimulatedMonitor;
import org.rhythmdesk.simulation.monitor.SimulatedMonitor.Mishap;

/**
 * Makes the examples on which a network that has learned everything else still fails.
 *
 * @param holters recordings with every beat's type, and a second lead
 * @param sinus recordings of sinus rhythm whose P waves are marked
 */
record HardExamples(List<LabelledTrace> holters, List<LabelledTrace> sinus) {
    private static final double RATE_HZ = LabelledTrace.RATE_HZ;

    /** Returns a Holter recording as a {@link SimulatedMonitor} stores it when something befalls it. */
    LabelledTrace monitored(Random random, int length) {
        LabelledTrace heart = Examples.cut(random, holters, length);
        Beats beats = heart.beatTimes().withTypes(i -> heart.beats.get(i).type());
        double seconds = Draws.logUniform(random, 3, 18);
        double start = random.nextDouble(2 - seconds, Math.max(2, heart.whole().endSeconds() - 2));
        Span span = new Span(start, start + seconds);
        var mishap = Draws.any(
                random,
                List.of(
                        Mishap.POSTURE,
                        Mishap.POSTURE,
                        Mishap.LOST_CONTACT,
                        Mishap.LOST_CONTACT,
                        Mishap.AV_BLOCK,
                        Mishap.AV_BLOCK,
                        Mishap.SINUS_ARREST,
                        Mishap.MUSCLE_NOISE));
        if (beats.count() < 6) {
            return heart;
        }
        var stored = new SimulatedMonitor(random, Sensing.USUAL)
                .record(
                        new Lead("", RATE_HZ, heart.signal),
                        heart.across == null ? null : new Lead("", RATE_HZ, heart.across),
                        beats,
                        mishap,
                        span);
        double height = Math.max(
                0.1,
                Sample.of(
                                0,
                                beats.count(),
                                i -> span.contains(beats.seconds()[i])
                                        ? Double.NaN
                                        : Peaks.magnitude(
                                                stored.lead().millivolts(),
                                                LabelledTrace.index(beats.seconds()[i]) - 8,
                                                LabelledTrace.index(beats.seconds()[i]) + 8))
                        .quantile(0.6));
        Arrays.fill(heart.signal, 0);
        Noises.mix(heart.signal, 0, stored.lead().millivolts(), Double.isNaN(height) ? 3 : 1 / height, 1);
        heart.across = null;
        heart.finished = true;
        heart.set(span, LabelledTrace.UNKNOWN, TraceOutput.P_WAVE, TraceOutput.INSIDE_P_WAVE, TraceOutput.INSIDE_QRS);
        if (mishap == Mishap.LOST_CONTACT) {
            new Corruptions(random, heart).lose(span, TraceOutput.LOST);
        } else if (mishap == Mishap.MUSCLE_NOISE) {
            heart.set(span, LabelledTrace.UNKNOWN, TraceOutput.UNREADABLE);
        } else if (stored.beats().count() < beats.count()) {
            heart.beats.removeIf(beat -> span.contains(beat.seconds()));
            heart.set(new Span(start - 1, span.endSeconds() + 1), LabelledTrace.UNKNOWN, ReferenceLabels.RHYTHMS);
        }
        return heart;
    }

    /** Returns P waves without any beat, which the detector magnifies to the height of beats. */
    LabelledTrace standstill(Random random, int length) {
        LabelledTrace donor = Examples.cut(random, sinus, length);
        LabelledTrace trace = new LabelledTrace(new float[length], donor.heightMillivolts);
        trace.set(trace.whole(), LabelledTrace.NO, TraceOutput.values());
        trace.set(
                trace.whole(),
                LabelledTrace.UNKNOWN,
                TraceOutput.INSIDE_P_WAVE,
                TraceOutput.SECOND_DEGREE_BLOCK,
                TraceOutput.COMPLETE_BLOCK);
        MeanBeat real = MeanBeat.of(donor.signal, donor.pWaveTimes().seconds(), 0.09, 0.08);
        Beats beats = donor.beatTimes();
        boolean clearOfQrs = donor.pWaves.stream().allMatch(at -> beats.nearest(at, 0.135) < 0);
        boolean simulated = !clearOfQrs || real.height() < 0.02 || random.nextDouble() < 0.4;
        double height = Draws.logUniform(random, 0.06, 0.3);
        double widthSeconds = random.nextDouble(0.018, 0.034);
        double recoil = Math.min(0, random.nextDouble(-0.8, 1));
        double cycle = random.nextDouble(0.45, 1.2);
        Interference drawing = new Interference(random, trace.signal);
        for (double at = random.nextDouble(cycle);
                at < length / RATE_HZ;
                at += cycle * (1 + 0.02 * random.nextGaussian())) {
            if (simulated) {
                drawing.bell(at, widthSeconds, height);
                drawing.bell(at + 2 * widthSeconds, widthSeconds, height * recoil);
            } else {
                real.addTo(trace.signal, at, height / real.height());
            }
            trace.pWaves.add(at);
        }
        // The usual corruptions would make these P waves as sharp as beats, with no beat beside them to tell them by.
        trace.finished = true;
        Noises.mix(
                trace.signal,
                0,
                Noises.band(random, length, RATE_HZ, 0.5, random.nextDouble(20, 55)),
                height * Draws.logUniform(random, 0.02, 0.25),
                1);
        Noises.mix(
                trace.signal,
                0,
                Noises.band(random, length, RATE_HZ, 0.1, 0.5),
                height * Draws.logUniform(random, 0.03, 0.6),
                1);
        return trace;
    }

    /** Returns sinus rhythm played slowly, so that its conducted beats are as wide as in bundle branch block. */
    LabelledTrace wideButConducted(Random random, int length) {
        LabelledTrace trace = Draws.any(random, sinus);
        double speed = random.nextDouble(0.55, 0.78);
        int fitting = Math.min(length, (int) (trace.signal.length / speed) & ~1);
        LabelledTrace slow = trace.cut(
                random.nextInt(Math.max(1, trace.signal.length - (int) (fitting * speed))), fitting, speed, 0);
        Beats pWaves = slow.pWaveTimes();
        slow.beats.replaceAll(beat -> beat.type() == BeatType.UNKNOWN
                        && pWaves.within(new Span(beat.seconds() - 0.45, beat.seconds()))
                                        .count()
                                == 1
                ? new LabelledTrace.Beat(beat.seconds(), BeatType.NORMAL)
                : beat);
        return slow;
    }
}
