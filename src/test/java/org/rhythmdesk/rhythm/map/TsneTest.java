package org.rhythmdesk.rhythm.map;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.rhythmdesk.task.Progress;

class TsneTest {
    @Test
    void aMapThatStartsFromASampleKeepsGroupsApartAndSpreadsEachOut() {
        Random random = new Random(1);
        float[][] points = new float[8100][3];
        for (int i = 0; i < points.length; i++) {
            for (int axis = 0; axis < 3; axis++) {
                points[i][axis] = (float) random.nextGaussian() + (i % 3 == axis ? 20 : 0);
            }
        }
        double[][] map = new Tsne(10, 150).embed(points, Progress.NONE);
        float[][] places = Arrays.stream(map)
                .map(place -> new float[] {(float) place[0], (float) place[1]})
                .toArray(float[][]::new);
        int[][] onMap = Neighbours.of(places, 1, Progress.NONE).indices();
        int[][] inSpace = Neighbours.of(points, 10, Progress.NONE).indices();
        assertThat(IntStream.range(0, points.length)
                        .filter(i -> onMap[i][0] % 3 != i % 3)
                        .count())
                .isLessThan(20);
        assertThat(IntStream.range(0, points.length)
                        .filter(i -> Arrays.stream(inSpace[i]).anyMatch(near -> near == onMap[i][0]))
                        .count())
                .isGreaterThan(points.length * 3L / 4);
    }
}
