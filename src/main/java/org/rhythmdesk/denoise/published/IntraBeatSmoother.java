package org.rhythmdesk.denoise.published;

import java.util.Arrays;
import java.util.List;

/**
 * The Rauch-Tung-Striebel smoother along one beat (equations 10 to 16). A beat is {@code [sample][lead]}. The gains do
 * not depend on the samples, so they are worked out once.
 */
final class IntraBeatSmoother {
    /** Added to every learned covariance, on leads of unit RMS, so that flat or equal leads leave it invertible. */
    static final double FLOOR = 1e-8;

    private static final int EM_ITERATIONS = 10;

    private final double[][] increments;
    private final Square[] process;
    private final Square observation;
    private final Square[] filterGain;
    private final Square[] smootherGain;
    private final Square[] covariance;

    /** Element t of the first two describes the step into sample t. Nothing is assumed of the first sample. */
    IntraBeatSmoother(double[][] increments, Square[] process, Square observation) {
        this.increments = increments;
        this.process = process;
        this.observation = observation;
        int length = increments.length;
        filterGain = new Square[length];
        smootherGain = new Square[length];
        covariance = new Square[length];
        Square[] predicted = new Square[length];
        covariance[0] = observation;
        for (int t = 1; t < length; t++) {
            predicted[t] = covariance[t - 1].plus(process[t]);
            smootherGain[t - 1] = covariance[t - 1].times(predicted[t].inverse());
            filterGain[t] = predicted[t].times(predicted[t].plus(observation).inverse());
            // The same as equation 12, without a subtraction that rounding could make indefinite.
            covariance[t] = filterGain[t].times(observation).symmetric();
        }
        for (int t = length - 2; t >= 0; t--) {
            Square gain = smootherGain[t];
            covariance[t] = gain.times(process[t + 1])
                    .plus(gain.times(covariance[t + 1]).times(gain.transposed()))
                    .symmetric();
        }
    }

    /**
     * The warm-up: the Taylor prior (equation 37), then the covariances by EM (38 to 42), averaged over the beats.
     *
     * <p>The fitted Taylor series is only ever evaluated at one sample's step, where it equals the weighted mean
     * increment whatever its order, so that mean is used directly.
     */
    static IntraBeatSmoother learn(List<double[][]> beats, int priorReach, int processReach) {
        int length = beats.get(0).length;
        int leads = beats.get(0)[0].length;
        double[][] increments = new double[length][leads];
        Square scatter = Square.identity(leads, FLOOR);
        for (int t = 1; t < length; t++) {
            double total = 0;
            for (int near = Math.max(1, t - priorReach); near <= Math.min(length - 1, t + priorReach); near++) {
                double weight = priorReach + 1 - Math.abs(near - t);
                for (double[][] beat : beats) {
                    addTo(increments[t], minus(beat[near], beat[near - 1]), weight);
                    total += weight;
                }
            }
            addTo(increments[t], increments[t], 1 / total - 1);
            for (double[][] beat : beats) {
                scatter = scatter.plus(
                        Square.outer(minus(minus(beat[t], beat[t - 1]), increments[t])),
                        0.5 / beats.size() / (length - 1));
            }
        }
        Square[] process = new Square[length];
        Arrays.fill(process, scatter.times(0.02));
        var smoother = new IntraBeatSmoother(increments, process, scatter);
        for (int iteration = 0; iteration < EM_ITERATIONS; iteration++) {
            smoother = smoother.maximised(beats, processReach);
        }
        return smoother;
    }

    private IntraBeatSmoother maximised(List<double[][]> beats, int processReach) {
        int length = increments.length;
        Square floor = Square.identity(observation.size(), FLOOR);
        Square noise = floor;
        Square[] steps = new Square[length];
        for (int t = 0; t < length; t++) {
            noise = noise.plus(covariance[t], 1.0 / length);
            if (t > 0) {
                Square lagged = smootherGain[t - 1].times(covariance[t]);
                steps[t] = floor.plus(covariance[t]).plus(covariance[t - 1]).plus(lagged.symmetric(), -2);
            }
        }
        for (double[][] beat : beats) {
            double[][] smooth = smooth(beat);
            for (int t = 0; t < length; t++) {
                noise = noise.plus(Square.outer(minus(beat[t], smooth[t])), 1.0 / length / beats.size());
                if (t > 0) {
                    steps[t] = steps[t].plus(
                            Square.outer(minus(minus(smooth[t], smooth[t - 1]), increments[t])), 1.0 / beats.size());
                }
            }
        }
        steps[0] = steps[1];
        return new IntraBeatSmoother(increments, Square.averaged(steps, processReach), noise);
    }

    double[][] smooth(double[][] beat) {
        double[][] state = new double[beat.length][];
        state[0] = beat[0].clone();
        for (int t = 1; t < beat.length; t++) {
            state[t] = state[t - 1].clone();
            addTo(state[t], increments[t], 1);
            addTo(state[t], filterGain[t].times(minus(beat[t], state[t])), 1);
        }
        for (int t = beat.length - 2; t >= 0; t--) {
            addTo(state[t], smootherGain[t].times(minus(minus(state[t + 1], state[t]), increments[t + 1])), 1);
        }
        return state;
    }

    double[][] increments() {
        return increments;
    }

    Square[] process() {
        return process;
    }

    Square observation() {
        return observation;
    }

    /** Of the smoothed estimate's error, for each sample. */
    Square[] covariance() {
        return covariance;
    }

    static double[] minus(double[] a, double[] b) {
        double[] difference = a.clone();
        addTo(difference, b, -1);
        return difference;
    }

    static void addTo(double[] sum, double[] term, double factor) {
        for (int i = 0; i < sum.length; i++) {
            sum[i] += factor * term[i];
        }
    }
}
