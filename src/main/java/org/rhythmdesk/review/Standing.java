package org.rhythmdesk.review;

import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.recording.Label;

/**
 * The outcome of all the decisions on a sub-episode. In a conflict there is no label, and the other components describe
 * the latest decision.
 */
public record Standing(@Nullable Label label, Origin origin, String reviewer, Instant decidedAt) {
    public static Optional<Standing> of(List<Decision> decisions) {
        List<Decision> counted = decisions.size() < 2 ? decisions : counted(decisions);
        if (counted.isEmpty()) {
            return Optional.empty();
        }
        Decision latest = counted.get(counted.size() - 1);
        boolean conflict =
                latest.origin().isReviewers() && counted.stream().anyMatch(other -> other.label() != latest.label());
        return Optional.of(new Standing(
                conflict ? null : latest.label(),
                conflict ? Origin.CONFLICT : latest.origin(),
                latest.reviewer(),
                latest.decidedAt()));
    }

    /** The decisions of the highest origin since the last settlement, oldest first. */
    public static List<Decision> counted(List<Decision> decisions) {
        Origin highest = decisions.stream()
                .map(Decision::origin)
                .min(Comparator.naturalOrder())
                .orElse(Origin.INDIVIDUAL);
        long settled = decisions.stream()
                .filter(Decision::settles)
                .mapToLong(Decision::revision)
                .max()
                .orElse(0);
        return decisions.stream()
                .filter(decision -> decision.origin() == highest && decision.revision() >= settled)
                .sorted(Comparator.comparingLong(Decision::revision))
                .toList();
    }
}
