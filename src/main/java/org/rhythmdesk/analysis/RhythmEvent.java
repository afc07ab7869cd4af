package org.rhythmdesk.analysis;

import java.util.Locale;
import org.rhythmdesk.recording.Span;

/**
 * A run or a pause, from its onset to its end.
 *
 * @param rateBpm the mean rate during it; 0 for a pause, and for fast waves without distinct beats
 */
public record RhythmEvent(Type type, Span span, double rateBpm) {
    /** What happened. */
    public enum Type {
        PAUSE("Pause"),
        TACHYCARDIA("Tachycardia"),
        AF("AF"),
        BRADYCARDIA("Slow rate"),
        RATE_DROP("Rate drop");

        private final String title;

        Type(String title) {
            this.title = title;
        }

        public String title() {
            return title;
        }

        /** The name in JSON. */
        public String id() {
            return name().toLowerCase(Locale.ROOT).replace('_', '-');
        }
    }

    /** Such as "Pause 4.6 s" or "Tachycardia 12 s at 183 bpm". */
    public String describe() {
        if (type == Type.TACHYCARDIA && rateBpm == 0) {
            return String.format(Locale.ROOT, "Possible VT or VF %.0f s", span.durationSeconds());
        }
        return rateBpm > 0
                ? String.format(Locale.ROOT, "%s %.0f s at %.0f bpm", type.title, span.durationSeconds(), rateBpm)
                : String.format(Locale.ROOT, "%s %.1f s", type.title, span.durationSeconds());
    }
}
