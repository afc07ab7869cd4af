package org.rhythmdesk.ui.chart;

import java.util.List;
import java.util.Locale;
import org.rhythmdesk.analysis.RhythmEvent;
import org.rhythmdesk.recording.BeatType;
import org.rhythmdesk.recording.Label;
import org.rhythmdesk.review.timeline.ReviewedSpan;
import org.rhythmdesk.review.triage.Priority;

/** A colour of the theme, for code that draws on a canvas. {@code TRACE} is the CSS variable {@code -rd-trace}. */
public enum Ink {
    PAPER,
    GRID_MINOR,
    GRID_MAJOR,
    TRACE,
    DENOISED,
    BORROWED,
    REFERENCE,
    BEAT,
    NOISE_SHADE,
    CALIPER,
    TRIGGER,
    SURFACE,
    RULE,
    TEXT,
    MUTED,
    ACCENT,
    DANGER,
    NORMAL,
    PAUSE,
    TACHYCARDIA,
    AF,
    NOISE,
    UNLABELLED,
    SERIES_1,
    SERIES_2,
    SERIES_3,
    SERIES_4,
    SERIES_5,
    SERIES_6,
    SERIES_7,
    SERIES_8;

    private static final List<Ink> SERIES =
            List.of(SERIES_1, SERIES_2, SERIES_3, SERIES_4, SERIES_5, SERIES_6, SERIES_7, SERIES_8);

    public static Ink of(Label label) {
        return switch (label) {
            case NORMAL -> NORMAL;
            case PAUSE -> PAUSE;
            case TACHYCARDIA -> TACHYCARDIA;
            case AF -> AF;
            case NOISE -> NOISE;
        };
    }

    public static Ink of(BeatType type) {
        return switch (type) {
            case NORMAL -> ACCENT;
            case SUPRAVENTRICULAR -> AF;
            case VENTRICULAR -> DANGER;
            case PACED -> NORMAL;
            case UNKNOWN -> NOISE;
        };
    }

    public static Ink of(Priority priority) {
        return switch (priority) {
            case FIBRILLATION, SUSTAINED_RUN -> DANGER;
            case PAUSE, SLOW -> PAUSE;
            case TACHYCARDIA -> TACHYCARDIA;
            case AF -> AF;
            case UNCERTAIN, NOISE, NOTHING, LIKELY_FALSE -> NOISE;
        };
    }

    public static Ink of(ReviewedSpan span) {
        if (!span.stands() || !span.isNotable()) {
            return MUTED;
        }
        return switch (span.rhythm()) {
            case VENTRICULAR_FIBRILLATION -> DANGER;
            case PAUSE, COMPLETE_BLOCK, SECOND_DEGREE_BLOCK, WENCKEBACH -> PAUSE;
            case VENTRICULAR_RUN, VENTRICULAR_RHYTHM, SUPRAVENTRICULAR_RUN -> TACHYCARDIA;
            case AF, ATRIAL_FLUTTER -> AF;
            case SINUS -> span.rate() == RhythmEvent.Type.TACHYCARDIA ? TACHYCARDIA : PAUSE;
            default -> TEXT;
        };
    }

    /** One of eight colours that stay apart under colour blindness; they repeat after that. */
    public static Ink series(int index) {
        return SERIES.get(Math.floorMod(index, SERIES.size()));
    }

    /** The name of the CSS variable. */
    public String variable() {
        return "-rd-" + name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
