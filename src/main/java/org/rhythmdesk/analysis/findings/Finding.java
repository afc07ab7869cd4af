package org.rhythmdesk.analysis.findings;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.rhythmdesk.analysis.timeline.BeatRuns;
import org.rhythmdesk.analysis.timeline.Rhythm;
import org.rhythmdesk.recording.Durations;
import org.rhythmdesk.recording.Span;

/**
 * Something that the beats and waves show beyond the five labels.
 *
 * @param span from its onset to its end; for a run, from its first beat to its last
 * @param beats how many beats it holds
 * @param rateBpm their mean rate, or NaN where there is none, as in fibrillation or a pause
 * @param confident false if the networks were unsure, or noise could have caused it
 * @param cutShort whether it is a pause that runs into an end of the recording or of its signal
 */
public record Finding(Kind kind, Span span, int beats, double rateBpm, boolean confident, boolean cutShort) {
    /** Ectopic beats in a row are a run from this rate on. */
    public static final double LEAST_RUN_BPM = BeatRuns.LEAST_RUN_BPM;

    /** A ventricular run that lasts this long is sustained. */
    private static final double SUSTAINED_SECONDS = 30;

    /** What was found. */
    public enum Kind {
        /** Ventricular fibrillation or ventricular flutter. */
        VENTRICULAR_FIBRILLATION("Ventricular fibrillation", true),
        /** Three or more ventricular beats in a row at 100 bpm or more. */
        VENTRICULAR_RUN("Ventricular run", true),
        /** P waves that come on time and are not conducted: block of the second or third degree. */
        AV_BLOCK("AV block", true),
        /** A pause without P waves, in a rhythm that otherwise has them. */
        SINUS_ARREST("Sinus arrest", true),
        /** A pause as atrial fibrillation ends. */
        PAUSE_AFTER_AF("Pause after AF", true),
        PAUSE_IN_AF("Pause in AF", true),
        ATRIAL_FLUTTER("Atrial flutter", true),
        /** Three or more ventricular beats in a row under 100 bpm. */
        VENTRICULAR_RHYTHM("Ventricular rhythm", true),
        /** Three or more supraventricular ectopic beats in a row at 100 bpm or more. */
        SUPRAVENTRICULAR_RUN("Supraventricular run", false),
        /** Every other beat is ventricular, three times or more. */
        BIGEMINY("Ventricular bigeminy", false),
        PACED("Paced rhythm", false),
        /** Every third beat is ventricular, three times or more. */
        TRIGEMINY("Ventricular trigeminy", false),
        JUNCTIONAL_RHYTHM("Junctional rhythm", false),
        ECTOPIC_ATRIAL_RHYTHM("Ectopic atrial rhythm", false);

        private final String title;
        private final boolean serious;

        Kind(String title, boolean serious) {
            this.title = title;
            this.serious = serious;
        }

        public String title() {
            return title;
        }

        /** Returns the name in JSON. */
        public String id() {
            return name().toLowerCase(Locale.ROOT).replace('_', '-');
        }

        /** Whether a person must look at it, so that its episode is never dismissed in bulk. */
        public boolean isSerious() {
            return serious;
        }

        /** Returns the rhythm that it is a view of. For AV block, that is the commonest of three. */
        public Rhythm rhythm() {
            return switch (this) {
                case SINUS_ARREST, PAUSE_AFTER_AF, PAUSE_IN_AF -> Rhythm.PAUSE;
                case AV_BLOCK -> Rhythm.SECOND_DEGREE_BLOCK;
                default -> Rhythm.valueOf(name());
            };
        }

        /** Whether it says what a pause is. */
        public boolean isPause() {
            return this == SINUS_ARREST || this == PAUSE_AFTER_AF || this == PAUSE_IN_AF;
        }
    }

    /** Makes a finding that is as long as its span. */
    public Finding(Kind kind, Span span, int beats, double rateBpm, boolean confident) {
        this(kind, span, beats, rateBpm, confident, false);
    }

    /** Describes the longest finding of each kind, the gravest kind first, and says how many there are of each. */
    public static String summary(List<Finding> findings) {
        Map<Kind, List<Finding>> byKind =
                findings.stream().collect(Collectors.groupingBy(Finding::kind, TreeMap::new, Collectors.toList()));
        return byKind.values().stream()
                .map(all -> Collections.max(
                                        all,
                                        Comparator.comparing(Finding::confident)
                                                .thenComparingDouble(finding -> finding.span.durationSeconds()))
                                .describe()
                        + (all.size() > 1 ? " (and " + (all.size() - 1) + " more)" : ""))
                .collect(Collectors.joining(", "));
    }

    public boolean hasRate() {
        return Double.isFinite(rateBpm);
    }

    public boolean isSustainedVentricularRun() {
        return kind == Kind.VENTRICULAR_RUN && span.durationSeconds() >= SUSTAINED_SECONDS;
    }

    /** Returns it in a few words, such as "Ventricular run of 5 beats at 141 bpm" or "Possible AV block 12 s". */
    public String describe() {
        String name = confident
                ? kind.title
                : "Possible "
                        + (kind == Kind.AV_BLOCK
                                ? kind.title
                                : Character.toLowerCase(kind.title.charAt(0)) + kind.title.substring(1));
        boolean counted =
                (kind == Kind.VENTRICULAR_RUN || kind == Kind.SUPRAVENTRICULAR_RUN || kind == Kind.VENTRICULAR_RHYTHM)
                        && beats > 0
                        && span.durationSeconds() < 10;
        String length = counted
                ? " of " + beats + " beats"
                : span.durationSeconds() < 10
                        ? String.format(Locale.ROOT, " %.1f s", span.durationSeconds())
                        : " " + Durations.words(span.durationSeconds());
        return name
                + (cutShort ? " at least" : "")
                + length
                + (hasRate() ? String.format(Locale.ROOT, " at %.0f bpm", rateBpm) : "");
    }
}
