package org.rhythmdesk.benchmark;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.rhythmdesk.analysis.Analyzer;
import org.rhythmdesk.analysis.Corrections;
import org.rhythmdesk.dsp.MonitorBand;
import org.rhythmdesk.recording.Recording;
import org.rhythmdesk.rhythm.atlas.AtlasBuilder;
import org.rhythmdesk.rhythm.features.FeatureSet;
import org.rhythmdesk.rhythm.map.Neighbours;
import org.rhythmdesk.rhythm.map.Tsne;
import org.rhythmdesk.rhythm.projection.Example;
import org.rhythmdesk.rhythm.projection.RankScale;
import org.rhythmdesk.simulation.RandomEpisodes;
import org.rhythmdesk.task.Batch;
import org.rhythmdesk.task.Progress;
import org.rhythmdesk.task.UserException;
import smile.manifold.TSNE;

/** Times the atlas's map, beside Smile's exact t-SNE. */
public record MapSpeed(Consumer<String> out) {
    private static final int NEIGHBOURS = 10;

    /**
     * Returns the features of the given number of distinct simulated sub-episodes, each labelled by the default atlas.
     */
    public static List<Example> examples(int count, Analyzer analyzer, Progress progress) {
        return Batch.collect(
                        IntStream.range(0, count / 6 + 1).boxed().toList(),
                        minute -> {
                            Recording recording = RandomEpisodes.minute(
                                            new Random(new SplittableRandom(minute).nextLong()))
                                    .recording("simulated", MonitorBand.RATE_HZ, 60);
                            return analyzer
                                    .analyze(recording, new Corrections(recording.referenceBeats(), List.of()))
                                    .subEpisodes()
                                    .stream()
                                    .map(subEpisode -> Example.of(
                                            subEpisode.features(),
                                            subEpisode.suggestion().label(),
                                            "simulated " + minute))
                                    .toList();
                        },
                        refusal -> {},
                        progress)
                .stream()
                .flatMap(List::stream)
                .limit(count)
                .toList();
    }

    /** The map, the clusters and the p-values: with a projection learned from the labels, and without labels. */
    public void atlas(List<Example> examples) throws UserException {
        AtlasBuilder builder = new AtlasBuilder(FeatureSet.RHYTHM.id(), "unet");
        List<Example> unlabelled = examples.stream()
                .map(example -> Example.of(example.features(), null, example.patient()))
                .toList();
        for (List<Example> set : List.of(examples, unlabelled)) {
            out.accept(String.format(
                    Locale.ROOT,
                    "An atlas of %,d sub-episodes, %s: %.1f s",
                    set.size(),
                    set.get(0).labels().isEmpty() ? "without labels" : "with labels",
                    Timing.of("", List.of(set), 0, input -> builder.build(input, Progress.NONE))
                                    .medianMilliseconds()
                            / 1e3));
        }
    }

    /**
     * Times both t-SNE implementations on the same ranked features, with the share of each point's ten nearest
     * neighbours that they keep.
     */
    public void besideExact(List<Example> examples) {
        RankScale scale =
                RankScale.fitting(examples.stream().map(Example::features).toList());
        float[][] points = examples.stream()
                .map(example -> scale.apply(example.features()))
                .toArray(float[][]::new);
        double[][] wide = Arrays.stream(points)
                .map(point -> IntStream.range(0, point.length)
                        .mapToDouble(i -> point[i])
                        .toArray())
                .toArray(double[][]::new);
        report("Barnes-Hut", points, () -> Tsne.STANDARD.embed(points, Progress.NONE));
        report("Smile's exact", points, () -> new TSNE(wide, 2, Tsne.STANDARD.perplexity(), 200, 1000).coordinates);
    }

    private void report(String name, float[][] points, Supplier<double[][]> embedding) {
        long start = System.nanoTime();
        double[][] map = embedding.get();
        double seconds = (System.nanoTime() - start) / 1e9;
        int[][] before = Neighbours.of(points, NEIGHBOURS, Progress.NONE).indices();
        int[][] after = Neighbours.of(
                        Arrays.stream(map)
                                .map(place -> new float[] {(float) place[0], (float) place[1]})
                                .toArray(float[][]::new),
                        NEIGHBOURS,
                        Progress.NONE)
                .indices();
        double kept = IntStream.range(0, map.length)
                .mapToLong(i -> 2L * NEIGHBOURS
                        - IntStream.concat(Arrays.stream(before[i]), Arrays.stream(after[i]))
                                .distinct()
                                .count())
                .sum();
        out.accept(String.format(
                Locale.ROOT,
                "%s t-SNE of %,d: %.1f s, keeps %.1f %% of the nearest neighbours",
                name,
                map.length,
                seconds,
                100 * kept / NEIGHBOURS / map.length));
    }
}
