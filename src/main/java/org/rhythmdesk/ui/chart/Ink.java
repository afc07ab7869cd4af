package org.rhythmdesk.ui.chart;

import java.util.List;
import java.util.Locale;
import org.rhythmdesk.recording.Label;

/** A colour of the theme, for code that draws on a canvas. {@code TRACE} is the CSS variable {@code -rd-trace}. */
public enum Ink {
    PAPER,
    GRID_MINOR,
    GRID_MAJOR,
    TRACE,
    DENOISED,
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

    /** One of eight colours that stay apart under colour blindness; they repeat after that. */
    public static Ink series(int index) {
        return SERIES.get(Math.floorMod(index, SERIES.size()));
    }

    String variable() {
        return "-rd-" + name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
