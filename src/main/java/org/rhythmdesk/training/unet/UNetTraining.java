package org.rhythmdesk.training.unet;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDManager;
import ai.djl.ndarray.types.Shape;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.detect.unet.UNet;
import org.rhythmdesk.detect.unet.UNetDetector;
import org.rhythmdesk.detect.vote.Vote;
import org.rhythmdesk.dsp.MonitorBand;
import org.rhythmdesk.dsp.Peaks;
import org.rhythmdesk.dsp.Quantiles;
import org.rhythmdesk.io.Listing;
import org.rhythmdesk.io.ReadOptions;
import org.rhythmdesk.io.Recordings;
import org.rhythmdesk.io.table.Table;
import org.rhythmdesk.neural.ParameterSet;
import org.rhythmdesk.neural.Tensor;
import org.rhythmdesk.neural.Weights;
import org.rhythmdesk.neural.WeightsFile;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.recording.Lead;
import org.rhythmdesk.recording.Recording;
import org.rhythmdesk.scoring.BeatScore;
import org.rhythmdesk.scoring.MitBih;
import org.rhythmdesk.simulation.Noises;
import org.rhythmdesk.simulation.RandomEpisodes;
import org.rhythmdesk.task.Progress;
import org.rhythmdesk.task.UserException;
import org.rhythmdesk.training.data.NoiseBank;
import org.rhythmdesk.training.run.Supervised;
import org.rhythmdesk.training.run.TrainingRun;

/**
 * Trains the U-Net on MIT-BIH DS1, the training episodes and simulated signals. One annotated patient in eight is held
 * out, with their MIT-BIH record and the last tenth of each noise record, to pick the checkpoint.
 *
 * @param data the folder that holds {@code mitdb}, {@code nstdb} and {@code episodes}
 * @param start a model to go on from, at a lower learning rate; or null
 */
public record UNetTraining(Path data, @Nullable Path start, int steps, long seed) {
    private static final int BATCH = 22;
    private static final double LEARNING_RATE = 3e-3;
    private static final int SIMULATED_MINUTES = 500;

    /** Trains, writes the model with its learning curve beside it, and returns the best validation F1. */
    public double run(Path out, Progress progress) throws UserException {
        Map<String, Table.Row> rows = new HashMap<>();
        Table.read(data.resolve("episodes/episodes.csv"), "episode", "patient")
                .rows()
                .forEach(row -> rows.put(row.get("episode"), row));
        List<Crops.Source> annotated = new ArrayList<>();
        List<Crops.Source> modelLabelled = new ArrayList<>();
        List<Crops.Source> validation = new ArrayList<>();
        Set<String> heldOutRecords = new HashSet<>();
        for (Path file : Listing.of(List.of(data.resolve("episodes/train"))).recordings()) {
            Recording episode = Recordings.read(file);
            Table.Row row = rows.get(episode.name());
            Beats reference = episode.referenceBeats();
            if (reference == null) {
                unanimousBeats(episode.lead())
                        .ifPresent(beats -> modelLabelled.add(Crops.Source.of(episode.lead(), beats)));
            } else if (row != null && Math.floorMod(row.get("patient").hashCode(), 8) == 0) {
                validation.add(Crops.Source.of(episode.lead(), reference));
                heldOutRecords.add(row.get("record"));
            } else {
                annotated.add(Crops.Source.of(episode.lead(), reference));
            }
        }
        List<String> records = MitBih.DS1.stream()
                .filter(record -> !heldOutRecords.contains(record))
                .toList();
        List<Crops.Source> firstLeads = mitBih(records, "0");
        List<Crops.Source> secondLeads = mitBih(records, "1");
        Crops crops = new Crops(
                List.of(
                        new Crops.Pool(annotated, 0.33),
                        new Crops.Pool(firstLeads, 0.22),
                        new Crops.Pool(secondLeads, 0.06),
                        new Crops.Pool(turned(firstLeads, secondLeads), 0.12),
                        new Crops.Pool(modelLabelled, 0.19),
                        new Crops.Pool(simulated(), 0.08)),
                NoiseBank.read(data.resolve("nstdb"), 0, 0.9));
        List<Crops.Source> checks = withNoisyCopies(validation, NoiseBank.read(data.resolve("nstdb"), 0.9, 1));
        TrainingRun run = new TrainingRun(toString(), steps, 8, TrainingRun.beside(out, ".checkpoint"));
        try (Supervised learner = new Supervised(
                start == null
                        ? UNet.STANDARD.initialTensors(seed)
                        : WeightsFile.read(start, UNetDetector.KIND).tensors(),
                (parameters, scope, random) -> loss(crops, parameters, scope, random),
                start == null ? LEARNING_RATE : LEARNING_RATE / 2.5,
                seed)) {
            TrainingRun.Outcome outcome = run.run(learner, model -> score(model, checks), progress, curve -> {});
            WeightsFile.write(
                    out,
                    new Weights(UNetDetector.KIND, Map.of(), outcome.best())
                            .with("steps", steps)
                            .with("seed", seed));
            outcome.writeCurve(TrainingRun.beside(out, ".curve.csv"), "validation_f1");
            run.discardCheckpoint();
            return outcome.bestScore();
        }
    }

