package org.rhythmdesk.annotation;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BinaryOperator;
import org.rhythmdesk.review.SubEpisodeKey;
import org.rhythmdesk.review.SubEpisodeRow;
import org.rhythmdesk.review.store.Workspace;
import org.rhythmdesk.review.store.episodes.SubEpisodes;
import org.rhythmdesk.rhythm.Atlas;
import org.rhythmdesk.rhythm.atlas.Likeness;
import org.rhythmdesk.rhythm.features.FeatureSet;
import org.rhythmdesk.task.UserException;

/**
 * Finds the decided sub-episodes that are most like a given one. It keeps up with the workspace by reading only what
 * has changed.
 */
public final class SimilarStrips {
    /**
     * Only this many of the most recently decided episodes are read at first, so that a large workspace answers
     * quickly.
     */
    private static final int MOST_EPISODES = 5000;

    /**
     * Strips are similar up to this mean squared difference of their coordinates. Nine in ten like strips of one episode
     * lie within it, and fewer than one in a hundred pairs with different labels.
     */
    private static final float FARTHEST = 0.5f;

    private final Workspace workspace;
    private final Map<SubEpisodeKey, float[]> positions = new HashMap<>();
    private String atlasVersion = "";
    private long revision;

    public SimilarStrips(Workspace workspace) {
        this.workspace = workspace;
    }

    /**
     * Returns the strips that are similar, if any, nearest first. Each is from a different episode, and none is from {@code
     * ownEpisodeId}.
     */
    public synchronized List<SubEpisodes.Strip> nearest(Atlas atlas, float[] features, long ownEpisodeId, int count)
            throws UserException {
        if (FeatureSet.withId(atlas.featureSetId())
                .filter(set -> set.names().size() == features.length)
                .isEmpty()) {
            return List.of();
        }
        catchUp(atlas);
        float[] position = Likeness.position(atlas, features);
        Optional<List<SubEpisodes.Strip>> found = Optional.empty();
        while (found.isEmpty()) {
            found = search(position, ownEpisodeId, count);
        }
        return found.get();
    }

    /**
     * Searches once. If it meets an outdated entry, it drops that entry and returns empty, so that the caller tries
     * again.
     */
    private Optional<List<SubEpisodes.Strip>> search(float[] position, long ownEpisodeId, int count)
            throws UserException {
        Map<Long, Map.Entry<SubEpisodeKey, Float>> bestOfEpisode = new HashMap<>();
        positions.forEach((key, other) -> bestOfEpisode.merge(
                key.episodeId(),
                Map.entry(key, Likeness.squaredDistance(position, other)),
                BinaryOperator.minBy(Map.Entry.comparingByValue())));
        bestOfEpisode.remove(ownEpisodeId);
        List<SubEpisodeKey> keys = bestOfEpisode.values().stream()
                .filter(best -> best.getValue() <= FARTHEST * position.length)
                .sorted(Map.Entry.comparingByValue())
                .limit(count)
                .map(Map.Entry::getKey)
                .toList();
        List<SubEpisodes.Strip> strips = workspace.subEpisodes().strips(keys).stream()
                .filter(strip -> isDecided(strip.row()))
                .toList();
        if (strips.size() == keys.size()) {
            return Optional.of(strips);
        }
        // Some have been undone or deleted since they were read.
        keys.stream()
                .filter(key ->
                        strips.stream().noneMatch(strip -> strip.row().key().equals(key)))
                .forEach(positions::remove);
        return Optional.empty();
    }

    private void catchUp(Atlas atlas) throws UserException {
        long now = workspace.revision();
        if (!atlas.version().equals(atlasVersion)) {
            positions.clear();
            revision = -1;
        }
        if (now != revision) {
            WorkspaceMap.describedFor(atlas, workspace.subEpisodes().lastDecided(MOST_EPISODES, revision))
                    .forEach(row -> positions.put(row.key(), Likeness.position(atlas, row.features())));
        }
        atlasVersion = atlas.version();
        revision = now;
    }

    private static boolean isDecided(SubEpisodeRow row) {
        return row.origin() != null && row.origin().isReviewers();
    }
}
