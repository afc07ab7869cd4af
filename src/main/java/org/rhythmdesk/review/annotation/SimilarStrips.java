package org.rhythmdesk.review.annotation;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BinaryOperator;
import org.rhythmdesk.review.SubEpisodeKey;
import org.rhythmdesk.review.SubEpisodeRow;
import org.rhythmdesk.review.SubEpisodes;
import org.rhythmdesk.review.Workspace;
import org.rhythmdesk.rhythm.Atlas;
import org.rhythmdesk.rhythm.Likeness;
import org.rhythmdesk.rhythm.features.FeatureSet;
import org.rhythmdesk.task.UserException;

/** Finds the decided sub-episodes that are most like one. It keeps up with the workspace by reading only what has changed. */
public final class SimilarStrips {
    /** It starts from the episodes decided last, so that years of work do not slow the first answer. */
    private static final int MOST_EPISODES = 5000;

    private final Workspace workspace;
    private final Map<SubEpisodeKey, float[]> positions = new HashMap<>();
    private String atlasVersion = "";
    private long revision;

    public SimilarStrips(Workspace workspace) {
        this.workspace = workspace;
    }

    /** The nearest first, each from a different episode, and none from {@code ownEpisodeId}. */
    public synchronized List<SubEpisodes.Strip> nearest(Atlas atlas, float[] features, long ownEpisodeId, int count)
            throws UserException {
        if (FeatureSet.withId(atlas.featureSetId())
                .filter(set -> set.names().size() == features.length)
                .isEmpty()) {
            return List.of();
        }
        catchUp(atlas);
        float[] position = Likeness.position(atlas, features);
        Map<Long, Map.Entry<SubEpisodeKey, Float>> bestOfEpisode = new HashMap<>();
        positions.forEach((key, other) -> bestOfEpisode.merge(
                key.episodeId(),
                Map.entry(key, Likeness.squaredDistance(position, other)),
                BinaryOperator.minBy(Map.Entry.comparingByValue())));
        bestOfEpisode.remove(ownEpisodeId);
        List<SubEpisodeKey> keys = bestOfEpisode.values().stream()
                .sorted(Map.Entry.comparingByValue())
                .limit(count)
                .map(Map.Entry::getKey)
                .toList();
        List<SubEpisodes.Strip> strips = workspace.subEpisodes().strips(keys);
        if (strips.size() < keys.size()) {
            Set<Long> present = workspace.subEpisodes().episodeIds();
            positions.keySet().removeIf(key -> !present.contains(key.episodeId()));
        }
        return strips.stream().filter(strip -> isDecided(strip.row())).toList();
    }

    private void catchUp(Atlas atlas) throws UserException {
        long now = workspace.revision();
        boolean afresh = !atlas.version().equals(atlasVersion);
        if (afresh) {
            positions.clear();
        } else if (now == revision) {
            return;
        }
        for (SubEpisodeRow row : WorkspaceMap.describedFor(
                atlas,
                afresh
                        ? workspace.subEpisodes().lastDecided(MOST_EPISODES)
                        : workspace.subEpisodes().changedAfter(revision))) {
            if (isDecided(row)) {
                positions.put(row.key(), Likeness.position(atlas, row.features()));
            } else {
                positions.remove(row.key());
            }
        }
        atlasVersion = atlas.version();
        revision = now;
    }

    private static boolean isDecided(SubEpisodeRow row) {
        return row.origin() != null && row.origin().isReviewers();
    }
}
