package org.rhythmdesk.rhythm;

/**
 * Where a sub-episode falls in an atlas.
 *
 * @param cluster that of its nearest neighbour
 * @param mapX where that neighbour lies across the map
 * @param mapY where it lies up the map
 * @param strange whether its features are far from everything that the atlas has seen
 */
public record Placement(Cluster cluster, float mapX, float mapY, boolean strange) {}
