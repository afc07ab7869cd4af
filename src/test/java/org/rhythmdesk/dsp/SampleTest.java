package org.rhythmdesk.dsp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import org.apache.commons.math3.stat.descriptive.rank.Percentile;
import org.junit.jupiter.api.Test;

class SampleTest {
    @Test
    void everyQuantileIsThatOfTheSortedValuesEvenAmongTies() {
        Random random = new Random(1);
        for (int length = 1; length < 120; length++) {
            double[] values = random.ints(length, 0, 1 + length / (1 + length % 5))
                    .asDoubleStream()
                    .toArray();
            Sample sample = Sample.of(values);
            for (double fraction : new double[] {0.5, 0, 0.88, 1, 0.15}) {
                double expected = new Percentile()
                        .withEstimationType(Percentile.EstimationType.R_7)
                        .evaluate(values, Math.max(1e-12, 100 * fraction));
                assertThat(sample.quantile(fraction)).isCloseTo(expected, within(1e-9));
            }
        }
    }

    @Test
    void missingValuesAreLeftOut() {
        double[] values = {3, Double.NaN, 1, 2};
        Sample sample = Sample.of(0, 4, i -> values[i]);
        assertThat(new double[] {sample.count(), sample.median(), sample.mean(), sample.widestStep()})
                .containsExactly(3, 2, 2, 1);
        assertThat(Sample.of(1, 2, i -> values[i]).median()).isNaN();
    }
}
