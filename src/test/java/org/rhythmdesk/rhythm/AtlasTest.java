package org.rhythmdesk.rhythm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.rhythmdesk.dsp.Sample;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.recording.Label;
import org.rhythmdesk.rhythm.atlas.AtlasBuilder;
import org.rhythmdesk.rhythm.features.FeatureSet;
import org.rhythmdesk.rhythm.map.Density;
import org.rhythmdesk.rhythm.map.DensityPeaks;
import org.rhythmdesk.rhythm.map.NearestPoint;
import org.rhythmdesk.rhythm.map.Neighbours;
import org.rhythmdesk.rhythm.map.Tsne;
import org.rhythmdesk.rhythm.measure.LorenzPlot;
import org.rhythmdesk.rhythm.measure.Measurement;
import org.rhythmdesk.rhythm.projection.Example;
import org.rhythmdesk.rhythm.projection.RankScale;
import org.rhythmdesk.task.Progress;
import org.rhythmdesk.task.UserException;

class AtlasTest {
    @TempDir
    Path folder;

    /** Blobs of 80 points, one for each of the first labels, each along an axis of its own. */
    private static List<Example> blobs(int labels, int dimensions) {
        Random random = new Random(1);
        return IntStream.range(0, 80 * labels)
                .mapToObj(i -> {
                    float[] features = new float[dimensions];
                    IntStream.range(0, dimensions)
                            .forEach(d ->
                                    features[d] = (float) random.nextGaussian() + (d % labels == i % labels ? 12 : 0));
                    return Example.of(features, Label.values()[i % labels], "p" + i / 10);
                })
                .toList();
    }

    @Test
    void theLorenzPlotAndItsHistogram() {
        LorenzPlot plot = LorenzPlot.of(Beats.of(0, 1, 2, 2.8, 4.4, 5.4));
        assertThat(plot.xSeconds()).containsExactly(new double[] {0, -0.2, 0.8}, within(1e-9));
        assertThat(plot.ySeconds()).containsExactly(new double[] {-0.2, 0.8, -0.6}, within(1e-9));
        float[] expected = new float[25];
        IntStream.of(2, 20, 4).forEach(bin -> expected[bin] = 1);
        assertThat(plot.histogram()).isEqualTo(expected);
    }

    @Test
    void pValuesAreBinomialTailsAndDoNotUnderflow() {
        assertThat(Math.exp(Enrichment.logTail(8, 10, 0.5))).isCloseTo(56 / 1024.0, within(1e-12));
        assertThat(Math.exp(Enrichment.logTail(1, 10, 0.5))).isCloseTo(1023 / 1024.0, within(1e-12));
        assertThat(Enrichment.logTail(5000, 5000, 0.1)).isCloseTo(5000 * Math.log(0.1), within(1e-6));
    }

    @Test
    void aRareLabelCanWinAMixedClusterByItsPValue() throws UserException {
        int[] clusterOf = IntStream.range(0, 1000).map(i -> i < 50 ? 0 : 1).toArray();
        Cluster mixed = Enrichment.clusters(clusterOf, i -> i < 10 ? Label.PAUSE : Label.NORMAL)
                .get(0);
        assertThat(mixed.count(Label.NORMAL)).isEqualTo(40);
        for (String name : Atlas.SHIPPED) {
            Atlas atlas = Atlas.named(name);
            assertThat(atlas.labelsByPValue(mixed, Sensitivity.BALANCED)).startsWith(Label.PAUSE, Label.NORMAL);
            assertThat(atlas.isConfident(new Placement(mixed, 0, 0, false), Label.PAUSE))
                    .isFalse();
        }
    }

    @Test
    void theMapKeepsBlobsApartAndCopiesTogether() {
        List<float[]> points =
                new ArrayList<>(blobs(3, 9).stream().map(Example::features).toList());
        points.add(points.get(0).clone());
        double[][] map = Tsne.STANDARD.embed(points.toArray(float[][]::new), Progress.NONE);
        assertThat(map[240]).isEqualTo(map[0]);
        int[] clusterOf = Density.fitting(map, 15).cluster(map);
        assertThat(Arrays.stream(clusterOf).filter(id -> id < 0).count()).isLessThanOrEqualTo(24);
        assertThat(IntStream.range(0, 240)
                        .filter(i -> clusterOf[i] >= 0)
                        .mapToObj(i -> i % 3 + ":" + clusterOf[i])
                        .distinct())
                .hasSize(3);
    }

    @Test
    void neighboursAreExact() {
        float[][] points = blobs(5, 7).stream()
                .flatMap(example -> Stream.of(
                        example.features(), new RankScale(new float[][] {{-3, 15}}).apply(example.features())))
                .map(point -> Arrays.copyOf(point, 7))
                .toArray(float[][]::new);
        int[] expected = IntStream.range(0, points.length)
                .filter(i -> i != 600)
                .boxed()
                .sorted(Comparator.comparingDouble(
                        i -> NearestPoint.squaredDistance(points[i], points[600], Float.MAX_VALUE)))
                .limit(6)
                .mapToInt(i -> i)
                .toArray();
        assertThat(Neighbours.of(points, 6, Progress.NONE).indices()[600]).isEqualTo(expected);
    }

