package org.rhythmdesk.rhythm.atlas;

import java.util.Arrays;
import org.rhythmdesk.rhythm.Atlas;
import org.rhythmdesk.rhythm.map.NearestPoint;

/** How alike two sub-episodes are. */
public final class Likeness {
    private Likeness() {}

    /** The atlas's own space says little more than the likely label, so the features' ranks are added to it. */
    public static float[] position(Atlas atlas, float[] features) {
        float[] learned = atlas.position(features);
        if (!atlas.projection().isLearned()) {
            return learned;
        }
        float[] ranks = atlas.projection().ranks(features);
        float[] position = Arrays.copyOf(ranks, ranks.length + learned.length);
        for (int i = 0; i < learned.length; i++) {
            position[ranks.length + i] = learned[i] / 2;
        }
        return position;
    }

    public static float squaredDistance(float[] one, float[] other) {
        return NearestPoint.squaredDistance(one, other, Float.MAX_VALUE);
    }
}
