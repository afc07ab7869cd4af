package org.rhythmdesk.training.trace;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.rhythmdesk.detect.trace.TraceFrames;
import org.rhythmdesk.detect.trace.TraceNetwork;
import org.rhythmdesk.detect.trace.TraceOutput;
import org.rhythmdesk.detect.vote.Vote;
import org.rhythmdesk.dsp.Sample;
import org.rhythmdesk.neural.Tensor;
import org.rhythmdesk.quality.SpanSet;
import org.rhythmdesk.recording.BeatType;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.recording.Lead;
import org.rhythmdesk.recording.Span;

/**
 * Lets a partly trained network label what the databases do not: the beats of traces that have only a rhythm label,
 * and the P waves of sinus rhythm. A label is kept only where something else bears it out, and is unknown elsewhere.
 */
record ModelLabels(Map<String, Tensor> network) {
    private static final double SAME_BEAT_SECONDS = 0.12;
    private static final double LONGEST_INTERVAL_SECONDS = 2.2;
    private static final double FAST_INTERVAL_SECONDS = 0.52;
    private static final double STEADY_LOG_RATIO = 0.2;
    private static final int NEIGHBOURS = 6;
    private static final double SAME_PR_SECONDS = 0.025;

    /** Adds the beats on which the network and the vote of the classic detectors agree, and then their P waves. */
    void addBeatsAndPWaves(LabelledTrace trace, BeatType type) {
        Lead lead = trace.lead();
        TraceFrames frames = TraceNetwork.read(network, lead);
        Beats candidates = frames.peaks(TraceOutput.QRS, 0.15);
        Beats voted = new Vote().detect(lead);
        List<Double> doubtful = new ArrayList<>();
        double last = 0;
        for (int i = 0; i < candidates.count(); i++) {
            double seconds = candidates.seconds()[i];
            float confidence = candidates.confidence()[i];
            if (confidence > 0.85 || confidence > 0.5 && isNear(voted, seconds)) {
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
    void addVentricularTachycardia(LabelledTrace trace, SpanSet tachycardia) {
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
    void addPWaves(LabelledTrace trace) {
        addPWaves(trace, TraceNetwork.read(network, trace.lead()).peaks(TraceOutput.P_WAVE, 0.25));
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
