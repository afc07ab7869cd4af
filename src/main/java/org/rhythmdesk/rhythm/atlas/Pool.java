package org.rhythmdesk.rhythm.atlas;

import java.util.List;
import java.util.stream.IntStream;
import org.rhythmdesk.rhythm.projection.RankScale;

/** Sub-episodes that are being labelled, described by their computed features alone. */
public final class Pool {

    private final float[][] ranks;
    private final int[] episodeOf;
    private final int[][] neighbours;

    /** @param ordinal its place in its episode */
    public record Member(float[] features, String episode, int ordinal) {}

    /** An episode's members must follow one another, in order. */
    public Pool(List<Member> members) {

        RankScale scale =
                RankScale.fitting(members.stream().map(Member::features).toList());
        ranks = members.stream().map(member -> scale.apply(member.features)).toArray(float[][]::new);
        episodeOf = new int[ranks.length];
        for (int i = 1; i < ranks.length; i++) {
            // Each minute of a long recording counts as an episode.
            boolean same = members.get(i).episode.equals(members.get(i - 1).episode)
                    && members.get(i).ordinal / 6 == members.get(i - 1).ordinal / 6;
            episodeOf[i] = episodeOf[i - 1] + (same ? 0 : 1);
        }
        neighbours = IntStream.range(0, ranks.length)
                .mapToObj(i -> IntStream.range(Math.max(0, i - 5), Math.min(ranks.length, i + 6))
                        .filter(j -> j != i && episodeOf[j] == episodeOf[i])
                        .toArray())
                .toArray(int[][]::new);
    }

    public int size() {
        return ranks.length;
    }

    /** Each member's features as ranks within the pool. Never write to them. */
    public float[][] ranks() {
        return ranks;
    }

    /** A number from zero that the members of one episode share. */
    public int episodeOf(int index) {
        return episodeOf[index];
    }

    /** The other members of its episode. */
    int[] neighbours(int index) {
        return neighbours[index];
    }

    /** The mean squared difference of their ranks: about 2 for two members drawn at random. */
    public double unlikeness(int one, int other) {
        return Likeness.squaredDistance(ranks[one], ranks[other]) / ranks[one].length;
    }
}
