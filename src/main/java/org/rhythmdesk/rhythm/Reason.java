package org.rhythmdesk.rhythm;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.rhythmdesk.recording.Span;

/**
 * Why a label is suggested or an opinion is given: a kind, with the numbers that were measured. {@link Kind} holds all
 * the wording, so code and tests can count and compare reasons without reading English.
 *
 * @param figures the numbers that the wording shows, unrounded and in its order
 * @param details the reasons that this one is made of, in the wording's order
 * @param phrase the wording as it stands inside a sentence. It is stored with the rest, so that an old analysis still
 *     says what its reviewer read.
 * @param places the parts of the trace that show it, which may be none
 */
public record Reason(Kind kind, List<Double> figures, List<Reason> details, String phrase, List<Span> places) {
    /** Every kind of reason, with its wording. A workspace stores a kind by its name. */
    public enum Kind {
        /** Words alone: a reason that release 1 stored, or one whose kind no longer exists. */
        UNCLASSIFIED("%s"),

        // The rhythm.
        RATE("%.0f bpm"),
        RATE_AMONG_FAST_WAVES("the beats that stand out from the fast waves come at %.0f bpm"),
        REGULAR("regular rhythm at %.0f bpm"),
        VARYING("irregular rhythm at %.0f bpm"),
        VARYING_WITH_P_WAVES("uneven rhythm with P waves at %.0f bpm"),
        WITH("%s, with %s"),
        AROUND("in the %.0f s around: %s"),
        TOO_FEW_BEATS("too few beats for a rate"),
        TOO_FEW_CLEAR_BEATS("too few clear beats for a rate"),
        RATE_FOR("%.0f bpm for %.0f s"),
        STEADY_INTERVALS("steady intervals, which change by %.0f %% from beat to beat"),
        STEADY_BUT_FOR_EARLY_BEATS("but for the ectopic beats, intervals change by only %.0f %%"),
        INTERVALS_CHANGE("intervals change by %.0f %% from beat to beat"),

        // Ectopic beats.
        NO_ECTOPY("no ectopic beats"),
        ONE_VENTRICULAR_BEAT("1 ventricular ectopic beat"),
        ONE_ATRIAL_BEAT("1 supraventricular ectopic beat"),
        VENTRICULAR_ECTOPY("%d ventricular ectopic beats"),
        ATRIAL_ECTOPY("%d supraventricular ectopic beats"),
        MIXED_ECTOPY("%d ventricular and %d supraventricular ectopic beats"),

        // The atria.
        P_WAVES("P waves before %d of %d beats"),
        NO_P_WAVES("no P waves before %d of %d beats"),
        P_WAVES_UNREAD("the atrial rhythm cannot be read here"),
        READS_AF("the network reads AF around %d of %d beats"),
        READS_POSSIBLE_AF("the network gives AF a probability of %.0f %%"),
        READS_NO_AF("the network reads no AF around any beat"),
        READS_FLUTTER("the network reads atrial flutter around %d of %d beats"),
        IRREGULARLY_IRREGULAR("irregularly irregular for %.0f s at %.0f bpm"),
        PERHAPS_AF("irregular, perhaps AF, for %.0f s at %.0f bpm"),
        AF_FOR("the networks read AF for %.0f s"),
        NO_AF_HERE("its cluster holds AF, but the networks read none here"),
        AF_NOT_RULED_OUT("%s; AF cannot be ruled out"),
        NOISE_MIMICS_AF("noise, which the device can take for irregular beats"),

        // Pauses.
        NO_BEAT("%.1f s without a beat"),
        NO_BEAT_AT_LEAST("at least %.1f s without a beat"),
        NO_CLEAR_BEAT("no clear beat for %.1f s"),
        NO_GAP("no interval is longer than 1.8 s"),
        NO_PAUSE_HERE("its cluster holds pauses, but it has no gap of 3 s itself"),
        PART_OF_PAUSE("it holds part of a pause of %.1f s"),
        BEAT_NOT_RULED_OUT("the gap may hold a small beat, or noise may hide one"),
        MAY_HOLD_NO_ECG("there is no beat from start to end: this is asystole, or the lead holds no ECG"),
        BEATS_CONTINUE("beats continue throughout; longest gap %.1f s"),
        BEATS_SHRINK("R waves shrink from %.2f to %.2f mV, and continue at %.0f bpm"),
        BEATS_SHRINK_TO_SHARE("R waves shrink to %.0f %% of their height, and continue at %.0f bpm"),
        FAINT_DEFLECTIONS("faint deflections for %.1f s, which may be small beats or P waves"),
        SIGNAL_LOST("the signal is lost for %.1f s; while it is live, beats continue"),

        // Fast rates.
        VENTRICULAR_BEATS_FOR("ventricular beats at %.0f bpm for %.0f s"),
        VENTRICULAR_WAVES("fast waves without distinct beats for %.1f s"),
        POSSIBLE_VENTRICULAR_WAVES("some waves could be ventricular fibrillation"),
        NO_VENTRICULAR_WAVES("no waves of ventricular fibrillation"),
        NOTHING_FAST_HERE("its cluster holds tachycardia, but nothing here is fast"),
        NEVER_FASTER("never faster than %.0f bpm"),
        FASTEST_RUN("up to %.0f bpm over %d beats"),

        // Slow and falling rates.
        NEVER_SLOWER("never slower than %.0f bpm; %s"),
        SLOWEST_RUN("the clear beats slow to %.0f bpm"),
        SLOWS_TO("the rate slows to %.0f bpm over %d beats"),

        CAPTURE_UNKNOWN("a paced rhythm, in which spikes without capture can pass for beats"),
        BEATS_HARD_TO_COUNT("the beats seem to continue, but are hard to count beside: %s"),
        SMALL_BEATS_MAY_BE_P_WAVES(
                "the tall ventricular beats keep their own time, so the small ones may be the P waves of a block"),
        RATE_FALLS("the rate falls by %.0f %%"),
        NO_FALL("no fall in rate; %s"),
        RATE_UNTRACKED("too few clear beats to follow the rate"),

        // The signal's quality.
        UNREADABLE("no readable signal for %.1f s"),
        CLEAR_BEATS("all %d beats are clear"),
        UNCLEAR_BEATS("%d of %d beats are distorted or unclear"),
        NOISE_FOR("noise for %.1f s"),
        NO_NOISE("no noise is marked"),
        MOSTLY_NOISE("mostly noise"),
        AND_NOISE("%s, and noise"),
        IN_NOISE("%s, in noise"),
        REST_IS_NOISE("%s; the rest is noise"),
        TOO_SHORT("only %.0f s were recorded"),

        // The atlas.
        PUBLISHED_NOISE_STEP("the published noise step took it out, and that can also happen to a fast rhythm"),
        MIXED_CLUSTER("its cluster is mixed"),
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
            return new Reason(this, figures, details, String.format(Locale.ROOT, wording, shown), List.of());
        }
    }

    public Reason {
        figures = List.copyOf(figures);
        details = List.copyOf(details);
        places = List.copyOf(places);
    }

    /** Returns this reason with the parts of the trace that show it. */
    public Reason at(List<Span> otherPlaces) {
        return new Reason(kind, figures, details, phrase, otherPlaces);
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
