package org.rhythmdesk.review;

import java.util.Locale;

/** Where a label comes from. The constants are in order of rank, the highest first. */
public enum Origin {
    INDIVIDUAL,
    BULK,
    IMPORTED,
    MODEL_LABELLED,
    /** Two reviewers differ. No decision has this origin; it stands in place of a label. */
    CONFLICT;

    /** The name in exports. */
    public String id() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    /** Whether someone decided it in this workspace. */
    public boolean isReviewers() {
        return this == INDIVIDUAL || this == BULK;
    }
}
