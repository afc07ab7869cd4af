package org.rhythmdesk.analysis;

import com.google.gson.annotations.SerializedName;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.recording.Trigger;
import org.rhythmdesk.rhythm.Reason;

/**
 * The opinion on an episode's trigger.
 *
 * @param trigger why the device recorded the episode
 * @param opinion whether that trigger looks true
 * @param grounds what was measured that led to the opinion
 * @param cause why the alert looks false; null unless it is likely false, and in what the first release stored
 * @param dismissible whether it is likely false and shows nothing else worth a look, so that it may be signed off in bulk
 * @param probability that the trigger is true, from 0 to 1; null without a trace, and in what earlier releases stored
 * @param obstacles all that keeps it from being dismissible
 */
public record Alert(
        Trigger trigger,
        Opinion opinion,
        @SerializedName("reason") Reason grounds,
        @Nullable Cause cause,
        boolean dismissible,
        @Nullable Double probability,
        List<Obstacle> obstacles) {
    /** Copies the list, which an alert that an earlier release stored lacks. */
    public Alert {
        obstacles = List.copyOf(Objects.requireNonNullElse(obstacles, List.of()));
    }

    /** Makes an alert without a probability, which does not say what keeps it from being dismissed. */
    public Alert(Trigger trigger, Opinion opinion, Reason grounds, @Nullable Cause cause, boolean dismissible) {
        this(trigger, opinion, grounds, cause, dismissible, null, List.of());
    }

    /** Makes an alert whose reason is known only in words. It has no cause, and is not dismissible. */
    public Alert(Trigger trigger, Opinion opinion, String reason) {
        this(trigger, opinion, Reason.Kind.UNCLASSIFIED.of(reason), null, false);
    }

    /** Returns the grounds in a clinician's words. The wording may change between releases. */
    public String reason() {
        return grounds.sentence();
    }
}
