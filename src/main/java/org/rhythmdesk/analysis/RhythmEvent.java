package org.rhythmdesk.analysis;

import java.util.Locale;
import java.util.Objects;
import org.rhythmdesk.recording.Durations;
import org.rhythmdesk.recording.Span;

/**
 * A run or a pause, from its onset to its end.
 *
 * @param type what happened. Possible ventricular fibrillation is a {@link Type#TACHYCARDIA}.
 * @param span from the onset to the end
 * @param rateBpm the mean rate during the event, or 0 unless it {@link #hasRate has one}
 * @param activity what the trace shows meanwhile
 * @param extent what its length says
 */
public record RhythmEvent(Type type, Span span, double rateBpm, Activity activity, Extent extent) {
    /** What an event's length says. */
    public enum Extent {
        /** It is as long as its span. */
        WHOLE,
        /** A pause that runs into the recording's start or end, or into a loss of signal, and so lasted at least its span. */
        CUT_SHORT,
        /** AF that is too short to count toward a burden. */
        BRIEF
    }

    /** What the trace shows during an event. */
    public enum Activity {
        /** Distinct beats, enough to measure a rate. */
        BEATS,
        /** No beats, as in a pause, or too few to measure a rate. */
        TOO_FEW_BEATS,
        /** Fast waves without distinct beats: possible ventricular tachycardia, flutter or fibrillation. */
        VENTRICULAR_WAVES
    }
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

        /** Returns the name that screens and reports show, such as "Slow rate". */
        public String title() {
            return title;
        }

        /** Returns the name that JSON output uses, such as {@code rate-drop}. */
        public String id() {
            return name().toLowerCase(Locale.ROOT).replace('_', '-');
        }
    }

    /** An event that release 1 stored has no activity, so it is inferred from the type and rate. */
    public RhythmEvent {
        activity = Objects.requireNonNullElse(activity, inferredActivity(type, rateBpm));
        extent = Objects.requireNonNullElse(extent, Extent.WHOLE);
    }

    /** Makes an event that is as long as its span. */
    public RhythmEvent(Type type, Span span, double rateBpm, Activity activity) {
        this(type, span, rateBpm, activity, Extent.WHOLE);
    }

    /** Returns this event with another extent. */
    public RhythmEvent with(Extent other) {
        return new RhythmEvent(type, span, rateBpm, activity, other);
    }

    /** Returns whether it is AF that is too short to count toward a burden. */
    public boolean isBrief() {
        return extent == Extent.BRIEF;
    }

    /** Makes an event from release 1's fields, in which a tachycardia with a rate of 0 is possible fibrillation. */
    public RhythmEvent(Type type, Span span, double rateBpm) {
        this(type, span, rateBpm, inferredActivity(type, rateBpm));
    }

    /** Makes an event with too few beats for a rate. */
    public static RhythmEvent withoutRate(Type type, Span span) {
        return new RhythmEvent(type, span, 0, Activity.TOO_FEW_BEATS);
    }

    /** Makes a tachycardia of fast waves without distinct beats. */
    public static RhythmEvent possibleFibrillation(Span span) {
        return new RhythmEvent(Type.TACHYCARDIA, span, 0, Activity.VENTRICULAR_WAVES);
    }

    private static Activity inferredActivity(Type type, double rateBpm) {
        if (rateBpm > 0) {
            return Activity.BEATS;
        }
        return type == Type.TACHYCARDIA ? Activity.VENTRICULAR_WAVES : Activity.TOO_FEW_BEATS;
    }

    /** Returns whether the event holds enough distinct beats for {@link #rateBpm} to be a measurement. */
    public boolean hasRate() {
        return activity == Activity.BEATS;
    }

    /** Returns whether this may be ventricular flutter or fibrillation. */
    public boolean isPossibleFibrillation() {
        return activity == Activity.VENTRICULAR_WAVES;
    }

    /** Returns the event in a few words, such as "Pause 4.6 s" or "Tachycardia 12 s at 183 bpm". */
    public String describe() {
        if (isPossibleFibrillation()) {
            return "Possible VT or VF " + Durations.words(span.durationSeconds());
        }
        String name = switch (extent) {
            case WHOLE -> type.title;
            case CUT_SHORT -> type.title + " at least";
            case BRIEF -> "Brief " + type.title;
        };
        return hasRate()
                ? String.format(
                        Locale.ROOT, "%s %s at %.0f bpm", name, Durations.words(span.durationSeconds()), rateBpm)
                : String.format(Locale.ROOT, "%s %.1f s", name, span.durationSeconds());
    }
}
