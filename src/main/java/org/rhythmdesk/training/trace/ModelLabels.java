package org.rhythmdesk.training.trace;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.rhythmdesk.detect.Piecewise;
import org.rhythmdesk.detect.trace.TraceFrames;
import org.rhythmdesk.detect.trace.TraceNetwork;
import org.rhythmdesk.detect.trace.TraceOutput;
import org.rhythmdesk.detect.vote.Vote;
import org.rhythmdesk.dsp.Sample;
import org.rhythmdesk.neural.TrainedUNet;
import org.rhythmdesk.quality.SpanSet;
import org.rhythmdesk.recording.BeatType;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.recording.Lead;
import org.rhythmdesk.recording.Span;

/**
 * Lets a partly trained network label what the databases do not: the beats of traces that have only a rhythm label,
 * and the P waves of sinus rhythm. A label is kept only where something else bears it out, and is unknown elsewhere.
 */
record ModelLabels(TrainedUNet network) {
    private static final double SAME_BEAT_SECONDS = 0.12;
    private static final double LONGEST_INTERVAL_SECONDS = 2.2;
    private static final double FAST_INTERVAL_SECONDS = 0.52;
    private static final double STEADY_LOG_RATIO = 0.2;
    private static final int NEIGHBOURS = 6;
    private static final double SAME_PR_SECONDS = 0.025;

    private static final double PIECE_SECONDS = 60;
    private static final int RUN_BEATS = 5;
    private static final double RUN_INTERVAL_SECONDS = 0.64;

    void add(Group.Marking marking, LabelledTrace trace) {
        switch (marking) {
            case NOTHING -> {}
            case P_WAVES -> addPWaves(trace);
            case BEATS_AND_P_WAVES -> addBeatsAndPWaves(trace, trace.typeOfAllBeats);
            case VENTRICULAR_BEATS -> {
                if (trace.tachycardia != null) {
                    addVentricularTachycardia(trace, trace.tachycardia);
                } else if (trace.holdsOneRun != null) {
                    addRun(trace, trace.holdsOneRun);
                }
            }
        }
        if (trace.holdsNoRun && trace.otherLead != null) {
            takeBeatsFromClearerLead(trace, trace.otherLead);
        }
    }

    /** Returns the beats of two simultaneous leads, taken at each moment from the one that is more readable. */
    private static Beats jointPeaks(TraceFrames own, TraceFrames other) {
        float[] first = own.logits(TraceOutput.QRS);
        float[] second = other.logits(TraceOutput.QRS);
        float[] joint = new float[first.length];
        for (int i = 0; i < joint.length; i++) {
            double seconds = i / TraceNetwork.FRAME_RATE_HZ;
            boolean ownIsClearer =
                    own.logitAt(TraceOutput.UNREADABLE, seconds) < other.logitAt(TraceOutput.UNREADABLE, seconds);
            joint[i] = ownIsClearer ? first[i] : second[i];
        }
        return new TraceFrames(own.band(), own.height(), new float[][] {joint}).peaks(TraceOutput.QRS, 0.5);
    }

    /** Where an artefact hides one lead of a false alarm, the other shows when the heart really beat. None of those beats is in a run. */
    private void takeBeatsFromClearerLead(LabelledTrace trace, LabelledTrace otherLead) {
        TraceFrames own = TraceNetwork.read(network, trace.lead());
        TraceFrames other = TraceNetwork.read(network, otherLead.lead());
        double[] at = jointPeaks(own, other).seconds();
        Beats marked = trace.beatTimes();
        trace.beats.clear();
        trace.set(trace.whole(), LabelledTrace.UNKNOWN, TraceOutput.QRS);
        for (int i = 0; i < at.length; i++) {
            double seconds = at[i];
            int same = marked.nearest(seconds, SAME_BEAT_SECONDS / 2);
            double clearest = Math.min(
                    own.logitAt(TraceOutput.UNREADABLE, seconds), other.logitAt(TraceOutput.UNREADABLE, seconds));
            boolean mayBeVentricular = Math.min(
                            own.logitAt(TraceOutput.VENTRICULAR, seconds),
                            other.logitAt(TraceOutput.VENTRICULAR, seconds))
                    > -2;
            boolean early = i > 1 && at[i] - at[i - 1] < 0.9 * (at[i - 1] - at[i - 2]);
            trace.beats.add(new LabelledTrace.Beat(
                    same < 0 ? seconds : marked.seconds()[same],
                    early || mayBeVentricular ? BeatType.UNKNOWN : BeatType.NORMAL));
            if (i > 0 && clearest < -1 && seconds - at[i - 1] < LONGEST_INTERVAL_SECONDS) {
                trace.set(new Span(at[i - 1], seconds), LabelledTrace.NO, TraceOutput.QRS);
            }
        }
    }

