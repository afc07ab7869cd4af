package org.rhythmdesk.training.trace;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.detect.trace.TraceOutput;
import org.rhythmdesk.dsp.Sample;
import org.rhythmdesk.io.wfdb.Annotation;
import org.rhythmdesk.io.wfdb.AnnotationFile;
import org.rhythmdesk.quality.LeadFaults;
import org.rhythmdesk.recording.BeatType;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.recording.Label;
import org.rhythmdesk.recording.Lead;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.training.data.RecordSets;

/** Turns the databases' own annotations into what is known about a trace. */
final class ReferenceLabels {
    /** The outputs that name a rhythm above the ventricles. All are low in sinus rhythm. */
    static final TraceOutput[] RHYTHMS = {
        TraceOutput.ATRIAL_FIBRILLATION,
        TraceOutput.ATRIAL_FLUTTER,
        TraceOutput.JUNCTIONAL,
        TraceOutput.ECTOPIC_ATRIAL,
        TraceOutput.WENCKEBACH,
        TraceOutput.SECOND_DEGREE_BLOCK,
        TraceOutput.COMPLETE_BLOCK
    };

    private ReferenceLabels() {}

    static boolean isLiveThroughout(Lead lead) {
        return LeadFaults.find(lead).stream().noneMatch(fault -> fault.cause().isDead());
    }

    /** Records that a span shows an ECG that can be read, and that is no ventricular fibrillation. */
    static void setReadable(LabelledTrace trace, Span span) {
        trace.set(
                span, LabelledTrace.NO, TraceOutput.UNREADABLE, TraceOutput.LOST, TraceOutput.VENTRICULAR_FIBRILLATION);
    }

    static void setSinus(LabelledTrace trace, Span span) {
        trace.set(span, LabelledTrace.NO, RHYTHMS);
    }

    /** Records that a span is in one of the {@link #RHYTHMS}, and so in none of the others. */
    static void setRhythm(LabelledTrace trace, Span span, TraceOutput rhythm) {
        setSinus(trace, span);
        trace.set(span, LabelledTrace.YES, rhythm);
    }

    /** Adds what the cardiologists' statements on a resting ECG say. */
    static void addStatements(LabelledTrace trace, RecordSets.Entry entry) {
        setReadable(trace, trace.whole());
        if (entry.hasAny("flutter")) {
            setAtrialFlutter(trace, trace.whole());
        } else if (entry.hasAny("af")) {
            setAtrialFibrillation(trace, trace.whole());
        } else if (entry.hasAny("sinus", "sinus-arrhythmia") && !entry.hasAny("unspecified-block")) {
            setSinus(trace, trace.whole());
        }
    }

    /** Adds typed beats, and the rhythm changes of MIT-BIH. Noisy stretches say nothing about quality. */
    static void addBeatsAndRhythms(LabelledTrace trace, List<Annotation> annotations) {
        double end = trace.whole().endSeconds();
        for (Annotation annotation : annotations) {
            Span rest = new Span(annotation.seconds(), end);
            if (annotation.isBeat()) {
                trace.beats.add(new LabelledTrace.Beat(annotation.seconds(), annotation.beatType()));
            } else if (annotation.symbol() == '+') {
                setSinus(trace, rest);
                trace.set(rest, LabelledTrace.UNKNOWN, TraceOutput.P_WAVE, TraceOutput.INSIDE_P_WAVE);
                if (annotation.note().equals("(AFIB")) {
                    setAtrialFibrillation(trace, rest);
                } else if (annotation.note().equals("(AFL")) {
                    setAtrialFlutter(trace, rest);
                } else if (annotation.note().equals("(NOD")) {
                    setRhythm(trace, rest, TraceOutput.JUNCTIONAL);
                }
            } else if (annotation.symbol() == '~') {
                Span around = new Span(annotation.seconds() - 8, annotation.seconds() + 8);
                trace.set(around, LabelledTrace.UNKNOWN, TraceOutput.UNREADABLE, TraceOutput.LOST);
            }
        }
        // Annotators leave beats unmarked where they cannot read the trace, so a long gap is no proof of a pause.
        double last = 0;
        for (LabelledTrace.Beat beat : trace.beats) {
            if (beat.seconds() - last > 2.6) {
                trace.set(new Span(last + 0.2, beat.seconds() - 0.2), LabelledTrace.UNKNOWN, TraceOutput.values());
            }
            last = beat.seconds();
        }
        trace.set(new Span(last + 0.3, end), LabelledTrace.UNKNOWN, TraceOutput.values());
        double onset = 0;
        for (Annotation annotation : annotations) {
            if (annotation.symbol() == '[') {
                onset = annotation.seconds();
            } else if (annotation.symbol() == ']') {
                setVentricularFibrillation(trace, new Span(onset, annotation.seconds()));
            }
        }
    }

