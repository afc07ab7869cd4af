package org.rhythmdesk.review.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;
import static org.rhythmdesk.recording.Label.AF;
import static org.rhythmdesk.recording.Label.PAUSE;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.rhythmdesk.analysis.Analysis;
import org.rhythmdesk.recording.EpisodeFacts;
import org.rhythmdesk.recording.Provenance;
import org.rhythmdesk.recording.Recording;
import org.rhythmdesk.review.Episode;
import org.rhythmdesk.review.EpisodeSummary;
import org.rhythmdesk.review.Made;
import org.rhythmdesk.review.SubEpisodeKey;
import org.rhythmdesk.review.SubEpisodeRow;
import org.rhythmdesk.review.store.database.AuditTrail;
import org.rhythmdesk.review.store.database.EpisodeGoneException;
import org.rhythmdesk.review.store.database.Migrations;
import org.rhythmdesk.review.store.decisions.Decisions;
import org.rhythmdesk.review.store.episodes.WorklistFilter;
import org.rhythmdesk.review.store.patients.Patients;
import org.rhythmdesk.review.store.upkeep.RestorePreview;
import org.rhythmdesk.task.Progress;

/** What deleting, restoring, upgrading, importing and refiling must do on either database. */
abstract class UpkeepContract extends StoreContract {
    @Test
    void deletingAPatientLeavesOnlyTheRecordThatItHappened() throws Exception {
        Made.add(anna, Made.recording("kept", "p2", 1, 60));
        anna.decisions().label(Map.of(first, AF));
        assertThat(ben.erasing().deletePatient("p1", "asked for it").episodes()).isEqualTo(1);
        assertThatThrownBy(() -> anna.episodes().load(id)).isInstanceOf(EpisodeGoneException.class);
        assertThat(anna.subEpisodes().all()).extracting(SubEpisodeRow::episode).containsOnly("kept");
        assertThat(anna.subEpisodes().decisions()).isEmpty();
        assertThat(anna.audit().of(id)).isEmpty();
        assertThat(anna.audit().latest(2))
                .extracting(AuditTrail.Entry::action, AuditTrail.Entry::episode, AuditTrail.Entry::reason)
                .containsExactly(tuple("Delete patient", "", "asked for it"), tuple("Import", "kept", ""));
    }

    @Test
    void aBackupCarriesAnEpisodesDocument() throws Exception {
        byte[] content = {'%', 'P', 0, -1};
        long id = Made.add(anna, printed(Made.recording("printed", "p9", 9, 20), content));
        Path backup = folder.resolve("backup.db");
        anna.backups().backUp(backup, Progress.NONE);
        anna.backups().restore(backup, Progress.NONE);

        assertThat(documentOf(ben.episodes().load(id))).isEqualTo(content);
    }

    static Recording printed(Recording recording, byte[] document) {
        return recording.withProvenance(new Provenance(
                Provenance.Medium.VECTOR,
                List.of(new Provenance.Document("application/pdf", document)),
                0,
                "",
                "",
                List.of(),
                List.of(),
                List.of()));
    }

    static byte[] documentOf(Episode episode) {
        return episode.recording().provenance().documents().get(0).content();
    }

    @Test
    void aBackupRestoresAndWhatItReplacesIsKept() throws Exception {
        anna.decisions().label(Map.of(first, AF));
        Path backup = folder.resolve("backup.db");
        anna.backups().backUp(backup, Progress.NONE);
        Made.add(anna, Made.recording("later"));
        long revision = ben.revision();

        Path safety = anna.backups().restore(backup, Progress.NONE);
        assertThat(listed(WorklistFilter.Status.ALL, null, "", WorklistFilter.Order.ARRIVAL))
                .containsExactly("e1");
        assertThat(standing().label()).isEqualTo(AF);
        assertThat(ben.revision()).isGreaterThan(revision);
        anna.backups().restore(safety, Progress.NONE);
        assertThat(listed(WorklistFilter.Status.ALL, null, "", WorklistFilter.Order.ARRIVAL))
                .containsExactly("e1", "later");

        Path junk = Files.writeString(
                folder.resolve("junk.db"), "not a database, though long enough to be taken for one".repeat(20));
        assertThatThrownBy(() -> anna.backups().restore(junk, Progress.NONE))
                .hasMessageContainingAll("junk.db", "not a RhythmDesk");
        assertThat(standing().label()).isEqualTo(AF);
    }