    /** Takes the fast beats in a row that look most ventricular in both leads for the run that the experts found. */
    private void addRun(LabelledTrace trace, Span holdsRun) {
        TraceFrames own = TraceNetwork.read(network, trace.lead());
        TraceFrames other = trace.otherLead == null ? own : TraceNetwork.read(network, trace.otherLead.lead());
        double[] at = own.peaks(TraceOutput.QRS, 0.3).seconds();
        double[] looks = Arrays.stream(at)
                .map(seconds -> TraceFrames.probability(Math.max(
                        own.logitAt(TraceOutput.VENTRICULAR, seconds),
                        other.logitAt(TraceOutput.VENTRICULAR, seconds))))
                .toArray();
        IntPredicate followsFast = i -> i > 0 && i < at.length && at[i] - at[i - 1] < RUN_INTERVAL_SECONDS;
        IntToDoubleFunction score =
                first -> Sample.of(first, first + RUN_BEATS, i -> looks[i]).mean();
        Optional<Integer> best = IntStream.rangeClosed(0, at.length - RUN_BEATS)
                .filter(first -> holdsRun.contains(at[first + RUN_BEATS - 1])
                        && IntStream.range(first + 1, first + RUN_BEATS).allMatch(followsFast))
                .boxed()
                .max(Comparator.comparingDouble(score::applyAsDouble))
                .filter(first -> score.applyAsDouble(first) > 0.3);
        int first = best.orElse(0);
        int end = best.isPresent() ? first + RUN_BEATS : 0;
        while (best.isPresent() && followsFast.test(first) && looks[first - 1] > 0.3) {
            first--;
        }
        while (best.isPresent() && followsFast.test(end) && looks[end] > 0.3) {
            end++;
        }
        for (int i = 0; i < at.length; i++) {
            trace.beats.add(new LabelledTrace.Beat(
                    at[i],
                    i >= first && i < end
                            ? BeatType.VENTRICULAR
                            : looks[i] < 0.05 ? BeatType.NORMAL : BeatType.UNKNOWN));
        }
        if (best.isPresent()) {
            Span run = new Span(at[first], at[end - 1]);
            ReferenceLabels.setReadable(trace, run);
            trace.set(run, LabelledTrace.NO, TraceOutput.QRS);
        }
    }

    /** Adds the beats on which the network and the vote of the classic detectors agree, and then their P waves. */
    private void addBeatsAndPWaves(LabelledTrace trace, BeatType type) {
        Lead lead = trace.lead();
        TraceFrames frames = TraceNetwork.read(network, lead);
        Beats candidates = frames.peaks(TraceOutput.QRS, 0.15);
        Beats voted = new Vote().detect(lead);
        List<Double> doubtful = new ArrayList<>();
        double last = 0;
        for (int i = 0; i < candidates.count(); i++) {
            double seconds = candidates.seconds()[i];
            float confidence = candidates.confidence()[i];
            if (confidence > 0.8 || confidence > 0.5 && isNear(voted, seconds)) {
                trace.beats.add(new LabelledTrace.Beat(seconds, type));
                if (seconds - last < LONGEST_INTERVAL_SECONDS) {
                    trace.set(new Span(last, seconds + 0.2), LabelledTrace.NO, TraceOutput.QRS);
                }
                last = seconds;
            } else {
                doubtful.add(seconds);
            }
        }
        Arrays.stream(voted.seconds()).filter(at -> !isNear(candidates, at)).forEach(doubtful::add);
        for (double seconds : doubtful) {
            Span around = new Span(seconds - SAME_BEAT_SECONDS, seconds + SAME_BEAT_SECONDS);
            trace.set(around, LabelledTrace.UNKNOWN, TraceOutput.QRS);
        }
        addPWaves(trace, frames.peaks(TraceOutput.P_WAVE, 0.25));
    }

