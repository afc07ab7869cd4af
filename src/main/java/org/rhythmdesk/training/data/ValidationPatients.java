package org.rhythmdesk.training.data;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import org.rhythmdesk.io.table.Table;
import org.rhythmdesk.task.UserException;

/**
 * The training patients whom the default detector never sees. They pick its checkpoints and thresholds, and their
 * readings fill the atlas's clusters and calibrate the opinions. One in four is held out of the sources that have hundreds of
 * patients, and one in eight of the others. A patient who appears in several folders is held out of all.
 */
public final class ValidationPatients {
    private static final Set<String> PLENTIFUL = Set.of("cinc2011", "cinc2015", "cinc2017", "chapman", "ptbxl");

    private final Map<String, String> episodePatientOfRecord = new HashMap<>();

    private final Map<String, String> sourceOfEpisodePatient = new HashMap<>();

    private ValidationPatients() {}

    /** Reads which source record each patient's episodes were cut from. */
    public static ValidationPatients read(Path data) throws UserException {
        ValidationPatients patients = new ValidationPatients();
        Table.read(data.resolve("episodes/episodes.csv"), "episode", "patient")
                .rows()
                .forEach(row -> {
                    patients.episodePatientOfRecord.put(
                            row.get("source") + "-" + row.get("record"), row.get("patient"));
                    patients.sourceOfEpisodePatient.put(row.get("patient"), row.get("source"));
                });
        return patients;
    }

    /** Takes a patient's ID in the episodes, or a source record such as {@code mitdb-101}. */
    public boolean contains(String patient) {
        String source = sourceOfEpisodePatient.getOrDefault(patient, patient.replaceFirst("-.*", ""));
        return Math.floorMod(
                        episodePatientOfRecord.getOrDefault(patient, patient).hashCode(),
                        PLENTIFUL.contains(source) ? 4 : 8)
                == 0;
    }
}
