package org.rhythmdesk.training.smf;

import org.rhythmdesk.scoring.BeatScore;

/** What an episode's last step earns. */
public enum Reward {
    /** As in the authors' code, which produced the published figures. */
    RATES,
    /** As in the paper's equation 2. */
    COUNTS,
    F1;

    /**
     * Returns the reward for a window. One without a beat, which the paper's data never has, earns the most if nothing
     * is detected in it.
     */
    public double of(BeatScore score) {
        long references = score.found() + score.missed();
        long detections = score.found() + score.invented();
        return switch (this) {
            case RATES ->
                references + detections == 0
                        ? 10
                        : (10.0 * score.found() - 5.0 * score.missed()) / Math.max(1, references)
                                - 5.0 * score.invented() / Math.max(1, detections);
            case COUNTS -> 10.0 * score.found() - 5.0 * score.invented() - 5.0 * score.missed();
            case F1 -> score.f1();
        };
    }
}
