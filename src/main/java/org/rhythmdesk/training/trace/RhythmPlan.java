package org.rhythmdesk.training.trace;

import java.util.ArrayList;
import java.util.List;
import org.rhythmdesk.detect.trace.TraceOutput;
import org.rhythmdesk.recording.BeatType;
import org.rhythmdesk.recording.Span;

/** When the atria and the ventricles beat in a composed trace, before any waves are laid on those times. */
final class RhythmPlan {
    /** What goes with a beat in the atria. */
    enum Atria {
        SINUS,
        /** An early P wave, from one of the patient's ectopic foci. */
        ECTOPIC,
        /** The P wave of an ectopic atrial rhythm, which is unlike the sinus one. */
        FOCUS,
        /** An inverted P wave just before the QRS complex, inside it or after it. */
        RETROGRADE,
        /** No P wave is tied to the beat. */
        NONE
    }

    /** A beat, whose PR interval is longer than the patient's usual one by a delay. */
    record Beat(double seconds, BeatType type, Atria atria, double delaySeconds) {}

    /** A P wave that is not conducted, at the time when a beat would have followed it. */
    record Blocked(double dueSeconds, Atria atria) {}

    /** A stretch of atrial flutter, with the time from one flutter wave to the next. */
    record Flutter(Span span, double cycleSeconds) {}

    /** A stretch of a rhythm that is told by its P waves. */
    record Named(Span span, TraceOutput rhythm) {}

    final List<Beat> beats = new ArrayList<>();
    final List<Blocked> blocked = new ArrayList<>();
    final List<Span> fibrillation = new ArrayList<>();
    final List<Flutter> flutter = new ArrayList<>();
    final List<Named> named = new ArrayList<>();

    /** Stretches that lie between two names, or that a cardiologist could name either way. */
    final List<Named> doubtful = new ArrayList<>();
}
