package org.rhythmdesk.denoise.published;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * A Kalman filter for each sample of the beat, running from beat to beat (equations 20 to 23), with its process noise
 * estimated as it goes.
 */
final class InterBeatFilter {
    /** The weight of the newest estimate in equation 49; chosen on DS1. */
    private static final double FORGETTING = 0.5;

    private final Square[] observation;
    private final boolean full;
    private final int reach;
    private final Square[] process;
    private final Square[] covariance;
    private final double[][] state;
    private double gain = 1;
    private double novelty = 1;

    /**
     * @param observation the covariance of each sample's error in the beats that it will be given
     * @param full whether the process noise is a full matrix and not a diagonal
     * @param reach the half-width of equation 48, in samples
     */
    InterBeatFilter(double[][] firstBeat, Square[] observation, boolean full, int reach) {
        this.observation = observation;
        this.full = full;
        this.reach = reach;
        process = observation.clone();
        covariance = observation.clone();
        state = Arrays.stream(firstBeat).map(double[]::clone).toArray(double[][]::new);
    }

    void update(double[][] beat) {
        int length = beat.length;
        int leads = beat[0].length;
        double[][] innovation = new double[length][];
        Arrays.setAll(innovation, t -> IntraBeatSmoother.minus(beat[t], state[t]));
        novelty = IntStream.range(0, length)
                        .mapToDouble(t -> known(t).plus(process[t]).inverse().quadratic(innovation[t]))
                        .sum()
                / length
                / leads;
        if (full) {
            Arrays.setAll(process, t -> LogCholeskyDescent.next(process[t], known(t), innovation[t]));
        } else {
            Square[] instant = new Square[length];
            Arrays.setAll(instant, t -> unexplained(innovation[t], known(t)));
            Square[] local = Square.averaged(instant, reach);
            Arrays.setAll(process, t -> local[t].times(FORGETTING).plus(process[t], 1 - FORGETTING));
        }
        gain = 0;
        for (int t = 0; t < length; t++) {
            Square predicted = covariance[t].plus(process[t]);
            Square kalman = predicted.times(predicted.plus(observation[t]).inverse());
            IntraBeatSmoother.addTo(state[t], kalman.times(innovation[t]), 1);
            covariance[t] = kalman.times(observation[t]).symmetric();
            gain += kalman.trace() / length / leads;
        }
    }

    private Square known(int sample) {
        return covariance[sample].plus(observation[sample]);
    }

    /** Equations 45 to 47. */
    private static Square unexplained(double[] innovation, Square known) {
        double[] variances = new double[innovation.length];
        Arrays.setAll(
                variances, i -> Math.max(IntraBeatSmoother.FLOOR, innovation[i] * innovation[i] - known.at(i, i)));
        return Square.diagonal(variances);
    }

    double[][] state() {
        return state;
    }

    Square[] covariance() {
        return covariance;
    }

    Square[] process() {
        return process;
    }

    /** The last update's mean Kalman gain. */
    double gain() {
        return gain;
    }

    /** The last update's mean normalised squared innovation. */
    double novelty() {
        return novelty;
    }
}
