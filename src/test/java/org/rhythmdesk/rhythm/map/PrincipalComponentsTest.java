package org.rhythmdesk.rhythm.map;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import org.junit.jupiter.api.Test;
import org.rhythmdesk.rhythm.atlas.Likeness;

class PrincipalComponentsTest {
    @Test
    void pointsOnAPlaneKeepTheirDistancesWhateverIsConstantOrDoubled() {
        Random random = new Random(1);
        float[][] points = new float[200][280];
        for (float[] point : points) {
            float a = random.nextFloat();
            float b = random.nextFloat();
            for (int d = 40; d < point.length; d++) {
                point[d] = 5 + a * (d % 3) - b * (d % 5 - 2);
            }
        }
        float[][] turned = PrincipalComponents.of(points, 2);
        for (int i = 1; i < points.length; i++) {
            assertThat(Likeness.squaredDistance(turned[0], turned[i]))
                    .isCloseTo(Likeness.squaredDistance(points[0], points[i]), within(0.05f));
        }
    }
}
