package org.rhythmdesk.training.trace;

import java.util.ArrayList;
import java.util.List;
import org.rhythmdesk.recording.BeatType;
import org.rhythmdesk.recording.Span;

/** When the atria and the ventricles beat in a composed trace, before any waves are laid on those times. */
final class RhythmPlan {
    /** What comes before a beat in the atria. */
    enum Atria {
        SINUS,
        ECTOPIC,
        /** No P wave is tied to the beat. */
        NONE
    }

    /** A beat, whose PR interval is longer than the patient's usual one by a delay. */
    record Beat(double seconds, BeatType type, Atria atria, double delaySeconds) {}

    /** A stretch of atrial flutter, with the time from one flutter wave to the next. */
    record Flutter(Span span, double cycleSeconds) {}

    final List<Beat> beats = new ArrayList<>();
    /** The times at which a beat would have followed a sinus P wave that is not conducted. */
    final List<Double> blocked = new ArrayList<>();

    final List<Span> fibrillation = new ArrayList<>();
    final List<Flutter> flutter = new ArrayList<>();
}
