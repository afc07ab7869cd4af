package org.rhythmdesk.ui.review.bulk;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.IntStream;
import org.rhythmdesk.review.BulkSigning;
import org.rhythmdesk.review.Episode;
import org.rhythmdesk.review.EpisodeSummary;
import org.rhythmdesk.review.store.decisions.Decisions;

/**
 * One patient's open episodes of a day, as one piece of work. It keeps track of which have been on screen as they now
 * stand, since only then can they be signed off together.
 */
final class PatientDay {
    private final Map<Long, Episode> seen = new HashMap<>();
    private final Set<Long> unticked = new HashSet<>();
    private List<EpisodeSummary> members = List.of();

    /** Returns the episodes, the gravest and longest first. */
    List<EpisodeSummary> members() {
        return members;
    }

    /** Takes the day as it now stands. An episode that is new or has changed has to be shown again. */
    void update(List<EpisodeSummary> present) {
        members = present;
        seen.values()
                .removeIf(shown -> present.stream()
                        .noneMatch(now -> now.id() == shown.id()
                                && now.revision() == shown.summary().revision()));
    }

    void markSeen(Episode episode) {
        seen.put(episode.id(), episode);
    }

    /** Returns the place of the first episode that has not been on screen, if there is one. */
    OptionalInt firstUnseen() {
        return IntStream.range(0, members.size())
                .filter(i -> !seen.containsKey(members.get(i).id()))
                .findFirst();
    }

    int seenCount() {
        return seen.size();
    }

    boolean isTicked(Episode episode) {
        return BulkSigning.obstacles(episode).isEmpty() && !unticked.contains(episode.id());
    }

    void tick(Episode episode, boolean ticked) {
        if (ticked) {
            unticked.remove(episode.id());
        } else {
            unticked.add(episode.id());
        }
    }

    /** Returns what signing off would record, which is nothing until every episode has been on screen. */
    List<Decisions.Closing> closings() {
        return firstUnseen().isPresent()
                ? List.of()
                : members.stream()
                        .map(member -> Objects.requireNonNull(seen.get(member.id())))
                        .filter(this::isTicked)
                        .map(episode -> Decisions.Closing.whole(episode, episode.proposedVerdict()))
                        .toList();
    }
}
