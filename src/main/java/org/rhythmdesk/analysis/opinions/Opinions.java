package org.rhythmdesk.analysis.opinions;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.rhythmdesk.analysis.Alert;
import org.rhythmdesk.analysis.Obstacle;
import org.rhythmdesk.analysis.Opinion;
import org.rhythmdesk.recording.Trigger;
import org.rhythmdesk.rhythm.Reason;

/** Gives the opinion on an episode's trigger, with the measurement that decided it, and says what else the episode shows. */
public record Opinions(EpisodeEvidence episode, Calibration calibration) {
    /** @param fromPicture whether the trace was recovered from a picture */
    public Alert on(Trigger trigger, boolean fromPicture) {
        Testimony testimony = Testimony.of(trigger, episode);
        double probability = calibration.probability(testimony);
        Opinion opinion = calibration.opinion(trigger, probability);
        Reason decisive = decisive(testimony, calibration);
        boolean likelyFalse = opinion == Opinion.LIKELY_FALSE;
        Reason reason = episode.shown()
                .filter(any -> likelyFalse)
                .map(shown -> Reason.Kind.OTHER_EVENTS.of(decisive, shown).at(decisive.places()))
                .orElse(decisive);
        List<Obstacle> obstacles = Dismissal.of(episode, opinion, fromPicture).obstacles();
        return new Alert(
                trigger,
                opinion,
                reason,
                likelyFalse ? testimony.cause() : null,
                obstacles.isEmpty(),
                probability,
                obstacles);
    }

    /**
     * Returns the doubt if there is one, or else the reading that weighs most: against a likely false alert, and for any
     * other, since that is what keeps it from being likely false.
     */
    static Reason decisive(Testimony testimony, Calibration calibration) {
        double direction =
                calibration.opinion(testimony.trigger(), calibration.probability(testimony)) == Opinion.LIKELY_FALSE
                        ? -1
                        : 1;
        return testimony
                .doubt()
                .map(Testimony.Doubt::reason)
                .orElseGet(() -> Collections.max(
                                testimony.readings(),
                                Comparator.comparingDouble(reading -> reading.value() == 0
                                        ? Double.NEGATIVE_INFINITY
                                        : direction * calibration.effect(reading)))
                        .reason());
    }
}
