package org.rhythmdesk.training.trace;

import java.util.List;
import java.util.Random;
import org.rhythmdesk.detect.trace.TraceOutput;
import org.rhythmdesk.recording.BeatType;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.simulation.Noises;

/** Lays one patient's real waves on a {@link RhythmPlan}, which gives a trace about which everything is known. */
final class Composer {
    private static final double RATE_HZ = LabelledTrace.RATE_HZ;

    private final Random random;
    private final BeatDonor donor;
    private final List<BeatDonor.Wave> ventricular;
    private final BeatDonor.Wave ectopicP;
    private final double ventricularGain;
    private final double pGain;
    private final double ectopicGain;
    private final double leadSeconds;
    private final double ectopicLeadSeconds;
    private final double qrsWidth;
    private final double spikeHeight;
    private final double spikeLeadSeconds;
    private final LabelledTrace trace;

    /**
     * Chooses the waves of one trace.
     *
     * @param withVentricular the donors who have ventricular beats to lend to one who has none
     */
    Composer(Random random, List<BeatDonor> donors, List<BeatDonor> withVentricular, int length) {
        this.random = random;
        donor = any(random.nextDouble() < 0.35 ? withVentricular : donors);
        boolean own = !donor.ventricular().isEmpty();
        ventricular = own ? donor.ventricular() : any(withVentricular).ventricular();
        ventricularGain = own
                ? 1
                : sign()
                        * random.nextDouble(0.6, 1.8)
                        / (0.05 + ventricular.get(0).height());
        double pHeight = donor.pWave().height() + 1e-3;
        pGain = Math.min(
                0.5 / pHeight, Math.max(0.035 / pHeight, random.nextDouble() < 0.25 ? random.nextDouble(1, 3) : 1));
        ectopicP = any(donors).pWave();
        ectopicGain = sign() * random.nextDouble(0.5, 1.2) * pGain * pHeight / (ectopicP.height() + 1e-3);
        leadSeconds = donor.leadSeconds() + (random.nextDouble() < 0.2 ? random.nextDouble(0.02, 0.14) : 0);
        ectopicLeadSeconds = Math.max(0.1, leadSeconds + random.nextDouble(-0.05, 0.04));
        qrsWidth = random.nextDouble() < 0.12 ? random.nextDouble(1.2, 1.6) : random.nextDouble(0.9, 1.1);
        spikeHeight = sign() * random.nextDouble(0.15, 1.3);
        spikeLeadSeconds = random.nextDouble(0.05, 0.1);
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
        for (double due : plan.blocked) {
            if (drawn.contains(due - startSeconds)) {
                addPWave(donor.pWave(), due - startSeconds - leadSeconds, pGain);
            }
        }
        plan.fibrillation.forEach(span -> addFibrillation(visible(span, startSeconds)));
        plan.flutter.forEach(flutter -> addFlutter(visible(flutter.span(), startSeconds), flutter.cycleSeconds()));
        // A P wave that falls on a QRS complex cannot be seen.
        Beats beats = trace.beatTimes();
        for (double seconds : List.copyOf(trace.pWaves)) {
            if (beats.within(new Span(seconds - 0.14, seconds + 0.07)).count() > 0) {
                trace.set(new Span(seconds - 0.08, seconds + 0.08), LabelledTrace.UNKNOWN, TraceOutput.P_WAVE);
            }
        }
        return trace;
    }

    private void addBeat(RhythmPlan.Beat beat, double seconds, double intervalSeconds) {
        boolean wide = beat.type() == BeatType.VENTRICULAR || beat.type() == BeatType.PACED;
        double gain = (wide ? ventricularGain : 1) / 2;
        // The mean of two beats has less noise, which would otherwise stop where the wave does.
        BeatDonor.Wave first =
                wide && random.nextDouble() < 0.85 ? ventricular.get(0) : any(wide ? ventricular : donor.normal());
        for (BeatDonor.Wave wave : List.of(first, wide ? first : any(donor.normal()))) {
            double tStretch = Math.max(0.4, Math.min(1.2, Math.pow(intervalSeconds / wave.intervalSeconds(), 0.5)));
            wave.addTo(trace.signal, seconds, gain * (1 + 0.05 * random.nextGaussian()), wide ? 1 : qrsWidth, tStretch);
        }
        double mark = seconds;
        if (beat.type() == BeatType.PACED) {
            mark = seconds - spikeLeadSeconds / 2;
            new BeatDonor.Wave(new float[] {0, 0, 1, -0.25f, -0.1f, 0}, 2, 1)
                    .addTo(trace.signal, seconds - spikeLeadSeconds, spikeHeight, 1, 1);
        }
        trace.beats.add(new LabelledTrace.Beat(mark, beat.type()));
        if (beat.atria() == RhythmPlan.Atria.SINUS) {
            double lead = leadSeconds + beat.delaySeconds() + (wide ? spikeLeadSeconds : 0);
            addPWave(donor.pWave(), seconds - Math.min(lead, 0.55 * intervalSeconds), pGain);
        } else if (beat.atria() == RhythmPlan.Atria.ECTOPIC) {
            addPWave(ectopicP, seconds - Math.min(ectopicLeadSeconds, 0.5 * intervalSeconds), ectopicGain);
        }
    }

    private void addPWave(BeatDonor.Wave wave, double seconds, double gain) {
        wave.addTo(trace.signal, seconds, gain * (1 + 0.1 * random.nextGaussian()), 1, 1);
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
                ectopicP.addTo(waves, at, 1, 1.1, 1);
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
        return choices.get(random.nextInt(choices.size()));
    }

    private int sign() {
        return random.nextBoolean() ? 1 : -1;
    }
}
