package org.rhythmdesk.io.brainvision;

import static org.rhythmdesk.recording.Warning.Kind.LEFT_OUT;
import static org.rhythmdesk.recording.Warning.Kind.TIMING;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDateTime;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.io.source.Dates;
import org.rhythmdesk.io.source.FileNames;
import org.rhythmdesk.io.source.format.DataFiles;
import org.rhythmdesk.io.source.timing.Skips;
import org.rhythmdesk.recording.Warning;
import org.rhythmdesk.task.UserException;

/**
 * What the {@code New Segment} markers say: when the recording started, and how long it was paused each time.
 *
 * @param start null if the markers give no date
 */
record Segments(@Nullable LocalDateTime start, Skips skips) {
    private static final Pattern MARKER =
            Pattern.compile("(?i)New Segment,[^,]*,\\s*(\\d{1,9})(?:,[^,]*,[^,]*,(\\d{20}))?.*");

    /**
     * The shortest pause that counts. The markers' times come from a computer's clock, so a shorter one may be mere
     * jitter.
     */
    private static final double LEAST_PAUSE_SECONDS = 0.05;

    /** The marker file that the header names, or else the header's namesake. */
    static Optional<Path> fileOf(Settings header, Consumer<Warning> warnings) {
        String name = header.fileName("MarkerFile");
        try {
            return name.isEmpty()
                    ? FileNames.sibling(header.file(), "vmrk")
                    : Optional.of(DataFiles.namedOrRenamed(header.file(), name, warnings));
        } catch (UserException e) {
            warnings.accept(LEFT_OUT.because(
                    "The markers were left out, so a pause in the recording would go unnoticed. " + e.getMessage()));
            return Optional.empty();
        }
    }

    static Segments of(Settings header, double rateHz, Consumer<Warning> warnings) throws IOException, UserException {
        Optional<Path> file = fileOf(header, warnings);
        List<Matcher> markers = file.isEmpty()
                ? List.of()
                : Settings.read(file.get()).values().values().stream()
                        .map(MARKER::matcher)
                        .filter(Matcher::matches)
                        .sorted(Comparator.comparingInt(Segments::sample))
                        .toList();
        Skips skips = new Skips();
        for (int i = 1; i < markers.size(); i++) {
            LocalDateTime before = time(markers.get(i - 1));
            LocalDateTime resumed = time(markers.get(i));
            double pauseSeconds = before == null || resumed == null
                    ? Double.NaN
                    : Duration.between(before, resumed).toMillis() / 1e3
                            - (sample(markers.get(i)) - sample(markers.get(i - 1))) / rateHz;
            if (pauseSeconds >= LEAST_PAUSE_SECONDS) {
                skips.add(sample(markers.get(i)), pauseSeconds * rateHz);
            } else {
                warnings.accept(
                        TIMING.because(
                                "The recording was paused and resumed; its segments follow each other without the time between them"));
            }
        }
        return new Segments(markers.isEmpty() ? null : time(markers.get(0)), skips);
    }

    /** Markers count from 1. */
    private static int sample(Matcher marker) {
        return Math.max(0, Integer.parseInt(marker.group(1)) - 1);
    }

    private static @Nullable LocalDateTime time(Matcher marker) {
        return marker.group(2) == null
                ? null
                : Dates.dateTime(marker.group(2).replaceFirst("(....)(..)(..)(..)(..)(..)", "$1-$2-$3 $4:$5:$6."));
    }
}
