package org.rhythmdesk.analysis;

import com.google.gson.annotations.SerializedName;
import org.rhythmdesk.recording.Trigger;
import org.rhythmdesk.rhythm.Reason;

/**
 * The opinion on an episode's trigger.
 *
 * @param trigger why the device recorded the episode
 * @param opinion whether that trigger looks true
 * @param grounds what was measured that led to the opinion
 */
public record Alert(
        Trigger trigger,
        Opinion opinion,
        @SerializedName("reason") Reason grounds) {
    /** Makes an alert whose reason is known only in words. */
    public Alert(Trigger trigger, Opinion opinion, String reason) {
        this(trigger, opinion, Reason.Kind.UNCLASSIFIED.of(reason));
    }

    /** Returns the grounds in a clinician's words. The wording may change between releases. */
    public String reason() {
        return grounds.sentence();
    }
}
