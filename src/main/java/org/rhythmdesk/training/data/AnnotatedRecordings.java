package org.rhythmdesk.training.data;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.rhythmdesk.io.Listing;
import org.rhythmdesk.io.ReadOptions;
import org.rhythmdesk.io.Recordings;
import org.rhythmdesk.io.table.Table;
import org.rhythmdesk.recording.Recording;
import org.rhythmdesk.task.Progress;
import org.rhythmdesk.task.UserException;

/**
 * Recordings that have reference beats, with every sixth patient kept for validation.
 *
 * <p>A recording that names no patient counts as a patient of its own, unless an {@code episodes.csv} in or above a
 * given folder lists it as a patient's source record: then it goes with that patient's episodes.
 */
public record AnnotatedRecordings(List<Recording> training, List<Recording> validation) {
    private static final int VALIDATION_EVERY = 6;

    public static AnnotatedRecordings read(List<Path> paths, ReadOptions options, Progress progress)
            throws UserException {
        Map<String, String> patientOfRecord = new HashMap<>();
        for (Path folder : paths.stream()
                .filter(Files::isDirectory)
                .map(Path::toAbsolutePath)
                .toList()) {
            for (Path table : List.of(folder.resolve("episodes.csv"), folder.resolveSibling("episodes.csv"))) {
                if (Files.isRegularFile(table)) {
                    Table.read(table, "episode")
                            .rows()
                            .forEach(row -> patientOfRecord.put(row.get("record"), row.get("patient")));
                }
            }
        }
        Map<String, List<Recording>> byPatient = new TreeMap<>();
        List<Path> files = Listing.of(paths).recordings();
        for (int i = 0; i < files.size(); i++) {
            progress.report((double) i / files.size(), "Reading " + files.get(i).getFileName());
            Recording recording = Recordings.read(files.get(i), options);
            if (recording.referenceBeats() != null) {
                String patient = Objects.requireNonNullElse(
                        recording.facts().patientId(),
                        patientOfRecord.getOrDefault(recording.name(), recording.name()));
                byPatient.computeIfAbsent(patient, key -> new ArrayList<>()).add(recording);
            }
        }
        if (byPatient.size() < 2) {
            throw new UserException(
                    paths.get(0),
                    "training needs recordings of two patients or more with reference beats (.atr files), and found "
                            + byPatient.size());
        }
        List<Recording> training = new ArrayList<>();
        List<Recording> validation = new ArrayList<>();
        int index = 0;
        for (List<Recording> recordings : byPatient.values()) {
            (index++ % VALIDATION_EVERY == 1 ? validation : training).addAll(recordings);
        }
        return new AnnotatedRecordings(List.copyOf(training), List.copyOf(validation));
    }
}