    private static NDArray loss(Crops crops, ParameterSet parameters, NDManager scope, Random random) {
        float[] inputs = new float[BATCH * Crops.LENGTH];
        float[] targets = new float[inputs.length];
        for (int i = 0; i < BATCH; i++) {
            crops.draw(random, inputs, targets, i * Crops.LENGTH);
        }
        Shape shape = new Shape(BATCH, Crops.LENGTH);
        return Supervised.crossEntropy(
                        UNet.STANDARD.logits(parameters, scope.create(inputs, shape)), scope.create(targets, shape))
                .mean();
    }

    /** The beats of an episode without annotations, if three classic detectors agree on every one. */
    private static Optional<Beats> unanimousBeats(Lead lead) {
        Vote.Result vote = new Vote().count(lead);
        double[] intervals = vote.beats().intervalsSeconds();
        boolean agreed = Stream.of("gqrs", "pan-tompkins", "matched-filter")
                .allMatch(member -> BeatScore.of(
                                        vote.beats(),
                                        vote.members().getOrDefault(member, Beats.NONE),
                                        0.05,
                                        lead.durationSeconds())
                                .f1()
                        == 1);
        return agreed && intervals.length > 10 && Quantiles.median(intervals) > 0.3 && Quantiles.of(intervals, 1) < 2
                ? Optional.of(onFirstDeflection(lead, vote.beats()))
                : Optional.empty();
    }

    /** Reference annotations stand on the R wave even where a deeper S wave follows, so these must too. */
    private static Beats onFirstDeflection(Lead lead, Beats beats) {
        float[] band = MonitorBand.of(lead);
        return Beats.of(Arrays.stream(beats.seconds())
                .map(seconds -> {
                    int peak = (int) Math.min(band.length - 1, Math.round(seconds * MonitorBand.RATE_HZ));
                    float base = band[Math.max(0, peak - 16)];
                    for (int i = Math.max(1, peak - 11); i < peak - 1; i++) {
                        if ((band[i] - band[i - 1]) * (band[i] - band[i + 1]) > 0
                                && Math.abs(band[i] - base) > 0.4 * Math.abs(band[peak] - base)) {
                            return Peaks.refined(band, i) / MonitorBand.RATE_HZ;
                        }
                    }
                    return seconds;
                })
                .toArray());
    }

    private List<Crops.Source> mitBih(List<String> records, String channel) throws UserException {
        List<Crops.Source> sources = new ArrayList<>();
        for (Path header : MitBih.headers(data.resolve("mitdb"), records)) {
            Recording record = Recordings.read(header, ReadOptions.DEFAULT.withChannel(channel));
            if (record.referenceBeats() == null) {
                throw new UserException(header, "its .atr file of reference beats is not beside it");
            }
            sources.add(Crops.Source.of(record.lead(), record.referenceBeats()));
        }
        return sources;
    }

    /** An implanted monitor lies at any angle, so leads between the two recorded ones are taught too. */
    private static List<Crops.Source> turned(List<Crops.Source> first, List<Crops.Source> second) {
        return IntStream.range(0, first.size())
                .boxed()
                .flatMap(i -> IntStream.of(-65, -45, -25, 25, 45, 65)
                        .mapToObj(degrees -> first.get(i).turned(second.get(i), Math.toRadians(degrees))))
                .toList();
    }

    private List<Crops.Source> simulated() {
        Random random = new Random(seed);
        return Stream.generate(() -> RandomEpisodes.minute(random).recording("simulated", MonitorBand.RATE_HZ, 60))
                .limit(SIMULATED_MINUTES)
                .map(minute -> Crops.Source.of(minute.lead(), Objects.requireNonNull(minute.referenceBeats())))
                .toList();
    }

    private List<Crops.Source> withNoisyCopies(List<Crops.Source> clean, NoiseBank noises) {
        Random random = new Random(seed);
        List<Crops.Source> both = new ArrayList<>(clean);
        for (Crops.Source source : clean) {
            float[] noisy = source.signal().clone();
            Noises.mix(noisy, 0, noises.draw(random, noisy.length), random.nextDouble(0.1, 0.5), 1);
            both.add(new Crops.Source(noisy, source.beats()));
        }
        return both;
    }

    private static double score(Map<String, Tensor> model, List<Crops.Source> checks) {
        UNetDetector detector = new UNetDetector(model);
        return checks.stream()
                .map(check -> {
                    Lead lead = new Lead("validation", MonitorBand.RATE_HZ, check.signal());
                    return BeatScore.of(check.beats(), detector.detect(lead), 0.15, lead.durationSeconds());
                })
                .reduce(BeatScore.ZERO, BeatScore::plus)
                .f1();
    }
}
