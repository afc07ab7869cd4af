package org.rhythmdesk.evaluation.clinic;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.rhythmdesk.analysis.Analysis;
import org.rhythmdesk.analysis.Analyzer;
import org.rhythmdesk.io.Recordings;
import org.rhythmdesk.io.table.Table;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.recording.Recording;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.scoring.BeatScore;
import org.rhythmdesk.task.UserException;

/** Checks a folder of hard recordings against its {@code expected.csv}: beats, and which suggestions must and must not appear. */
public final class HardCases {
    private static final double LEAST_F1 = 0.97;
    private static final double TOLERANCE_SECONDS = 0.075;

    private HardCases() {}

    /** What is wrong with each case, by file name; nothing if it holds. */
    public static Map<String, List<String>> check(Path folder, Analyzer analyzer) throws UserException {
        Map<String, List<String>> results = new LinkedHashMap<>();
        for (Table.Row row : Table.read(
                        folder.resolve("expected.csv"), "file", "some_sub_episode_is", "no_sub_episode_is")
                .rows()) {
            Recording recording = Recordings.read(folder.resolve(row.get("file")));
            Analysis analysis = analyzer.analyze(recording);
            Set<String> suggested = analysis.subEpisodes().stream()
                    .map(subEpisode -> subEpisode.suggestion().label().id())
                    .collect(Collectors.toSet());
            List<String> faults = new ArrayList<>();
            words(row, "some_sub_episode_is")
                    .filter(label -> !suggested.contains(label))
                    .forEach(label -> faults.add("no " + label));
            words(row, "no_sub_episode_is")
                    .filter(suggested::contains)
                    .forEach(label -> faults.add("suggests " + label));
            Span unscored = unscored(row);
            double f1 = BeatScore.of(
                            outside(Objects.requireNonNullElse(recording.referenceBeats(), Beats.NONE), unscored),
                            outside(analysis.beats(), unscored),
                            TOLERANCE_SECONDS,
                            recording.lead().durationSeconds())
                    .f1();
            if (f1 < LEAST_F1) {
                faults.add(String.format(Locale.ROOT, "beat F1 %.3f", f1));
            }
            results.put(row.get("file"), faults);
        }
        return results;
    }

    private static Span unscored(Table.Row row) throws UserException {
        List<String> ends = words(row, "beats_unscored_s").toList();
        if (!ends.isEmpty() && !String.join(" ", ends).matches("\\d+(\\.\\d+)? \\d+(\\.\\d+)?")) {
            throw row.problem("beats_unscored_s must be two numbers");
        }
        return ends.isEmpty()
                ? new Span(0, 0)
                : new Span(Double.parseDouble(ends.get(0)), Double.parseDouble(ends.get(1)));
    }

    private static Beats outside(Beats beats, Span span) {
        return beats.keeping(i -> !span.contains(beats.seconds()[i]));
    }

    private static Stream<String> words(Table.Row row, String column) {
        return Stream.of(row.get(column).split(" ", -1)).filter(word -> !word.isEmpty());
    }
}
