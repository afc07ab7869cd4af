package org.rhythmdesk.review.timeline;

import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.analysis.RhythmEvent;
import org.rhythmdesk.analysis.findings.Finding;
import org.rhythmdesk.analysis.timeline.Rhythm;
import org.rhythmdesk.analysis.timeline.RhythmSpan;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.recording.Durations;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.recording.Trigger;

/**
 * A stretch of one rhythm on the reviewed timeline.
 *
 * @param rate what is notable about the rate of sinus rhythm, if anything
 * @param pause what kind of pause it is, if the analysis could tell
 * @param reviewer who decided it, or empty
 * @param edited whether a reviewer made it or changed its edges, so that no finding of the analysis describes it
 */
public record ReviewedSpan(
        RhythmSpan measured,
        RhythmEvent.@Nullable Type rate,
        Finding.@Nullable Kind pause,
        Status status,
        String reviewer,
        boolean edited) {
    /** How far a span can be relied on. */
    public enum Status {
        /** The analysis is confident, and the episode is still open. */
        SUGGESTED,
        /** The analysis is unsure, and nobody has decided. */
        POSSIBLE,
        /** The episode was signed off without its ever being on screen. */
        UNREVIEWED,
        /** A reviewer accepted it, or signed it off on screen. */
        CONFIRMED,
        /** It is the trigger's own rhythm, and the verdict is false. */
        REFUTED,
        /** A reviewer said that it is not this rhythm. */
        REJECTED;

        public String id() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    public Rhythm rhythm() {
        return measured.rhythm();
    }

    public Span span() {
        return measured.span();
    }

    public boolean isDecided() {
        return !reviewer.isEmpty();
    }

    /** Whether it counts as its rhythm. */
    public boolean stands() {
        return status != Status.REJECTED && status != Status.REFUTED;
    }

    /** Whether it is worth naming, as sinus rhythm at an ordinary rate and noise are not. */
    public boolean isNotable() {
        return rate != null || (rhythm() != Rhythm.SINUS && rhythm() != Rhythm.NOISE);
    }

    /** Whether it is the rhythm that a trigger reports. */
    public boolean shows(@Nullable Trigger trigger) {
        return trigger != null
                && switch (trigger) {
                    case AF -> rhythm() == Rhythm.AF;
                    case PAUSE -> rhythm() == Rhythm.PAUSE;
                    case TACHYCARDIA -> rate == RhythmEvent.Type.TACHYCARDIA;
                    case BRADYCARDIA -> rate == RhythmEvent.Type.BRADYCARDIA;
                    case RATE_DROP -> rate == RhythmEvent.Type.RATE_DROP;
                    case PATIENT -> false;
                };
    }

    /** Returns the rhythm's name. A notable rate has the name of its finding, such as "Slow rate", which claims nothing about its origin. */
    public String title() {
        return rate != null ? rate.title() : pause != null ? pause.title() : rhythm().title();
    }

    /** Returns the name as it stands, such as "Possible junctional rhythm" or "No AF". */
    public String name() {
        return !stands()
                ? "No " + inSentence(title())
                : status == Status.POSSIBLE && isNotable() ? "Possible " + inSentence(title()) : title();
    }

    /** Returns a name for where room is short. */
    public String abbreviation() {
        return switch (rhythm()) {
            case VENTRICULAR_FIBRILLATION -> "VF";
            case VENTRICULAR_RUN -> "V run";
            case VENTRICULAR_RHYTHM -> "V rhythm";
            case SUPRAVENTRICULAR_RUN -> "SV run";
            case COMPLETE_BLOCK -> "3° block";
            case SECOND_DEGREE_BLOCK -> "2° block";
            case WENCKEBACH -> "Wenckebach";
            case ATRIAL_FLUTTER -> "Flutter";
            case BIGEMINY -> "Bigeminy";
            case TRIGEMINY -> "Trigeminy";
            case JUNCTIONAL_RHYTHM -> "Junctional";
            case ECTOPIC_ATRIAL_RHYTHM -> "Ectopic atrial";
            case PACED -> "Paced";
            case SINUS -> rate == null ? "Sinus" : title();
            case PAUSE, NOISE, AF -> rhythm().title();
        };
    }

    /** Returns it in a few words, such as "Junctional rhythm 14 s at 31 bpm". */
    public String describe() {
        double seconds = span().durationSeconds();
        return !stands()
                ? name()
                : name() + " "
                        + (seconds < 10 || (rhythm() == Rhythm.PAUSE && seconds < 100)
                                ? String.format(Locale.ROOT, "%.1f s", seconds)
                                : Durations.words(seconds))
                        + (measured.hasRate() ? String.format(Locale.ROOT, " at %.0f bpm", measured.rateBpm()) : "");
    }

    /** Returns a name as it is written after another word. An abbreviation and a person's name keep their capital. */
    public static String inSentence(String name) {
        return name.matches("(\\p{Lu}{2}|Wenckebach).*")
                ? name
                : name.substring(0, 1).toLowerCase(Locale.ROOT) + name.substring(1);
    }

    ReviewedSpan with(Status other, String decidedBy) {
        return new ReviewedSpan(measured, rate, pause, other, decidedBy, edited);
    }

    ReviewedSpan over(Span other, Beats beats) {
        return new ReviewedSpan(
                RhythmSpan.measured(rhythm(), other, beats, measured.probability()),
                rate,
                null,
                status,
                reviewer,
                true);
    }
}
