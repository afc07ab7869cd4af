package org.rhythmdesk.training.ear;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiFunction;
import org.rhythmdesk.detect.vote.Vote;
import org.rhythmdesk.io.Listing;
import org.rhythmdesk.io.ReadOptions;
import org.rhythmdesk.io.Recordings;
import org.rhythmdesk.io.source.FactFields;
import org.rhythmdesk.io.table.EpisodeNames;
import org.rhythmdesk.io.table.Table;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.recording.Kind;
import org.rhythmdesk.recording.Lead;
import org.rhythmdesk.recording.Recording;
import org.rhythmdesk.task.Progress;
import org.rhythmdesk.task.UserException;

/**
 * Reads recordings that have an ear lead and a reference lead. A {@code recordings.csv} beside them may give each
 * {@code file} its {@code subject}, {@code state} and {@code tier}. Otherwise the subject is the file's patient, or
 * else the file's name up to its last underscore.
 */
public final class EarFolder {
    private static final String TABLE = "recordings.csv";
    private static final double SHORTEST_SECONDS = 10;

    private EarFolder() {}

    public static List<EarRecording> read(List<Path> paths, ReadOptions options, Progress progress)
            throws UserException {
        List<Path> files = Listing.of(paths).recordings().stream()
                .filter(file -> !file.endsWith(TABLE))
                .toList();
        List<EarRecording> recordings = new ArrayList<>();
        for (Path file : files) {
            progress.report((double) recordings.size() / files.size(), "Reading " + file.getFileName());
            recordings.add(read(file, options.withKind(Kind.EAR)));
        }
        if (recordings.isEmpty()) {
            throw new UserException(paths.get(0), "it holds no recordings");
        }
        return recordings;
    }

    private static EarRecording read(Path file, ReadOptions options) throws UserException {
        Recording recording = Recordings.read(file, options);
        Lead reference = recording.reference();
        if (reference == null) {
            throw new UserException(file, "it has no reference lead beside the ear lead; name one with --reference");
        }
        Beats beats = recording.referenceBeats() != null ? recording.referenceBeats() : new Vote().detect(reference);
        if (recording.lead().durationSeconds() < SHORTEST_SECONDS || beats.count() < 2) {
            throw new UserException(file, "training and scoring need at least 10 s, with beats in the reference lead");
        }
        Path table = file.resolveSibling(TABLE);
        List<Table.Row> rows =
                Files.isRegularFile(table) ? Table.read(table, "file").rows() : List.of();
        Optional<Table.Row> row = rows.stream()
                .filter(each -> EpisodeNames.key(recording.name()).equals(EpisodeNames.key(each.get("file"))))
                .findFirst();
        BiFunction<String, String, String> cell = (column, otherwise) -> row.map(found -> found.get(column))
                .filter(text -> !text.isEmpty())
                .orElse(otherwise);
        String named = Objects.requireNonNullElse(
                recording.facts().patientId(), recording.name().replaceFirst("_[^_]*$", ""));
        EarRecording.Tier tier = Arrays.stream(EarRecording.Tier.values())
                .filter(each -> each.id().equals(FactFields.key(cell.apply("tier", ""))))
                .findFirst()
                .orElse(null);
        return EarRecording.of(
                recording,
                reference,
                beats,
                cell.apply("subject", named),
                cell.apply("state", "").toLowerCase(Locale.ROOT),
                tier);
    }
}
