package org.rhythmdesk.analysis;

import org.jspecify.annotations.Nullable;
import org.rhythmdesk.rhythm.Reason;

/**
 * Says whether one kind of trigger looks true, from a few measurements. Likely false needs evidence against the alert,
 * with a margin; a lack of evidence for it is only uncertain. The whole episode is judged, since many files do not say
 * when the device triggered.
 */
interface OpinionRule {
    /** An opinion with its reason. It has a cause only if it is likely false. */
    record Judgement(
            Opinion opinion, Reason reason, @Nullable Cause cause) {
        static Judgement likelyTrue(Reason reason) {
            return new Judgement(Opinion.LIKELY_TRUE, reason, null);
        }

        static Judgement uncertain(Reason reason) {
            return new Judgement(Opinion.UNCERTAIN, reason, null);
        }

        static Judgement likelyFalse(Reason reason, Cause cause) {
            return new Judgement(Opinion.LIKELY_FALSE, reason, cause);
        }
    }

    Judgement judge(ClinicLimits limits);
}
