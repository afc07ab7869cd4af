package org.rhythmdesk.rhythm;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/**
 * Why a label is suggested or an opinion is given: a kind, with the numbers that were measured. {@link Kind} holds all
 * the wording, so code and tests can count and compare reasons without reading English.
 *
 * @param figures the numbers that the wording shows, unrounded and in its order
 * @param details the reasons that this one is made of, in the wording's order
 * @param phrase the wording as it stands inside a sentence. It is stored with the rest, so that an old analysis still
 *     says what its reviewer read.
 */
public record Reason(Kind kind, List<Double> figures, List<Reason> details, String phrase) {
    /** Every kind of reason, with its wording. A workspace stores a kind by its name. */
    public enum Kind {
        /** Words alone: a reason that release 1 stored, or one whose kind no longer exists. */
        UNCLASSIFIED("%s"),

        // The rhythm.
        REGULAR("regular rhythm at %.0f bpm"),
        VARYING("varying rhythm at %.0f bpm"),
        ECTOPIC("ectopic pattern at %.0f bpm"),
        WITH_ONE_EARLY_BEAT("%s with 1 early beat"),
        WITH_EARLY_BEATS("%s with %d early beats"),
        TOO_FEW_BEATS("too few beats for a rate"),
        TOO_FEW_CLEAR_BEATS("too few clear beats for a rate"),
        RATE_FOR("%.0f bpm for %.0f s"),

        // Atrial fibrillation.
        INTERVALS_CHANGE("intervals change by %.0f %% from beat to beat, at %.0f bpm"),
        AF_AROUND("too few beats here to measure; the rhythm around looks like AF"),
        IRREGULARLY_IRREGULAR("irregularly irregular for %.0f s at %.0f bpm"),
        PERHAPS_AF("irregular, perhaps AF, for %.0f s at %.0f bpm"),
        AF_NOT_RULED_OUT("%s; AF cannot be ruled out"),
        NOISE_MIMICS_AF("noise, which the device can take for irregular beats"),

        // Pauses.
        NO_BEAT("%.1f s without a beat"),
        NO_CLEAR_BEAT("no clear beat for %.1f s"),
        RESEMBLES_PAUSES("its intervals resemble those of episodes with a pause"),
        LONGEST_GAP("longest gap %.1f s"),
        BEATS_CONTINUE("beats continue throughout; longest gap %.1f s"),
        SMALL_BEATS_IN_PAUSE("small beats continue through the pause; longest gap %.1f s"),
        SIGNAL_LOST("the signal is lost for %.1f s; while it is live, beats continue"),

        // Fast rates.
        FAST_RATE("%.0f bpm, at its fastest %.0f bpm"),
        NO_DISTINCT_QRS("fast waves without distinct QRS complexes"),
        BRIEF_VENTRICULAR_WAVES("fast waves without distinct beats for %.1f s"),
        VENTRICULAR_WAVES("fast waves without distinct beats for %.0f s"),
        NEVER_FASTER("never faster than %.0f bpm"),
        FASTEST_RUN("up to %.0f bpm over %d beats"),

        // Slow and falling rates.
        NEVER_SLOWER("never slower than %.0f bpm; %s"),
        SLOWEST_RUN("the clear beats slow to %.0f bpm"),
        SOME_SMALL_BEATS("some beats are small"),
        RATE_FALLS("the rate falls by %.0f %%"),
        NO_FALL("no fall in rate; %s"),
        SMALL_BEATS_CONTINUE("small beats continue"),
        RATE_UNTRACKED("too few clear beats to follow the rate"),

        // The signal's quality.
        UNREADABLE("no readable signal for %.1f s"),
        NO_BEAT_VISIBLE("no beat can be made out"),
        FEW_BEATS_CLEAR("only %.0f %% of the beats are clear"),
        DISTURBED("the trace is disturbed here or close by"),
        NOISE_FOR("noise for %.1f s"),
        MOSTLY_NOISE("mostly noise"),
        AND_NOISE("%s, and noise"),
        IN_NOISE("%s, in noise"),
        REST_IS_NOISE("%s; the rest is noise"),
        TOO_SHORT("only %.0f s were recorded"),

        // The atlas.
        PUBLISHED_NOISE_STEP("the published noise step took it out, and that can also happen to a fast rhythm"),
        CLUSTER_OUTRANKED("its cluster is mostly %s; the measurement above outranks that"),
        UNLIKE_THE_ATLAS("unlike anything in the atlas"),

        // The episode's events.
        EVENTS("%s"),
        OTHER_EVENTS("%s. But it shows: %s");

        private final String wording;
        private final long blanks;

        Kind(String wording) {
            this.wording = wording;
            this.blanks = wording.replace("%%", "")
                    .chars()
                    .filter(letter -> letter == '%')
                    .count();
        }

        /**
         * Makes a reason of this kind.
         *
         * @param values one for each blank in the wording: a number, another reason, or the name of a label or event
         * @throws IllegalArgumentException if the values do not fit the blanks
         */
        public Reason of(Object... values) {
            if (values.length != blanks) {
                throw new IllegalArgumentException(this + " takes " + blanks + " values, not " + values.length);
            }
            List<Double> figures = new ArrayList<>();
            List<Reason> details = new ArrayList<>();
            Object[] shown = values.clone();
            for (int i = 0; i < values.length; i++) {
                if (values[i] instanceof Number figure) {
                    figures.add(figure.doubleValue());
                } else if (values[i] instanceof Reason detail) {
                    details.add(detail);
                    shown[i] = detail.phrase;
                }
            }
            return new Reason(this, figures, details, String.format(Locale.ROOT, wording, shown));
        }
    }

    public Reason {
        figures = List.copyOf(figures);
        details = List.copyOf(details);
    }

    /** Whether this reason, or one that it is made of, is of the given kind. */
    public boolean includes(Kind wanted) {
        return kind == wanted || details.stream().anyMatch(detail -> detail.includes(wanted));
    }

    /** The wording as it stands alone, with a capital first letter. */
    public String sentence() {
        return kind == Kind.UNCLASSIFIED ? phrase : Character.toUpperCase(phrase.charAt(0)) + phrase.substring(1);
    }
}
