package org.rhythmdesk.training.data;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import org.rhythmdesk.io.table.Table;
import org.rhythmdesk.task.UserException;

/**
 * The one training patient in eight who is held out to pick the default detector's checkpoints and thresholds. A
 * patient who appears both in the episodes and in another folder is held out of both.
 */
public final class ValidationPatients {
    private static final int ONE_IN = 8;

    private final Map<String, String> episodePatientOfRecord = new HashMap<>();

    private ValidationPatients() {}

    /** Reads which source record each patient's episodes were cut from. */
    public static ValidationPatients read(Path data) throws UserException {
        ValidationPatients patients = new ValidationPatients();
        Table.read(data.resolve("episodes/episodes.csv"), "episode", "patient")
                .rows()
                .forEach(row -> patients.episodePatientOfRecord.put(
                        row.get("source") + "-" + row.get("record"), row.get("patient")));
        return patients;
    }

    /** Takes a patient's ID in the episodes, or a source record such as {@code mitdb-101}. */
    public boolean contains(String patient) {
        return Math.floorMod(
                        episodePatientOfRecord.getOrDefault(patient, patient).hashCode(), ONE_IN)
                == 0;
    }
}