    @ParameterizedTest
    @ValueSource(strings = {"paper", "rhythm-1"})
    void anAtlasSuggestsItsClustersLabelsBeforeAndAfterSaving(String featureSet) throws UserException {
        List<Example> examples = blobs(4, 12);
        AtlasFile.write(folder.resolve("a.atlas"), new AtlasBuilder(featureSet, "vote").build(examples, Progress.NONE));
        Atlas atlas = Atlas.named(folder.resolve("a.atlas").toString());
        assertThat(atlas.detector()).isEqualTo("vote");
        assertThat(examples.stream()
                        .filter(example ->
                                example.labels().contains(atlas.label(example.features(), Sensitivity.BALANCED)))
                        .count())
                .isGreaterThan(featureSet.equals("paper") ? 290 : 315);
    }

    @Test
    void whatLiesFarFromEveryClusterIsUnsure() throws UserException {
        List<Example> examples = blobs(4, 40);
        Atlas atlas = new AtlasBuilder("rhythm-1", "vote").build(examples, Progress.NONE);
        float[] far = examples.get(0).features().clone();
        IntStream.range(0, far.length).forEach(d -> far[d] = d % 4 == 0 ? 50 : -50);
        assertThat(atlas.isConfident(atlas.place(examples.get(0).features()), Label.NORMAL))
                .isTrue();
        assertThat(atlas.isConfident(atlas.place(far), Label.NORMAL)).isFalse();
    }

    @Test
    void theMeasurementThatPartsTheLabelsIsNamedFirst() throws UserException {
        Random random = new Random(1);
        List<Example> examples = IntStream.range(0, 400)
                .mapToObj(i -> Example.of(
                        new float[] {random.nextFloat(), random.nextFloat() + i % 2, random.nextFloat()},
                        i % 2 == 0 ? Label.NORMAL : Label.AF,
                        "p" + i / 10))
                .toList();
        Atlas atlas = new AtlasBuilder("rhythm-2", "vote").build(examples, Progress.NONE);
        List<FeatureSet.Feature> features = Stream.of(Measurement.RATE, Measurement.P_WAVES, Measurement.QUALITY)
                .map(measurement -> new FeatureSet.Feature("", measurement))
                .toList();
        assertThat(atlas.weightiestMeasurements(new float[] {0.9f, 1.6f, 0.1f}, Label.AF, features))
                .startsWith(Measurement.P_WAVES);
        assertThat(atlas.weightiestMeasurements(new float[] {0.9f, 0.3f, 0.1f}, Label.NORMAL, features))
                .startsWith(Measurement.P_WAVES);
    }

    @Test
    void densityPeaksPartTwoBlobsThatABridgeJoins() {
        Random random = new Random(1);
        double[][] map = IntStream.range(0, 430)
                .mapToObj(i -> i < 400
                        ? new double[] {i % 2 * 12 + random.nextGaussian(), random.nextGaussian()}
                        : new double[] {random.nextDouble(2, 10), 0})
                .toArray(double[][]::new);
        int[] clusterOf = new DensityPeaks(30, 100).cluster(map);
        assertThat(IntStream.range(0, 400)
                        .mapToObj(i -> i % 2 + ":" + clusterOf[i])
                        .distinct())
                .hasSize(2);
        assertThat(clusterOf[0]).isNotEqualTo(clusterOf[1]);
    }

    @Test
    void mostOfTheDefaultAtlassClustersAreLargeEnoughToMeanSomething() throws UserException {
        assertThat(Atlas.named("default").clusters().stream()
                        .mapToDouble(Cluster::labelledCount)
                        .toArray())
                .satisfies(sizes -> assertThat(Sample.of(sizes).quantile(0.1)).isGreaterThanOrEqualTo(40));
    }

    @Test
    void retrainingWithoutPausesKeepsTheClustersOfPauses() throws UserException {
        Atlas base = new AtlasBuilder("rhythm-2", "vote").build(blobs(3, 9), Progress.NONE);
        Atlas retrained = AtlasBuilder.refining(base)
                .build(
                        blobs(3, 9).stream()
                                .filter(example -> !example.labels().contains(Label.PAUSE))
                                .toList(),
                        Progress.NONE);
        assertThat(blobs(3, 9).stream().filter(example -> example.labels().contains(Label.PAUSE)))
                .allMatch(example -> retrained.label(example.features(), Sensitivity.BALANCED) == Label.PAUSE);
    }

    @ParameterizedTest
    @EnumSource(names = {"NORMAL", "AF", "NOISE"})
    void sensitivityIsTradedForSpecificity(Label label) throws UserException {
        Atlas atlas = Atlas.named("default");
        List<Confusion> effects = IntStream.rangeClosed(-Sensitivity.MOST_STEPS, Sensitivity.MOST_STEPS)
                .mapToObj(step -> atlas.effect(Sensitivity.BALANCED.with(label, step)))
                .toList();
        assertThat(effects).isSortedAccordingTo(Comparator.comparingDouble(effect -> effect.sensitivity(label)));
        Confusion cautious = effects.get(0);
        Confusion keen = effects.get(effects.size() - 1);
        assertThat(keen.sensitivity(label)).isGreaterThan(cautious.sensitivity(label));
        assertThat(keen.specificity(label)).isLessThan(cautious.specificity(label));
    }

    @Test
    void aDamagedOrNewerAtlasIsRefusedWithTheCause() throws UserException {
        byte[] bytes = AtlasFile.toBytes(
                new AtlasBuilder("paper", "vote").build(blobs(1, 3).subList(0, 1), Progress.NONE));
        assertThatThrownBy(() -> AtlasFile.fromBytes(Arrays.copyOf(bytes, 40), "a.atlas"))
                .hasMessageContainingAll("a.atlas", "damaged");
        bytes[11] = 3;
        assertThatThrownBy(() -> AtlasFile.fromBytes(bytes, "a.atlas")).hasMessageContaining("format 3");
    }
}
