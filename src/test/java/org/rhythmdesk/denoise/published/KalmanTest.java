package org.rhythmdesk.denoise.published;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.rhythmdesk.dsp.Gaps;
import org.rhythmdesk.simulation.SimulatedEcg;

class KalmanTest {
    private static RealMatrix inverse(Square square) {
        return MatrixUtils.inverse(MatrixUtils.createRealMatrix(new double[][] {
            {square.at(0, 0), square.at(0, 1)}, {square.at(1, 0), square.at(1, 1)}
        }));
    }

    @Test
    void theSmootherEqualsTheLeastSquaresSolution() {
        int length = 7;
        var random = new Random(1);
        double[][] beat = Stream.generate(() -> random.doubles(2, -2, 2).toArray())
                .limit(length)
                .toArray(double[][]::new);
        double[][] increments = Stream.generate(() -> random.doubles(2, -1, 1).toArray())
                .limit(length)
                .toArray(double[][]::new);
        Square[] process = Stream.generate(
                        () -> Square.outer(random.doubles(2, -1, 1).toArray()).plus(Square.identity(2, 0.1)))
                .limit(length)
                .toArray(Square[]::new);
        var observation = new Square(2, new double[] {0.5, 0.2, 0.2, 0.8});
        RealMatrix normal = MatrixUtils.createRealMatrix(2 * length, 2 * length);
        var right = new ArrayRealVector(2 * length);
        for (int t = 0; t < length; t++) {
            RealMatrix pick = MatrixUtils.createRealMatrix(2, 2 * length);
            pick.setSubMatrix(new double[][] {{1, 0}, {0, 1}}, 0, 2 * t);
            normal = normal.add(pick.transpose().multiply(inverse(observation)).multiply(pick));
            right = right.add(new ArrayRealVector(
                    pick.transpose().multiply(inverse(observation)).operate(beat[t])));
            if (t > 0) {
                pick.setSubMatrix(new double[][] {{-1, 0}, {0, -1}}, 0, 2 * t - 2);
                normal = normal.add(
                        pick.transpose().multiply(inverse(process[t])).multiply(pick));
                right = right.add(new ArrayRealVector(
                        pick.transpose().multiply(inverse(process[t])).operate(increments[t])));
            }
        }
        RealMatrix covariance = MatrixUtils.inverse(normal);
        var smoother = new IntraBeatSmoother(increments, process, observation);
        assertThat(Arrays.stream(smoother.smooth(beat))
                        .flatMapToDouble(Arrays::stream)
                        .toArray())
                .containsExactly(covariance.operate(right).toArray(), within(1e-9));
        for (int t = 0; t < length; t++) {
            assertThat(smoother.covariance()[t].values())
                    .containsExactly(
                            Arrays.stream(covariance
                                            .getSubMatrix(2 * t, 2 * t + 1, 2 * t, 2 * t + 1)
                                            .getData())
                                    .flatMapToDouble(Arrays::stream)
                                    .toArray(),
                            within(1e-9));
        }
    }

    @Test
    void theWarmUpLearnsTheNoise() {
        var random = new Random(1);
        List<double[][]> beats = Stream.generate(() -> IntStream.range(0, 200)
                        .mapToObj(t -> new double[] {Math.sin(t / 20.0) + 0.3 * random.nextGaussian()})
                        .toArray(double[][]::new))
                .limit(15)
                .toList();
        assertThat(IntraBeatSmoother.learn(beats, 2, 5).observation().at(0, 0)).isCloseTo(0.09, within(0.012));
    }

    @Test
    void descentGoesDownhillTowardsTheInnovation() {
        Square known = Square.identity(2, 0.01);
        double[] innovation = {1, -1};
        Square process = Square.identity(2, 0.01);
        Square next = LogCholeskyDescent.next(process, known, innovation);
        assertThat(LogCholeskyDescent.loss(known.plus(next), innovation))
                .isLessThan(LogCholeskyDescent.loss(known.plus(process), innovation) / 10);
        assertThat(next.at(0, 1)).isNegative();
    }

    @ParameterizedTest
    @ValueSource(strings = {"flat", "clipped", "gapped", "spiked"})
    void covariancesStayPositiveDefinite(String fault) {
        float[] samples = new SimulatedEcg(1, 1)
                .sinus(32, 70)
                .recording("test", 128, 30)
                .lead()
                .millivolts();
        for (int i = 0; i < samples.length; i++) {
            samples[i] = switch (fault) {
                case "flat" -> 0;
                case "clipped" -> Math.max(-0.02f, Math.min(0.02f, samples[i]));
                case "gapped" -> i / 500 % 2 == 0 ? Float.NaN : samples[i];
                default -> i == 2500 ? 1000 : samples[i];
            };
        }
        float[] bridged = Gaps.bridged(samples);
        // Two equal leads, so that the true covariances are singular.
        List<double[][]> beats = IntStream.range(0, 35)
                .mapToObj(b -> IntStream.range(107 * b, 107 * b + 107)
                        .mapToObj(i -> new double[] {bridged[i], bridged[i]})
                        .toArray(double[][]::new))
                .toList();
        IntraBeatSmoother smoother = IntraBeatSmoother.learn(beats.subList(0, 15), 1, 2);
        List<Square> all = new ArrayList<>(List.of(smoother.observation()));
        Stream.of(smoother.process(), smoother.covariance()).map(List::of).forEach(all::addAll);
        for (boolean full : new boolean[] {false, true}) {
            var filter = new InterBeatFilter(smoother.smooth(beats.get(0)), smoother.covariance(), full, 2);
            for (double[][] beat : beats) {
                filter.update(smoother.smooth(beat));
                Stream.of(filter.process(), filter.covariance()).map(List::of).forEach(all::addAll);
            }
        }
        assertThat(all.stream()
                        .filter(square -> !Double.isFinite(square.logDeterminant()))
                        .count())
                .isZero();
    }
}
