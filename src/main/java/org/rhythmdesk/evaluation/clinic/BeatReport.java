package org.rhythmdesk.evaluation.clinic;

import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import org.rhythmdesk.detect.BeatDetector;
import org.rhythmdesk.io.ReadOptions;
import org.rhythmdesk.io.Recordings;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.recording.Recording;
import org.rhythmdesk.scoring.BeatScore;
import org.rhythmdesk.scoring.Bootstrap;
import org.rhythmdesk.task.Batch;
import org.rhythmdesk.task.Progress;
import org.rhythmdesk.task.UserException;

/** F1 of detected beats, with one-to-one matching and counts pooled over recordings. */
public record BeatReport(BeatDetector detector, ReadOptions options, Consumer<UserException> refused, Lines out) {
    private record Scored(String patient, BeatScore loose, BeatScore tight) {}

    public void printHeading(String detectorName) {
        out.print("Beats by %s", detectorName);
        out.print(
                "  %-18s %7s %8s %9s %15s %7s %8s %8s",
                "Set", "Records", "Beats", "F1 150 ms", "95 % by patient", "Missed", "Invented", "F1 50 ms");
    }

    /** Scores the recordings that have reference beats, and returns whether there were any. */
    public boolean print(String name, List<Path> files, Progress progress) {
        List<Scored> scores = Batch.collect(files, this::score, refused, progress).stream()
                .flatMap(Optional::stream)
                .toList();
        BeatScore loose = pooled(scores, Scored::loose);
        if (!scores.isEmpty()) {
            out.print(
                    "  %-18s %7d %8d %9.4f %15s %7d %8d %8.4f",
                    name,
                    scores.size(),
                    loose.found() + loose.missed(),
                    loose.f1(),
                    Bootstrap.interval(
                            scores,
                            Scored::patient,
                            sample -> pooled(sample, Scored::loose).f1(),
                            4),
                    loose.missed(),
                    loose.invented(),
                    pooled(scores, Scored::tight).f1());
        }
        return !scores.isEmpty();
    }

    private Optional<Scored> score(Path file) throws UserException {
        Recording recording = Recordings.read(file, options);
        Beats reference = recording.referenceBeats();
        if (reference == null) {
            return Optional.empty();
        }
        Beats found = detector.detect(recording.lead());
        double seconds = recording.lead().durationSeconds();
        return Optional.of(new Scored(
                Objects.requireNonNullElse(recording.facts().patientId(), recording.name()),
                BeatScore.of(reference, found, 0.15, seconds),
                BeatScore.of(reference, found, 0.05, seconds)));
    }

    private static BeatScore pooled(List<Scored> scores, Function<Scored, BeatScore> tolerance) {
        return scores.stream().map(tolerance).reduce(BeatScore.ZERO, BeatScore::plus);
    }
}
