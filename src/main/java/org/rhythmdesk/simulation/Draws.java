package org.rhythmdesk.simulation;

import java.util.List;
import java.util.Random;

/** Random choices that the simulations share. */
public final class Draws {
    private Draws() {}

    /** Draws a number whose logarithm is spread evenly between those of two limits. */
    public static double logUniform(Random random, double low, double high) {
        return low * Math.pow(high / low, random.nextDouble());
    }

    public static int sign(Random random) {
        return random.nextBoolean() ? 1 : -1;
    }

    public static <T> T any(Random random, List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }
}
