package org.rhythmdesk.training.trace;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.rhythmdesk.detect.trace.TraceOutput;
import org.rhythmdesk.dsp.Windows;
import org.rhythmdesk.recording.BeatType;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.simulation.Draws;
import org.rhythmdesk.simulation.Noises;
import org.rhythmdesk.simulation.monitor.Interference;

/** Lays one patient's real waves on a {@link RhythmPlan}, which gives a trace about which everything is known. */
final class Composer {
    private static final double RATE_HZ = LabelledTrace.RATE_HZ;

    /** A smaller P wave, in beat heights, cannot be seen, and nor can a rhythm that is told by it. */
    private static final double VISIBLE_P_WAVE = 0.022;

    private final Random random;
    private final BeatDonor donor;
    private final Shape conducted;
    private final List<Shape> ventricular = new ArrayList<>();
    private final List<Shape> ectopicP = new ArrayList<>();
    private final Shape sinusP;
    private final Shape focusP;
    private final double pHeight;
    private final double leadSeconds;
    private final double ectopicLeadSeconds;
    private final double retrogradeSeconds;
    private final double spikeHeight;
    private final double spikeLeadSeconds;
    private final double atrialSpikeHeight;
    private final double spikeTail;
    private final double breathHz;
    private final double breathDepth;
    private final LabelledTrace trace;

    /** Some examples of one wave, and how they are scaled. */
    private record Shape(List<BeatDonor.Wave> waves, double gain, double width) {
        static Shape ofHeight(List<BeatDonor.Wave> waves, double height, double width) {
            return new Shape(waves, height / (waves.get(0).height() + 1e-3), width);
        }
    }

    /**
     * Chooses the waves of one trace. A type is relative to the patient, so a conducted beat is sometimes as wide as a
     * ventricular one, and a ventricular beat is sometimes small or only a little wider than the others.
     *
     * @param withVentricular the donors who have ventricular beats to lend to one who has none
     */
    Composer(Random random, List<BeatDonor> donors, List<BeatDonor> withVentricular, int length) {
        this.random = random;
        donor = any(random.nextDouble() < 0.2 ? withVentricular : donors);
        boolean bundleBranchBlock = random.nextDouble() < 0.08;
        conducted = bundleBranchBlock
                ? Shape.ofHeight(any(withVentricular).ventricular().subList(0, 1), sign(), random.nextDouble(0.8, 1))
                : new Shape(
                        donor.normal(),
                        1,
                        random.nextDouble() < 0.12 ? random.nextDouble(1.2, 1.6) : random.nextDouble(0.9, 1.1));
        for (int focus = 0; focus < 2; focus++) {
            double height = sign() * Draws.logUniform(random, 0.35, 2.2);
            ventricular.add(
                    focus == 0 && !donor.ventricular().isEmpty()
                            ? new Shape(donor.ventricular().subList(0, 1), 1, 1)
                            : random.nextDouble() < 0.2
                                    ? Shape.ofHeight(
                                            any(donors).normal(),
                                            height,
                                            conducted.width * random.nextDouble(1.25, 1.8))
                                    : Shape.ofHeight(
                                            List.of(any(any(withVentricular).ventricular())),
                                            height,
                                            random.nextDouble(0.85, 1.15)));
        }
        double own = donor.pWave().height();
        double size = random.nextDouble();
        pHeight = size < 0.08
                ? random.nextDouble(0.02)
                : Math.min(0.5, Math.max(0.025, own) * (size < 0.3 ? random.nextDouble(1, 3) : 1));
        sinusP = Shape.ofHeight(List.of(donor.pWave()), pHeight, random.nextDouble(0.85, 1.15));
        for (int focus = random.nextInt(1, 4); focus > 0; focus--) {
            ectopicP.add(
                    Shape.ofHeight(List.of(any(donors).pWave()), sign() * random.nextDouble(0.4, 1.2) * pHeight, 1));
        }
        BeatDonor.Wave otherP =
                random.nextBoolean() ? donor.pWave() : any(donors).pWave();
        double likeness =
                Math.signum(Windows.dot(otherP.samples(), donor.pWave().samples()));
        focusP = Shape.ofHeight(
                List.of(otherP), -likeness * random.nextDouble(0.5, 1.3) * pHeight, random.nextDouble(0.7, 1.1));
        leadSeconds = donor.leadSeconds()
                + (bundleBranchBlock ? 0.03 : 0)
                + (random.nextDouble() < 0.25 ? random.nextDouble(0.02, 0.18) : 0);
        ectopicLeadSeconds = Math.max(0.1, donor.leadSeconds() + random.nextDouble(-0.05, 0.03));
        retrogradeSeconds = random.nextDouble(-0.075, 0.17);
        spikeHeight = random.nextDouble() < 0.1 ? 0 : sign() * Draws.logUniform(random, 0.15, 6);
        atrialSpikeHeight = random.nextDouble() < 0.4 ? spikeHeight * random.nextDouble(-1, 1) : 0;
        spikeLeadSeconds = random.nextDouble(0.05, 0.11);
        spikeTail = random.nextDouble(-0.3, 0.1);
        breathHz = random.nextDouble(0.12, 0.4);
        breathDepth = Draws.logUniform(random, 0.01, 0.25);
        trace = new LabelledTrace(new float[length], donor.heightMillivolts());
    }