    @Test
    void aRestoreSaysWhatWouldGoKeepsLaterAuditRowsAndHonoursDeletions() throws Exception {
        Made.add(anna, named("gone", "p2", "Erased Person", null));
        long mistake = Made.add(anna, Made.recording("mistake"));
        Path backup = folder.resolve("backup.db");
        anna.backups().backUp(backup, Progress.NONE);
        long later = Made.add(anna, Made.recording("later", "p3", 3, 60));
        ben.decisions().label(Map.of(first, AF));
        ben.decisions().setNote(later, "", "a later note");
        anna.erasing().deletePatient("p2", "asked");
        anna.erasing().deleteEpisode(mistake, "wrong file");
        List<AuditTrail.Entry> trail = anna.audit().latest(99);
        EpisodeSummary seen = summary();

        assertThat(anna.backups().preview(backup))
                .extracting(
                        RestorePreview::episodes,
                        RestorePreview::lostEpisodes,
                        RestorePreview::laterChanges,
                        RestorePreview::erased)
                .containsExactly(1, 1, Map.of("ben", 2), 2);
        assertThat(anna.audit().latest(99)).as("a preview changes nothing").isEqualTo(trail);
        assertThat(ben.audit().lastRestore()).isEmpty();
        anna.backups().restore(backup, Progress.NONE);

        assertThat(listed(WorklistFilter.Status.ALL, null, "", WorklistFilter.Order.ARRIVAL))
                .containsExactly("e1");
        assertThat(anna.patients().find("p2")).isEmpty();
        assertThat(anna.episodes().load(id).standing(0)).isEmpty();
        assertThat(anna.audit().latest(99)).hasSize(trail.size() + 1).endsWith(trail.toArray(AuditTrail.Entry[]::new));
        assertThat(ben.audit().lastRestore().orElseThrow().reviewer()).isEqualTo("anna");
        assertThatThrownBy(() -> ben.decisions().signOff(List.of(new Decisions.Closing(seen, Map.of(), null))))
                .hasMessageContaining("has changed");

        assertThat(anna.erasing().deletePatient("p3", "").remains())
                .as("only the audit rows and a backup hold p3")
                .anyMatch(place -> place.contains("before-restore-"));
        assertThat(anna.audit().latest(99)).extracting(AuditTrail.Entry::after).doesNotContain("a later note");
    }

    @Test
    void anotherWorkspacesBackupLeavesEachAuditRowWithItsOwnEpisode() throws Exception {
        Path backup = folder.resolve("other.db");
        try (Workspace other = Workspace.open(folder.resolve("other"), "erik")) {
            for (int i = 0; i < 4; i++) {
                other.decisions()
                        .label(Map.of(new SubEpisodeKey(Made.add(other, Made.recording("theirs" + i)), 0), PAUSE));
            }
            other.backups().backUp(backup, Progress.NONE);
        }
        anna.decisions().label(Map.of(first, AF));
        for (int again = 0; again < 2; again++) {
            anna.backups().restore(backup, Progress.NONE);
        }
        assertThat(anna.audit().latest(99).stream()
                        .filter(entry -> entry.action().equals("Label"))
                        .map(entry -> entry.episode() + " " + entry.reviewer()))
                .containsExactlyInAnyOrder("e1 anna", "theirs0 erik", "theirs1 erik", "theirs2 erik", "theirs3 erik");
    }

    private static Recording named(String episode, String patientId, String name, LocalDate born) {
        return Made.recording(episode).withFacts(new EpisodeFacts(patientId, name, born, null, null, null, null));
    }

    @Test
    void anIdUnderAnotherNameOrBirthDateIsKeptApartUntilAPersonSettlesIt() throws Exception {
        LocalDate born = LocalDate.of(1950, 2, 3);
        Made.add(anna, named("a", "p7", "Zoë Adams", null));
        Made.add(anna, named("b", "p7", "Bob Baker", born));
        Made.add(anna, named("c", "p7", "ADAMS, Zoe", null));
        Made.add(anna, named("d", "p7", "Bob Baker", null));
        assertThat(anna.patients().find("p7")).contains(new Patients.Patient("p7", "Zoë Adams", null, null, 2));
        assertThat(anna.patients().find("p7~2")).contains(new Patients.Patient("p7~2", "Bob Baker", born, "p7", 2));
        assertThat(listed(WorklistFilter.Status.CONFLICTS, null, "", WorklistFilter.Order.ARRIVAL))
                .containsExactly("b", "d");

        ben.patients().keepApart("p7~2", "two people");
        Made.add(anna, named("e", "p7", "Bob Baker", born));
        Made.add(anna, named("f", "p7", "Bob Baker", born.plusDays(1)));
        assertThat(listed(WorklistFilter.Status.CONFLICTS, null, "", WorklistFilter.Order.ARRIVAL))
                .containsExactly("f");

        ben.patients().merge("p7~3", "p7~2", "a typing error");
        Made.add(anna, named("g", "p7", "Bob Baker", born.plusDays(1)));
        assertThat(anna.patients().find("p7~2")).contains(new Patients.Patient("p7~2", "Bob Baker", born, null, 5));
        assertThat(anna.audit().of(anna.episodes().load("f").id()).get(0))
                .extracting(
                        AuditTrail.Entry::reviewer,
                        AuditTrail.Entry::before,
                        AuditTrail.Entry::after,
                        AuditTrail.Entry::reason)
                .containsExactly("ben", "p7~3", "p7~2", "a typing error");
    }

