package org.rhythmdesk.annotation;

import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.recording.Label;
import org.rhythmdesk.review.SubEpisodeKey;
import org.rhythmdesk.review.SubEpisodeRow;
import org.rhythmdesk.review.store.Workspace;
import org.rhythmdesk.rhythm.Atlas;
import org.rhythmdesk.rhythm.atlas.Beliefs;
import org.rhythmdesk.rhythm.atlas.Pool;
import org.rhythmdesk.rhythm.features.FeatureSet;
import org.rhythmdesk.task.Progress;
import org.rhythmdesk.task.UserException;

/**
 * The workspace's sub-episodes as points. A sub-episode has the same index in every list and array.
 *
 * @param positions in the space in which likeness was measured
 * @param places on the map, as x and y
 * @param beliefs how likely each label is, by the basis
 * @param leftOut how many are not on it: imported since, or analysed with other features than the atlas in use has
 * @param revision of the workspace when the rows were read
 */
public record WorkspaceMap(
        Basis basis,
        List<SubEpisodeRow> rows,
        Pool pool,
        float[][] positions,
        double[][] places,
        Beliefs beliefs,
        int leftOut,
        long revision) {

    private static final int FEWEST = 10;
    /** How far apart two sub-episodes are put when their labels certainly differ, relative to their features' ranks. */
    private static final float LABEL_WEIGHT = 12;

    /** Lays the map out anew. */
    public static WorkspaceMap build(Workspace workspace, Atlas atlas, Basis basis, Progress progress)
            throws UserException {
        progress.report(0, "Reading the features");
        long revision = workspace.revision();
        List<SubEpisodeRow> all = workspace.subEpisodes().all();
        List<SubEpisodeRow> rows = describedFor(atlas, all);
        if (rows.size() < FEWEST) {
            throw new UserException("A map needs at least " + FEWEST
                    + " strips analysed with the atlas in use; the workspace has " + rows.size() + ".");
        }
        return unplaced(rows, atlas, basis, all.size() - rows.size(), revision, progress.stage(0.02, 0.2))
                .placedBy(positions -> MapLayout.embed(positions, progress.stage(0.2, 1)));
    }

    /**
     * The map as it was last {@link #save saved}, with today's labels, and with later arrivals beside the strips most like
     * them. Empty if there is none for this atlas and basis, or if most strips have arrived since.
     */
    public static Optional<WorkspaceMap> restore(Workspace workspace, Atlas atlas, Basis basis, Progress progress)
            throws UserException {
        Map<Long, float[]> saved = workspace.mapPlaces().read(basis.id(), madeWith(atlas, basis));
        if (saved.isEmpty()) {
            return Optional.empty();
        }
        long revision = workspace.revision();
        List<SubEpisodeRow> all = workspace.subEpisodes().all();
        List<SubEpisodeRow> rows = describedFor(atlas, all);
        Map<Integer, double[]> known = new HashMap<>();
        for (int i = 0; i < rows.size(); i++) {
            float[] own = saved.get(rows.get(i).key().episodeId());
            int at = 2 * rows.get(i).key().ordinal();
            if (own != null && at < own.length) {
                known.put(i, new double[] {own[at], own[at + 1]});
            }
        }
        if (known.size() < Math.max(FEWEST, rows.size() / 2)) {
            return Optional.empty();
        }
        return Optional.of(unplaced(rows, atlas, basis, all.size() - rows.size(), revision, progress.stage(0, 0.7))
                .placedBy(positions -> MapLayout.around(known, positions, progress.stage(0.7, 1))));
    }

    /** Keeps the places in the workspace, for the next start and for colleagues. */
    public void save(Workspace workspace, Atlas atlas) throws UserException {
        Map<Long, float[]> byEpisode = new HashMap<>();
        // From the end, so that an episode's last strip comes first and gives its length.
        for (int i = size() - 1; i >= 0; i--) {
            int at = 2 * rows.get(i).key().ordinal();
            float[] own = byEpisode.computeIfAbsent(rows.get(i).key().episodeId(), id -> new float[at + 2]);
            own[at] = (float) places[i][0];
            own[at + 1] = (float) places[i][1];
        }
        workspace.mapPlaces().replace(basis.id(), madeWith(atlas, basis), byEpisode);
    }

    private static WorkspaceMap unplaced(
            List<SubEpisodeRow> rows, Atlas atlas, Basis basis, int leftOut, long revision, Progress progress) {
        Pool pool = new Pool(rows.stream()
                .map(row ->
                        new Pool.Member(row.features(), row.episode(), row.key().ordinal()))
                .toList());
        Beliefs beliefs = basis == Basis.ATLAS
                ? Beliefs.of(atlas, rows.stream().map(SubEpisodeRow::features).toList(), progress)
                : Beliefs.learned(pool, i -> rows.get(i).humanLabel(), 1, progress);
        float[][] positions = IntStream.range(0, rows.size())
                .mapToObj(i -> switch (basis) {
                    case ATLAS -> atlas.position(rows.get(i).features());
                    case FEATURES -> pool.ranks()[i];
                    case OWN_LABELS -> joined(pool.ranks()[i], beliefs.likelihoods()[i]);
                })
                .toArray(float[][]::new);
        return new WorkspaceMap(basis, rows, pool, positions, new double[0][], beliefs, leftOut, revision);
    }

    private WorkspaceMap placedBy(Function<float[][], double[][]> layout) {
        return new WorkspaceMap(basis, rows, pool, positions, layout.apply(positions), beliefs, leftOut, revision);
    }

    /** Returns the rows whose stored features are of the set that this atlas uses. */
    public static List<SubEpisodeRow> describedFor(Atlas atlas, List<SubEpisodeRow> rows) {
        int length = FeatureSet.withId(atlas.featureSetId())
                .map(features -> features.names().size())
                .orElse(-1);
        return rows.stream().filter(row -> row.features().length == length).toList();
    }

    public int size() {
        return rows.size();
    }

    /** The same map with today's labels and suggestions; empty if some of its episodes have been deleted. */
    public Optional<WorkspaceMap> refreshed(Workspace workspace) throws UserException {
        long now = workspace.revision();
        Set<Long> present = workspace.subEpisodes().episodeIds();
        if (!rows.stream().allMatch(row -> present.contains(row.key().episodeId()))) {
            return Optional.empty();
        }
        Map<SubEpisodeKey, SubEpisodeRow> changed = workspace.subEpisodes().changedAfter(revision).stream()
                .collect(Collectors.toMap(SubEpisodeRow::key, row -> row));
        return Optional.of(new WorkspaceMap(
                basis,
                rows.stream().map(row -> changed.getOrDefault(row.key(), row)).toList(),
                pool,
                positions,
                places,
                beliefs,
                workspace.subEpisodes().count() - size(),
                now));
    }

    /** Learns again from the labels as they now stand, unless the basis is the atlas. The points stay where they are. */
    public WorkspaceMap relearned(Progress progress) {
        return basis == Basis.ATLAS
                ? this
                : withBeliefs(Beliefs.learned(pool, i -> rows.get(i).humanLabel(), revision, progress));
    }

    public WorkspaceMap withBeliefs(Beliefs other) {
        return new WorkspaceMap(basis, rows, pool, positions, places, other, leftOut, revision);
    }

    /** Returns a point's suggested label, or null while there are too few labels to learn from. */
    public @Nullable Label suggestion(int index) {
        return basis == Basis.ATLAS ? rows.get(index).suggestion() : beliefs.likeliest(index);
    }

    /** Sorts the given points by their distance from their common centre, so that the most typical comes first. */
    public int[] typicalFirst(int[] indices) {
        double[] middle = new double[positions[0].length];
        for (int index : indices) {
            Arrays.setAll(middle, d -> middle[d] + positions[index][d] / indices.length);
        }
        double[] distances = new double[size()];
        for (int index : indices) {
            distances[index] = IntStream.range(0, middle.length)
                    .mapToDouble(d -> Math.pow(positions[index][d] - middle[d], 2))
                    .sum();
        }
        return Arrays.stream(indices)
                .boxed()
                .sorted(Comparator.comparingDouble(index -> distances[index]))
                .mapToInt(index -> index)
                .toArray();
    }

    private static float[] joined(float[] ranks, float[] likelihoods) {
        float[] position = Arrays.copyOf(ranks, ranks.length + likelihoods.length);
        for (int i = 0; i < likelihoods.length; i++) {
            position[ranks.length + i] = LABEL_WEIGHT * likelihoods[i];
        }
        return position;
    }

    private static String madeWith(Atlas atlas, Basis basis) {
        return basis == Basis.ATLAS ? atlas.version() : atlas.featureSetId();
    }
}