    /** Composes the part of a plan that starts at a time. */
    LabelledTrace compose(RhythmPlan plan, double startSeconds) {
        trace.set(trace.whole(), LabelledTrace.NO, TraceOutput.values());
        trace.set(trace.whole(), LabelledTrace.UNKNOWN, TraceOutput.INSIDE_QRS, TraceOutput.INSIDE_P_WAVE);
        Span drawn = new Span(-0.7, trace.whole().endSeconds() + 0.5);
        double last = Double.NEGATIVE_INFINITY;
        for (RhythmPlan.Beat beat : plan.beats) {
            double seconds = beat.seconds() - startSeconds;
            if (drawn.contains(seconds)) {
                addBeat(beat, seconds, Math.min(1.3, seconds - last));
            }
            last = seconds;
        }
        for (RhythmPlan.Blocked wave : plan.blocked) {
            if (drawn.contains(wave.dueSeconds() - startSeconds)) {
                boolean sinus = wave.atria() == RhythmPlan.Atria.SINUS;
                addPWave(
                        sinus ? sinusP : any(ectopicP),
                        wave.dueSeconds() - startSeconds - (sinus ? leadSeconds : ectopicLeadSeconds));
            }
        }
        for (RhythmPlan.Named named : plan.named) {
            Span span = visible(named.span(), startSeconds);
            ReferenceLabels.setRhythm(trace, span, named.rhythm());
            if (pHeight < VISIBLE_P_WAVE) {
                trace.set(span, LabelledTrace.UNKNOWN, ReferenceLabels.RHYTHMS);
                trace.set(span, LabelledTrace.NO, TraceOutput.ATRIAL_FIBRILLATION, TraceOutput.ATRIAL_FLUTTER);
            }
        }
        plan.doubtful.forEach(
                named -> trace.set(visible(named.span(), startSeconds), LabelledTrace.UNKNOWN, named.rhythm()));
        if (pHeight < VISIBLE_P_WAVE) {
            trace.set(trace.whole(), LabelledTrace.UNKNOWN, TraceOutput.P_WAVE);
        }
        plan.fibrillation.forEach(span -> addFibrillation(visible(span, startSeconds)));
        plan.flutter.forEach(flutter -> addFlutter(visible(flutter.span(), startSeconds), flutter.cycleSeconds()));
        // A P wave that falls on a QRS complex cannot be seen.
        Beats beats = trace.beatTimes();
        for (double seconds : List.copyOf(trace.pWaves)) {
            if (beats.within(new Span(seconds - 0.11, seconds + 0.06)).count() > 0) {
                trace.set(new Span(seconds - 0.08, seconds + 0.08), LabelledTrace.UNKNOWN, TraceOutput.P_WAVE);
            }
        }
        return trace;
    }

