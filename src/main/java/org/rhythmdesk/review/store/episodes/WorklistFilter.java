package org.rhythmdesk.review.store.episodes;

import org.jspecify.annotations.Nullable;
import org.rhythmdesk.recording.Trigger;

/** Which episodes the worklist shows, and in what order. A null trigger is any. */
public record WorklistFilter(Status status, @Nullable Trigger trigger, String search, Order order, int limit) {
    public static final WorklistFilter TO_REVIEW = new WorklistFilter(Status.TO_REVIEW, null, "", Order.URGENCY, 1500);

    public enum Status {
        TO_REVIEW("To review", "e.signed_at IS NULL"),
        /** The dismissible alerts. The first release suggested no cause, and could not see the arrhythmias that rule one out. */
        LIKELY_FALSE(
                "Likely false",
                "e.signed_at IS NULL AND e.finding = 'likely-false' AND e.suggested_cause IS NOT NULL AND e.placement IS NULL"),
        /** What awaits a countersignature, and what was flagged before it was signed off and not sent back since. */
        PHYSICIAN(
                "For physician",
                "(e.stage = 'awaiting-physician' OR (e.flagged = 1 AND e.signed_at IS NULL AND e.sent_back IS NULL))"),
        FOLLOW_UP("To follow up", "e.follow_up IS NOT NULL"),
        FLAGGED("Flagged", "e.flagged = 1"),
        CONFLICTS(
                "Conflicts",
                "(e.conflicts > 0 OR e.patient_id IN (SELECT id FROM patient WHERE disputed_id IS NOT NULL))"),
        SIGNED_OFF("Signed off", "e.signed_at IS NOT NULL"),
        ALL("All episodes", "1 = 1");

        private final String title;
        final String condition;

        Status(String title, String condition) {
            this.title = title;
            this.condition = condition;
        }

        public String title() {
            return title;
        }
    }

    /** Within a day or a patient, the most urgent still come first. */
    public enum Order {
        URGENCY("By urgency", "e.urgency DESC, e.local_time DESC, e.id"),
        DAY("By day", "substr(e.local_time, 1, 10) DESC, e.urgency DESC, e.local_time DESC, e.id"),
        PATIENT("By patient", "e.urgency DESC, e.local_time DESC, e.id"),
        ARRIVAL("By arrival", "e.id");

        private final String title;
        final String columns;

        Order(String title, String columns) {
            this.title = title;
            this.columns = columns;
        }

        public String title() {
            return title;
        }
    }

    public WorklistFilter withStatus(Status other) {
        return new WorklistFilter(other, trigger, search, order, limit);
    }
}
