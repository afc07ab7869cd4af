package org.rhythmdesk.review.plans;

import java.math.BigDecimal;
import java.util.Locale;
import org.rhythmdesk.task.UserException;

/** What a plan can give a priority to. The first three can also have a limit. */
public enum Concern {
    PAUSE("Pause", "s", 1, 30),
    SLOW_RATE("Slow rate", "bpm", 20, 80),
    FAST_RATE("Fast rate", "bpm", 90, 300),
    /** AF in a patient for whom none has been signed off yet. */
    FIRST_AF("First AF", "", 0, 0),
    KNOWN_AF("Known AF", "", 0, 0),
    /** A patient-activated episode, whatever it shows. */
    SYMPTOM("Symptom", "", 0, 0);

    private final String title;
    private final String unit;
    private final int leastLimit;
    private final int mostLimit;

    Concern(String title, String unit, int leastLimit, int mostLimit) {
        this.title = title;
        this.unit = unit;
        this.leastLimit = leastLimit;
        this.mostLimit = mostLimit;
    }

    public String title() {
        return title;
    }

    /** Returns the name on the command line, such as {@code first-af}. */
    public String id() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    public String unit() {
        return unit;
    }

    public boolean hasLimit() {
        return !unit.isEmpty();
    }

    /** Reads a limit as a user typed it, with a decimal point or a comma. */
    public double parseLimit(String text) throws UserException {
        if (!hasLimit()) {
            throw new UserException(title + " has a priority but no limit.");
        }
        double limit = text.strip().matches("\\d{1,3}([.,]\\d{1,3})?")
                ? Double.parseDouble(text.strip().replace(',', '.'))
                : Double.NaN;
        if (!(limit >= leastLimit && limit <= mostLimit)) {
            throw new UserException("The limit for a " + title.toLowerCase(Locale.ROOT) + " is a number from "
                    + leastLimit + " to " + mostLimit + " " + unit + ".");
        }
        return limit;
    }

    /** Returns a limit without its unit or needless zeros. */
    public static String figure(double limit) {
        return BigDecimal.valueOf(limit).stripTrailingZeros().toPlainString();
    }

    /** Returns a limit in words, such as "from 2.5 s" or "under 45 bpm". */
    String describe(double limit) {
        return relation() + " " + figure(limit) + " " + unit;
    }

    /** Returns the word that stands before a limit. */
    public String relation() {
        return this == PAUSE ? "from" : this == SLOW_RATE ? "under" : "over";
    }

    public boolean isBeyond(double value, double limit) {
        return this == PAUSE ? value >= limit : this == SLOW_RATE ? value < limit : value > limit;
    }
}