    private void addBeat(RhythmPlan.Beat beat, double seconds, double intervalSeconds) {
        boolean paced = beat.type() == BeatType.PACED;
        Shape shape = paced || beat.type() == BeatType.VENTRICULAR
                ? ventricular.get(paced || random.nextDouble() < 0.9 ? 0 : 1)
                : conducted;
        double gain = shape.gain * (1 + breathDepth * Math.sin(2 * Math.PI * breathHz * seconds));
        // The mean of two beats has less noise, which would otherwise stop where the wave does.
        for (int half = 0; half < 2; half++) {
            BeatDonor.Wave wave = any(shape.waves);
            double tStretch = Math.max(0.4, Math.min(1.2, Math.pow(intervalSeconds / wave.intervalSeconds(), 0.4)));
            wave.addTo(trace.signal, seconds, gain / 2 * (1 + 0.04 * random.nextGaussian()), shape.width, tStretch);
        }
        double lead =
                Math.min(leadSeconds, 0.5 * intervalSeconds) + beat.delaySeconds() + (paced ? spikeLeadSeconds : 0);
        if (paced) {
            Interference pacemaker = new Interference(random, trace.signal);
            pacemaker.spike(seconds - spikeLeadSeconds, spikeHeight * random.nextDouble(0.7, 1.1), spikeTail, 0.75);
            if (beat.atria() == RhythmPlan.Atria.SINUS) {
                pacemaker.spike(seconds - lead - 0.05, atrialSpikeHeight, spikeTail, 0.75);
            }
        }
        BeatType type = paced && spikeHeight == 0 ? BeatType.UNKNOWN : beat.type();
        trace.beats.add(new LabelledTrace.Beat(paced ? seconds - spikeLeadSeconds / 3 : seconds, type));
        switch (beat.atria()) {
            case SINUS -> addPWave(sinusP, seconds - lead);
            case ECTOPIC -> addPWave(any(ectopicP), seconds - Math.min(ectopicLeadSeconds, 0.5 * intervalSeconds));
            case FOCUS -> addPWave(focusP, seconds - ectopicLeadSeconds);
            case RETROGRADE -> addPWave(focusP, seconds + retrogradeSeconds);
            case NONE -> {}
        }
    }

    private void addPWave(Shape shape, double seconds) {
        shape.waves.get(0).addTo(trace.signal, seconds, shape.gain * (1 + 0.1 * random.nextGaussian()), shape.width, 1);
        trace.pWaves.add(seconds);
    }

    private void addFibrillation(Span span) {
        int length = LabelledTrace.index(span.durationSeconds());
        if (length > 8) {
            double lowHz = random.nextDouble(3.5, 7);
            float[] waves = Noises.band(random, length, RATE_HZ, lowHz, lowHz + random.nextDouble(1, 4));
            Noises.mix(
                    trace.signal,
                    LabelledTrace.index(span.startSeconds()),
                    waves,
                    0.05 * Math.pow(random.nextDouble(), 2),
                    8);
            ReferenceLabels.setAtrialFibrillation(trace, span);
        }
    }

    /** Flutter waves are a sawtooth in some leads and a row of P waves in others. */
    private void addFlutter(Span span, double cycleSeconds) {
        int length = LabelledTrace.index(span.durationSeconds());
        if (length <= 8) {
            return;
        }
        float[] waves = new float[length];
        double phase = random.nextDouble();
        if (random.nextBoolean()) {
            double overtone = random.nextDouble(0.1, 0.5);
            double shift = random.nextDouble(2 * Math.PI);
            for (int i = 0; i < length; i++) {
                double angle = 2 * Math.PI * (phase + i / RATE_HZ / cycleSeconds);
                waves[i] = (float) (Math.sin(angle)
                        + overtone * Math.sin(2 * angle + shift)
                        + overtone * overtone * Math.sin(3 * angle + 2 * shift));
            }
        } else {
            for (double at = -phase * cycleSeconds; at < span.durationSeconds(); at += cycleSeconds) {
                ectopicP.get(0).waves.get(0).addTo(waves, at, 1, 1.1, 1);
            }
        }
        double level = sign() * 0.02 * Math.pow(6, random.nextDouble());
        Noises.mix(trace.signal, LabelledTrace.index(span.startSeconds()), Noises.unit(waves), level, 8);
        ReferenceLabels.setAtrialFlutter(trace, span);
    }

    private Span visible(Span span, double startSeconds) {
        return new Span(
                Math.max(-0.1, span.startSeconds() - startSeconds),
                Math.min(trace.whole().endSeconds() + 0.1, span.endSeconds() - startSeconds));
    }

    private <T> T any(List<T> choices) {
        return Draws.any(random, choices);
    }

    private int sign() {
        return Draws.sign(random);
    }
}
