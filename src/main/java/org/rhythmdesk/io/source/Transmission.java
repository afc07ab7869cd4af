package org.rhythmdesk.io.source;

import java.time.LocalDate;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.recording.EpisodeFacts;
import org.rhythmdesk.recording.Moment;
import org.rhythmdesk.recording.Provenance;

/**
 * One report from a monitor, with or without episodes.
 *
 * @param digest is equal for messages that say the same
 * @param patient the patient and the device
 * @param documents the reports that belong to none of its episodes
 */
public record Transmission(
        String digest,
        EpisodeFacts patient,
        @Nullable Moment sessionAt,
        @Nullable LocalDate implantDate,
        int episodes,
        Status status,
        List<Provenance.Document> documents) {

    /**
     * What the monitor says of itself. A text that it does not give is empty. A workspace stores this under the names
     * of its components.
     *
     * @param batteryDetails such as "2.9 V, 14 months left"
     * @param settings a line for each detection zone
     */
    public record Status(
            String sessionId,
            String sessionType,
            @Nullable Battery battery,
            String batteryDetails,
            @Nullable Double afBurdenPercent,
            String burdenPeriod,
            List<Counter> counters,
            List<String> settings,
            List<String> notes) {}

    /** The battery's status, in the words of IEEE 11073-10103. */
    public enum Battery {
        BOS("New"),
        MOS("Good"),
        RRT("Replacement time"),
        EOS("End of service");

        private final String title;

        Battery(String title) {
            this.title = title;
        }

        public String title() {
            return title;
        }

        public boolean isLow() {
            return this == RRT || this == EOS;
        }
    }

    /**
     * How many episodes of one type the device has counted.
     *
     * @param since when the recent count began, as written; empty if unknown
     * @param sent how many episodes of that type the same message holds
     */
    public record Counter(
            String type, @Nullable Integer recent, @Nullable Integer total, String since, int sent) {
        /** Returns how many it has counted after an earlier reading. In doubt, that is the whole recent count. */
        public int countedAfter(@Nullable Counter earlier) {
            if (earlier != null && total != null && earlier.total != null && total > earlier.total) {
                return total - earlier.total;
            }
            if (recent == null) {
                return 0;
            }
            boolean goesOn = earlier != null
                    && (total != null && total > 0 && total.equals(earlier.total)
                            || !since.isEmpty() && since.equals(earlier.since));
            return goesOn && earlier != null && earlier.recent != null && recent >= earlier.recent
                    ? recent - earlier.recent
                    : recent;
        }

        public String describe() {
            return type + ": " + (recent == null ? "no recent count" : recent + " recent")
                    + (total == null ? "" : ", " + total + " in all");
        }
    }
}
