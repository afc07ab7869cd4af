package org.rhythmdesk.ui.atlas;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.rhythm.Cluster;
import org.rhythmdesk.rhythm.map.Density;

/** A map's clusters at one setting of DBSCAN, with the k-distance curve that the setting is chosen on. */
record Clustering(Density density, int[] clusterOf, double[] kDistances) {
    /**
     * Clusters a map. If no eps is given, it uses the smallest that leaves at most a tenth of the points as outliers.
     */
    static Clustering of(double[][] places, int minPoints, @Nullable Double eps, @Nullable Clustering earlier) {
        int usable = Math.min(minPoints, places.length - 1);
        Density density = eps == null ? Density.fitting(places, usable) : new Density(eps, usable);
        return new Clustering(
                density,
                density.cluster(places),
                earlier != null && earlier.density.minPoints() == usable
                        ? earlier.kDistances
                        : Density.kDistances(places, usable));
    }

    double outlierShare() {
        return (double) Arrays.stream(clusterOf)
                        .filter(cluster -> cluster == Cluster.OUTLIERS)
                        .count()
                / clusterOf.length;
    }

    static String name(int cluster) {
        return cluster == Cluster.OUTLIERS ? "Outliers" : "Cluster " + (cluster + 1);
    }
}
