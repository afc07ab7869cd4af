package org.rhythmdesk.analysis;

import java.util.Locale;

/** Why an episode may not be signed off with others, unopened. The analysis finds the first ones, and the review the rest. */
public enum Obstacle {
    NOT_LIKELY_FALSE("The alert is not likely false"),
    FINDING("It shows a finding"),
    EVENT("It shows a pause, a fast or slow run, AF or a drop in rate"),
    POSSIBLE_FIBRILLATION("Some waves lean toward ventricular fibrillation"),
    POSSIBLE_VENTRICULAR_RUN("Three beats in a row could be ventricular"),
    POSSIBLE_BLOCK("Some beats lean toward AV block"),
    POSSIBLE_AF("Some beats lean toward AF or flutter"),
    GAP_UNDER_NOISE("Noise could hide a pause"),
    SLOW_UNDER_NOISE("Noise could hide a slow rate"),
    MOSTLY_UNREADABLE("Most of it cannot be read"),
    FROM_PICTURE("Its trace comes from a picture, which can hide small waves"),
    NO_TRACE("No trace: open it"),
    TOO_LONG("Too long to show here: open it"),
    TOO_GRAVE("Too grave for a small strip: open it"),
    SENT_BACK("Sent back: open it"),
    NOT_PLAINLY_FALSE("Not plainly false: give a verdict, or open it"),
    DISPUTED("A strip is disputed: open it");

    private final String title;

    Obstacle(String title) {
        this.title = title;
    }

    /** Returns the words on screen. */
    public String title() {
        return title;
    }

    /** Returns the name in JSON, such as {@code mostly-unreadable}. */
    public String id() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