    /**
     * Adds the peaks and edges of waves.
     *
     * @param continuous whether every wave between the first and the last marked QRS complex is marked
     */
    static void addWaves(LabelledTrace trace, List<Annotation> annotations, BeatType type, boolean continuous) {
        double[] beats = AnnotationFile.beatsOf(annotations).seconds();
        double shortest = Sample.of(Beats.of(beats).intervalsSeconds()).quantile(0.25);
        for (int i = 0; i < beats.length; i++) {
            boolean follows = i > 0 && (continuous || beats[i] - beats[i - 1] < Math.min(1.6, 1.4 * shortest));
            trace.clearWaves(new Span(follows ? beats[i - 1] : beats[i] - (continuous ? 0.08 : 0.35), beats[i] + 0.2));
        }
        for (int i = 0; i < annotations.size(); i++) {
            Annotation peak = annotations.get(i);
            if (peak.isBeat()) {
                trace.beats.add(new LabelledTrace.Beat(peak.seconds(), type));
            } else if (peak.symbol() == 'p') {
                trace.pWaves.add(peak.seconds());
            } else {
                continue;
            }
            TraceOutput inside = peak.isBeat() ? TraceOutput.INSIDE_QRS : TraceOutput.INSIDE_P_WAVE;
            if (i > 0
                    && i + 1 < annotations.size()
                    && annotations.get(i - 1).symbol() == '('
                    && annotations.get(i + 1).symbol() == ')') {
                Span wave = new Span(
                        annotations.get(i - 1).seconds(), annotations.get(i + 1).seconds() + 0.002);
                trace.set(wave, LabelledTrace.YES, inside);
            } else {
                trace.set(new Span(peak.seconds() - 0.12, peak.seconds() + 0.12), LabelledTrace.UNKNOWN, inside);
            }
        }
    }

    /** Adds what a sub-episode's label says, which is nothing if it has none. */
    static void addLabel(LabelledTrace trace, Span span, @Nullable Label label) {
        if (label == Label.NOISE) {
            trace.set(span, LabelledTrace.YES, TraceOutput.UNREADABLE);
            trace.set(span, LabelledTrace.NO, TraceOutput.VENTRICULAR_FIBRILLATION);
            // Few of the recordings that are too noisy to classify can be in any rhythm but sinus.
            setSinus(trace, span);
            trace.set(span, LabelledTrace.UNKNOWN, TraceOutput.ATRIAL_FIBRILLATION);
        } else if (label == Label.PAUSE) {
            trace.set(span, LabelledTrace.NO, TraceOutput.UNREADABLE, TraceOutput.LOST);
        } else if (label == Label.NORMAL || label == Label.AF) {
            trace.set(span, LabelledTrace.NO, TraceOutput.UNREADABLE, TraceOutput.VENTRICULAR_FIBRILLATION);
            trace.set(span, LabelledTrace.NO, TraceOutput.ATRIAL_FIBRILLATION, TraceOutput.ATRIAL_FLUTTER);
            trace.set(span, LabelledTrace.NO, TraceOutput.LOST);
            if (label == Label.AF) {
                setAtrialFibrillation(trace, span);
            }
        }
    }

    static void setAtrialFibrillation(LabelledTrace trace, Span span) {
        setRhythm(trace, span, TraceOutput.ATRIAL_FIBRILLATION);
        trace.set(span, LabelledTrace.NO, TraceOutput.ATRIAL_FLUTTER, TraceOutput.P_WAVE, TraceOutput.INSIDE_P_WAVE);
    }

    /** Flutter waves are not P waves. Flutter and AF shade into each other, so neither label rules out AF. */
    static void setAtrialFlutter(LabelledTrace trace, Span span) {
        setRhythm(trace, span, TraceOutput.ATRIAL_FLUTTER);
        trace.set(span, LabelledTrace.UNKNOWN, TraceOutput.ATRIAL_FIBRILLATION);
        trace.set(span, LabelledTrace.NO, TraceOutput.P_WAVE, TraceOutput.INSIDE_P_WAVE);
    }

    static void setVentricularFibrillation(LabelledTrace trace, Span span) {
        Span around = new Span(span.startSeconds() - 0.5, span.endSeconds() + 0.5);
        trace.set(around, LabelledTrace.UNKNOWN, TraceOutput.values());
        trace.clearWaves(span);
        trace.set(span, LabelledTrace.NO, TraceOutput.UNREADABLE, TraceOutput.LOST);
        trace.set(span, LabelledTrace.NO, RHYTHMS);
        trace.set(span, LabelledTrace.YES, TraceOutput.VENTRICULAR_FIBRILLATION);
    }
}