    @Test
    void theSameSamplesUnderOneIdAndTwoNamesAreAConflictToo() throws Exception {
        long one = Made.add(anna, named("a", "p7", "Zoë Adams", null));
        long other = Made.add(anna, named("a", "p7", "Bob Baker", null));
        assertThat(anna.episodes().load(other).summary().disputedId()).isEqualTo("p7");
        assertThat(Made.add(anna, named("a", "p7", "Bob Baker", null)))
                .isEqualTo(other)
                .isNotEqualTo(one);
    }

    @Test
    void aMovedEpisodeShowsItsNewPatientAndIsNotImportedAgain() throws Exception {
        Made.add(anna, named("a", "p7", "Zoë Adams", LocalDate.of(1950, 2, 3)));
        Episode seen = anna.episodes().load(id);
        ben.patients().moveEpisode(id, "p7", "misfiled");
        assertThat(anna.episodes().refresh(seen).recording().facts().birthDate())
                .isEqualTo(LocalDate.of(1950, 2, 3));
        assertThat(anna.patients().find("p1")).isEmpty();
        assertThat(anna.audit().of(id).get(0))
                .extracting(AuditTrail.Entry::before, AuditTrail.Entry::after)
                .containsExactly("p1", "p7");
        assertThat(Made.add(anna, Made.recording("e1"))).isEqualTo(id);
    }

    @Test
    void othersDecideDuringALongImportWhichNobodySeesUntilItIsWhole() throws Exception {
        Recording recording = Made.recording("long", "p2", 1, 20_000);
        Analysis analysis = Made.analysis(recording);
        // Progress is reported between the steps, so this decision would wait for ever if the import held the lock.
        Progress decideThenCancel = (fraction, message) -> {
            if (fraction > 0) {
                assertThatCode(() -> ben.decisions().label(Map.of(first, AF))).doesNotThrowAnyException();
                throw new CancellationException();
            }
        };
        assertThatThrownBy(() -> anna.episodes().add(recording, analysis, decideThenCancel))
                .isInstanceOf(CancellationException.class);
        assertThat(standing().label()).isEqualTo(AF);
        assertThat(listed(WorklistFilter.Status.ALL, null, "", WorklistFilter.Order.ARRIVAL))
                .containsExactly("e1");
        assertThat(ben.subEpisodes().all()).hasSize(6);
        assertThat(ben.episodes().openIds()).containsExactly(id);
        assertThat(ben.episodes().find(recording)).isEmpty();

        assertThat(ben.episodes().add(recording, analysis).isNew()).isTrue();
        assertThat(Arrays.equals(
                        anna.episodes().load("long").recording().lead().millivolts(),
                        recording.lead().millivolts()))
                .isTrue();
        assertThat(ben.subEpisodes().all()).hasSize(2006);
    }

    @Test
    void anUpgradeBacksUpFirstAndTheOldVersionThenRefuses() throws Exception {
        Migrations next = new Migrations(Stream.concat(
                        Migrations.CURRENT.scripts().stream(), Stream.of("ALTER TABLE episode ADD COLUMN ward TEXT"))
                .toList());
        try (Workspace upgraded = Workspace.open(locationFor("ben"), "ben", folder.resolve("backups"), next);
                Stream<Path> backups = Files.list(upgraded.backups().folder());
                Workspace old = Workspace.open(folder.resolve("old"), "anna")) {
            assertThat(upgraded.episodes().load(id).summary().name()).isEqualTo("e1");
            old.backups().restore(backups.findAny().orElseThrow(), Progress.NONE);
            assertThat(old.episodes().load(id).summary().name()).isEqualTo("e1");
        }
        assertThatThrownBy(() -> open("anna")).hasMessageContainingAll("newer RhythmDesk", "untouched");
        assertThatThrownBy(() -> anna.decisions().label(Map.of(first, AF))).hasMessageContaining("newer RhythmDesk");
    }
}
