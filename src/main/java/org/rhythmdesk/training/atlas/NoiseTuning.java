package org.rhythmdesk.training.atlas;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import org.rhythmdesk.detect.BeatDetector;
import org.rhythmdesk.dsp.Butterworth;
import org.rhythmdesk.dsp.MonitorBand;
import org.rhythmdesk.io.LabelTables;
import org.rhythmdesk.io.Listing;
import org.rhythmdesk.io.Recordings;
import org.rhythmdesk.io.source.FileNames;
import org.rhythmdesk.quality.NoiseDetector;
import org.rhythmdesk.quality.NoiseGate;
import org.rhythmdesk.quality.SpanSet;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.recording.Label;
import org.rhythmdesk.recording.Lead;
import org.rhythmdesk.recording.Recording;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.simulation.Noises;
import org.rhythmdesk.task.Batch;
import org.rhythmdesk.task.Progress;
import org.rhythmdesk.task.UserException;
import org.rhythmdesk.training.data.NoiseBank;

/**
 * Tunes the noise detector's gate as the ICM paper does, by Jaccard overlap with known noise. The noise is known
 * because bursts of it are mixed into episodes whose label says that they hold none.
 */
public record NoiseTuning(NoiseBank noises, int episodes, long seed) {
    private static final double RATE_HZ = MonitorBand.RATE_HZ;

    /** A gate's overlap on the patients that chose it and on the others, and how much of the clean signal it marks. */
    public record Score(NoiseGate gate, double tuningJaccard, double heldOutJaccard, double cleanShareMarked) {}

    /** A lead with its beats and the bursts that were mixed into it. */
    public record Trial(Lead lead, Beats beats, SpanSet bursts, boolean heldOut) {}

    private record Decomposed(Trial trial, List<NoiseDetector.Inspection> inspections) {}

    public List<Trial> trials(Path folder, BeatDetector detector, Consumer<UserException> refused)
            throws UserException {
        LabelTables tables = LabelTables.beside(folder);
        List<Path> files = new ArrayList<>(Listing.of(List.of(folder)).recordings());
        files.removeIf(file -> tables.entry(FileNames.stem(file)).labels().isEmpty()
                || tables.entry(FileNames.stem(file)).labels().contains(Label.NOISE));
        if (files.isEmpty()) {
            throw new UserException(folder, "it holds no labelled episode without noise");
        }
        Collections.shuffle(files, new Random(seed));
        return Batch.collect(
                files.subList(0, Math.min(episodes, files.size())),
                file -> {
                    Recording recording = Recordings.read(file);
                    Random random = new Random(
                            new SplittableRandom(seed + recording.name().hashCode()).nextLong());
                    float[] signal = MonitorBand.of(recording.lead());
                    double height =
                            MonitorBand.typicalHeight(signal, recording.lead().calibrated());
                    List<Span> bursts = new ArrayList<>();
                    for (double at = random.nextDouble(1, 15);
                            at + 1 < signal.length / RATE_HZ;
                            at += random.nextDouble(12, 25)) {
                        float[] noise = noises.draw(random, (int)
                                Math.min(signal.length - at * RATE_HZ, random.nextDouble(1.5, 7) * RATE_HZ));
                        // Baseline wander is no high-frequency noise, so only what lies above it counts toward a burst.
                        Noises.mix(
                                signal,
                                (int) (at * RATE_HZ),
                                Noises.unit(Butterworth.highPass(2, RATE_HZ, 3).zeroPhase(noise)),
                                height * random.nextDouble(0.1, 0.6),
                                8);
                        bursts.add(new Span(at, at + noise.length / RATE_HZ));
                    }
                    Lead lead = new Lead("mixed", RATE_HZ, signal);
                    return new Trial(
                            lead,
                            detector.detect(lead),
                            SpanSet.of(bursts.stream(), 0),
                            tables.entry(recording.name()).patient().hashCode() % 2 == 0);
                },
                refused,
                Progress.NONE);
    }

    /** The score of the detector's own gate, then that of the best gate on a grid. */
    public static List<Score> tune(NoiseDetector detector, List<Trial> trials, Progress progress) {
        List<Decomposed> decomposed = Batch.collect(
                trials,
                trial -> new Decomposed(
                        trial,
                        Span.subEpisodes(trial.lead.durationSeconds()).stream()
                                .map(span -> detector.inspect(trial.lead, trial.beats, span))
                                .toList()),
                refusal -> {},
                progress.stage(0, 0.6));
        List<NoiseGate> grid = new ArrayList<>();
        for (double quantile : new double[] {0.1, 0.5, 0.7, 0.85, 0.92}) {
            for (double window : new double[] {0.125, 0.234375, 0.35}) {
                for (double gate : new double[] {0.5, 0.75, 1, 1.25}) {
                    for (double floor : detector.guarded() ? new double[] {0.05, 0.1, 0.15, 0.2} : new double[] {0}) {
                        grid.add(new NoiseGate(quantile, window, gate, floor));
                    }
                }
            }
        }
        Score best = Batch.collect(
                        grid, gate -> score(detector.withGate(gate), decomposed), refusal -> {}, progress.stage(0.6, 1))
                .stream()
                .max(Comparator.comparingDouble(Score::tuningJaccard))
                .orElseThrow();
        return List.of(score(detector, decomposed), best);
    }

    /** The overlap of the detector as it really runs, skipping what it takes for clean. */
    public static double heldOutJaccard(NoiseDetector detector, List<Trial> trials) {
        Overlap overlap = new Overlap();
        trials.stream()
                .filter(Trial::heldOut)
                .forEach(trial -> overlap.add(trial, SpanSet.of(detector.find(trial.lead, trial.beats), span -> true)));
        return overlap.jaccard();
    }

    private static Score score(NoiseDetector detector, List<Decomposed> all) {
        Overlap tuning = new Overlap();
        Overlap heldOut = new Overlap();
        for (Decomposed one : all) {
            (one.trial.heldOut ? heldOut : tuning)
                    .add(
                            one.trial,
                            detector.joined(one.inspections.stream()
                                    .flatMap(inspection ->
                                            detector.regated(inspection, one.trial.beats).noise().stream())));
        }
        return new Score(
                detector.gate(),
                tuning.jaccard(),
                heldOut.jaccard(),
                (heldOut.marked - heldOut.both) / (heldOut.total - heldOut.known));
    }

    private static final class Overlap {
        private double both;
        private double marked;
        private double known;
        private double total;

        void add(Trial trial, SpanSet found) {
            Span whole = new Span(0, trial.lead.durationSeconds());
            both += found.spans().stream()
                    .mapToDouble(trial.bursts::overlapSeconds)
                    .sum();
            marked += found.overlapSeconds(whole);
            known += trial.bursts.overlapSeconds(whole);
            total += whole.durationSeconds();
        }

        double jaccard() {
            return both / (marked + known - both);
        }
    }
}