    /**
     * Adds the beats that the network is sure of, outside ventricular fibrillation. In sub-episodes that are labelled as
     * ventricular tachycardia, a beat with a short interval on both sides is ventricular.
     */
    private void addVentricularTachycardia(LabelledTrace trace, SpanSet tachycardia) {
        Beats found = TraceNetwork.read(network, trace.lead()).peaks(TraceOutput.QRS, 0.5);
        double[] at = found.keeping(
                        i -> trace.at(TraceOutput.VENTRICULAR_FIBRILLATION, found.seconds()[i]) != LabelledTrace.YES)
                .seconds();
        for (int i = 0; i < at.length; i++) {
            boolean inRun = i > 0
                    && i + 1 < at.length
                    && Math.max(at[i] - at[i - 1], at[i + 1] - at[i]) < FAST_INTERVAL_SECONDS
                    && tachycardia.overlapSeconds(new Span(at[i - 1], at[i + 1])) > 0;
            trace.beats.add(new LabelledTrace.Beat(at[i], inRun ? BeatType.VENTRICULAR : BeatType.UNKNOWN));
            if (inRun && Math.abs(Math.log((at[i] - at[i - 1]) / (at[i + 1] - at[i]))) < STEADY_LOG_RATIO) {
                trace.set(
                        new Span(at[i - 1], at[i + 1]),
                        LabelledTrace.NO,
                        TraceOutput.QRS,
                        TraceOutput.UNREADABLE,
                        TraceOutput.LOST,
                        TraceOutput.ATRIAL_FIBRILLATION,
                        TraceOutput.ATRIAL_FLUTTER);
            }
        }
    }

    /** Adds the P waves before a trace's known beats. */
    private void addPWaves(LabelledTrace trace) {
        Lead lead = trace.lead();
        List<Beats> pieces = new ArrayList<>();
        for (double start = 0; start < lead.durationSeconds(); start += PIECE_SECONDS) {
            double from = Math.max(0, start - 2);
            pieces.add(TraceNetwork.read(network, lead.slice(new Span(from, start + PIECE_SECONDS + 2)))
                    .peaks(TraceOutput.P_WAVE, 0.25)
                    .shifted(from)
                    .within(new Span(start, start + PIECE_SECONDS)));
        }
        addPWaves(trace, Piecewise.joined(pieces));
    }

    /** A P wave is kept where the rhythm is regular and most beats nearby have one at the same distance. */
    private static void addPWaves(LabelledTrace trace, Beats found) {
        Beats beats = trace.beatTimes();
        double[] at = beats.seconds();
        double[] intervals = beats.intervalsSeconds();
        double[] leads = new double[at.length];
        for (int i = 0; i < at.length; i++) {
            int before = found.indexFrom(at[i] - 0.07) - 1;
            leads[i] = before < 0 || at[i] - found.seconds()[before] > 0.4 ? -1 : at[i] - found.seconds()[before];
        }
        for (int i = 1; i < at.length; i++) {
            int from = Math.max(0, i - NEIGHBOURS);
            double[] nearby = Arrays.copyOfRange(leads, from, Math.min(at.length, i + NEIGHBOURS));
            double usualLead = Sample.of(nearby).median();
            long agreeing = Arrays.stream(nearby)
                    .filter(other -> Math.abs(other - usualLead) < SAME_PR_SECONDS)
                    .count();
            double usualInterval = Sample.of(
                            Arrays.copyOfRange(intervals, from, Math.min(intervals.length, i + NEIGHBOURS)))
                    .median();
            if (usualLead > 0
                    && agreeing >= 0.6 * nearby.length
                    && Math.abs(intervals[i - 1] / usualInterval - 1) < 0.15
                    && intervals[i - 1] < 1.6
                    && isSinusOrUntyped(trace.beats.get(i).type())
                    && isSinusOrUntyped(trace.beats.get(i - 1).type())
                    && trace.at(TraceOutput.ATRIAL_FIBRILLATION, at[i]) != LabelledTrace.YES
                    && trace.at(TraceOutput.ATRIAL_FLUTTER, at[i]) != LabelledTrace.YES
                    && (leads[i] < 0 || Math.abs(leads[i] - usualLead) < SAME_PR_SECONDS)) {
                trace.pWaves.add(at[i] - (leads[i] < 0 ? usualLead : leads[i]));
                trace.set(new Span(at[i - 1], at[i]), LabelledTrace.NO, TraceOutput.P_WAVE);
            }
        }
    }

    private static boolean isSinusOrUntyped(BeatType type) {
        return type == BeatType.NORMAL || type == BeatType.UNKNOWN;
    }

    private static boolean isNear(Beats beats, double seconds) {
        return beats.indexFrom(seconds + SAME_BEAT_SECONDS) > beats.indexFrom(seconds - SAME_BEAT_SECONDS);
    }
}
