package org.rhythmdesk.review.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;
import org.rhythmdesk.recording.EpisodeFacts;
import org.rhythmdesk.recording.Label;
import org.rhythmdesk.recording.Trigger;
import org.rhythmdesk.report.DataSetExport;
import org.rhythmdesk.report.DayReport;
import org.rhythmdesk.report.PaperSize;
import org.rhythmdesk.report.PeriodReport;
import org.rhythmdesk.report.WorkspaceTables;
import org.rhythmdesk.report.exchange.Delivery;
import org.rhythmdesk.report.exchange.EpisodeResult;
import org.rhythmdesk.review.EpisodeSummary;
import org.rhythmdesk.review.Made;
import org.rhythmdesk.review.Signing;
import org.rhythmdesk.review.SubEpisodeKey;
import org.rhythmdesk.review.Verdict;
import org.rhythmdesk.review.store.database.AuditTrail;
import org.rhythmdesk.review.store.database.Team;
import org.rhythmdesk.review.store.decisions.Action;
import org.rhythmdesk.review.store.decisions.Decisions;
import org.rhythmdesk.review.store.decisions.Outbox;
import org.rhythmdesk.review.store.episodes.WorklistFilter;
import org.rhythmdesk.review.store.upkeep.Erasing;
import org.rhythmdesk.task.Progress;
import org.rhythmdesk.task.UserException;

/** What a signature promises, on either database. Carla is the physician, and Dmitri a reviewer. */
abstract class SigningContract extends UpkeepContract {
    private static final LocalDateTime NIGHT = LocalDateTime.of(2026, 3, 1, 2, 0);

    private Path outbox;

    void setUpTheClinic(boolean countersigning) throws Exception {
        outbox = Files.createDirectory(folder.resolve("outbox"));
        anna.outbox().set(new Outbox.Target(outbox, Outbox.Format.HL7));
        anna.countersigning().require(countersigning);
    }

    EpisodeSummary summary(long episode) throws UserException {
        return anna.episodes().load(episode).summary();
    }

    Delivery.Outcome deliver() throws UserException {
        return new Delivery(ben, PaperSize.A4).run();
    }

    long countersigned() throws Exception {
        long pause = Made.addAlert(anna, "pause", "p2", Trigger.PAUSE, NIGHT);
        Made.signOff(anna, pause, Verdict.TRUE);
        try (Workspace carla = open("carla")) {
            carla.decisions().countersign(summary(pause));
        }
        return pause;
    }

    /** Changes rows as the owner of the database's files could. */
    void tamper(String sql) throws UserException {
        anna.database().transaction(handle -> {
            Team.administer(anna.database(), handle);
            return handle.execute(sql);
        });
    }

    @Test
    void nothingIsSentOrReportedThatIsNotWhatWasSigned() throws Exception {
        setUpTheClinic(false);
        int number = 0;
        for (String sql : List.of(
                "UPDATE episode SET verdict = 'false' WHERE id = %d",
                "UPDATE episode SET patient_id = 'p1' WHERE id = %d",
                "UPDATE episode SET signed_by = 'carla' WHERE id = %d",
                "UPDATE episode SET signed_by = NULL, signed_at = NULL WHERE id = %d",
                "UPDATE episode_detail SET note = 'nobody wrote this' WHERE episode_id = %d",
                "UPDATE episode_detail SET header = replace(header, '128.0', '256.0') WHERE episode_id = %d",
                "UPDATE episode_detail SET analysis = (SELECT analysis FROM episode_detail WHERE episode_id = " + id
                        + ") WHERE episode_id = %d",
                "UPDATE sample_block SET samples = (SELECT samples FROM sample_block WHERE episode_id = " + id
                        + ") WHERE episode_id = %d",
                "UPDATE sub_episode SET label = 'normal' WHERE episode_id = %d",
                "UPDATE decision SET label = 'normal' WHERE episode_id = %d")) {
            long changed = Made.addAlert(anna, "changed" + ++number, "p2", Trigger.PAUSE, NIGHT);
            Made.signOff(anna, changed, Verdict.TRUE);
            anna.results().load(changed);
            tamper(sql.formatted(changed));
            assertThatThrownBy(() -> anna.results().load(changed), sql).hasMessageContaining("result is held");
        }
        assertThat(deliver())
                .extracting(Delivery.Outcome::sent, Delivery.Outcome::waiting)
                .containsExactly(0, number);
        assertThat(outbox).isEmptyDirectory();

        long mended = anna.episodes().idOf("changed1");
        anna.decisions().reopen(summary(mended), "changed outside");
        Made.signOff(anna, mended, Verdict.TRUE);
        assertThat(deliver().sent()).isEqualTo(1);
    }

    @Test
    void aResultThatWasPushedPastThePhysicianIsHeld() throws Exception {
        setUpTheClinic(true);
        long pause = Made.addAlert(anna, "pause", "p2", Trigger.PAUSE, NIGHT);
        Made.signOff(anna, pause, Verdict.TRUE);
        tamper("UPDATE episode SET stage = 'final' WHERE id = " + pause);
        assertThatThrownBy(() -> anna.results().load(pause)).hasMessageContaining("needs the physician's signature");
    }

    @Test
    void anUndoBringsNoSignatureBackOntoWhatHasChanged() throws Exception {
        Made.signOff(anna, id, Verdict.FALSE);
        Action reopened = ben.decisions().reopen(summary(), "a second look");
        ben.decisions().undo(reopened);
        assertThat(anna.results().load(id).summary().signOff().reviewer()).isEqualTo("anna");
        ben.decisions().redo(reopened);
        anna.decisions().setNote(id, "", "added since");
        assertThatThrownBy(() -> ben.decisions().undo(reopened))
                .hasMessageContaining("has changed since anna signed it");
    }

    @Test
    void aPauseGoesToThePhysicianWhateverTheVerdictUnlessItIsCalledNoise() throws Exception {
        setUpTheClinic(true);
        long unseen = Made.addAlert(anna, "as it stands", "p2", Trigger.PAUSE, NIGHT);
        anna.decisions().signOff(List.of(new Decisions.Closing(summary(unseen), Map.of(), Verdict.INDETERMINATE)));
        assertThat(summary(unseen).signing().awaitsPhysician()).isTrue();

        long artefact = Made.addAlert(anna, "artefact", "p2", Trigger.PAUSE, NIGHT);
        anna.decisions().label(Map.of(new SubEpisodeKey(artefact, 1), Label.NOISE));
        Made.signOff(anna, artefact, Verdict.FALSE);
        assertThat(summary(artefact).signing().isFinal()).isTrue();
    }

    @Test
    void whateverChangesACountersignedResultReturnsItToThePhysician() throws Exception {
        setUpTheClinic(true);
        long pause = countersigned();
        assertThat(deliver().sent()).isEqualTo(1);
        try (Workspace dmitri = open("dmitri");
                Workspace carla = open("carla")) {
            for (ThrowingCallable change : List.<ThrowingCallable>of(
                    () -> {
                        dmitri.decisions().reopen(summary(pause), "looks like artefact");
                        dmitri.decisions().label(Map.of(new SubEpisodeKey(pause, 1), Label.NOISE));
                        dmitri.decisions().settle(new SubEpisodeKey(pause, 1), Label.NOISE);
                        Made.signOff(dmitri, pause, Verdict.FALSE);
                    },
                    () -> dmitri.patients().moveEpisode(pause, "p3", "misfiled"),
                    () -> dmitri.patients().merge("p3", "p1", "one person"))) {
                assertThatCode(change).doesNotThrowAnyException();
                assertThat(summary(pause).signing())
                        .extracting(Signing::awaitsPhysician, Signing::countersignature)
                        .containsExactly(true, null);
                assertThat(deliver().sent()).isZero();
                carla.decisions().countersign(summary(pause));
                assertThat(deliver().sent()).isEqualTo(1);
            }
        }
    }

    @Test
    void twoSignaturesAreTwoPeopleUnlessATeamNamedTheSignerAPhysician() throws Exception {
        setUpTheClinic(true);
        try (Workspace carla = open("carla")) {
            Made.signOff(carla, id, Verdict.TRUE);
            if (carla.isShared()) {
                carla.decisions().countersign(summary());
            } else {
                carla.switchReviewer(" Carla.");
                assertThatThrownBy(() -> carla.decisions().countersign(summary()))
                        .hasMessageContaining("someone else must countersign");
                ben.decisions().countersign(summary());
            }
        }
        assertThat(summary().signing().isFinal()).isTrue();
    }

    @Test
    void aSampleIsNeverSentAndAResultWithoutAPatientWaitsForOne() throws Exception {
        setUpTheClinic(false);
        long sample = Made.add(
                anna,
                Made.recording("sample")
                        .withFacts(
                                new EpisodeFacts("sim-p01", null, null, null, Trigger.AF, null, "Simulated monitor")));
        long nobodys = Made.add(anna, Made.recording("nobodys", null, 1, 60));
        Made.signOff(anna, sample, Verdict.FALSE);
        Made.signOff(anna, nobodys, Verdict.FALSE);
        assertThat(deliver())
                .isEqualTo(
                        new Delivery.Outcome(0, 1, List.of("The result of nobodys is held until it has a patient.")));
        assertThatThrownBy(() -> anna.outbox().sendAgain(summary(sample))).hasMessageContaining("simulated");
        ben.patients().moveEpisode(nobodys, "p1", "found out");
        assertThat(deliver()).isEqualTo(new Delivery.Outcome(1, 0, List.of()));

        assertThat(anna.erasing().removeSamples()).isEqualTo(1);
        assertThat(anna.patients().find("sim-p01")).isEmpty();
        assertThat(listed(WorklistFilter.Status.ALL, null, "", WorklistFilter.Order.ARRIVAL))
                .containsExactly("e1", "nobodys");
    }

    @Test
    void readingInBulkLeavesAnAuditRowAndCanBeAnonymous() throws Exception {
        long named = Made.add(anna, Made.recording("Surname_Forename_1947", "MRN-77", 1, 60));
        anna.decisions().setNote(named, "", "Surname fainted");
        anna.patients().moveEpisode(named, "MRN-78", "Surname was misfiled");
        Made.signOff(anna, named, Verdict.FALSE);
        Path out = folder.resolve("out");
        try (Workspace dmitri = open("dmitri")) {
            WorkspaceTables.subEpisodes(dmitri, out.resolve("labels.csv"), true);
            WorkspaceTables.episodes(dmitri, out.resolve("episodes.csv"), true);
            WorkspaceTables.auditTrail(dmitri, out.resolve("audit.csv"), true);
            DataSetExport.write(dmitri, out.resolve("set"), true, Progress.NONE);
            LocalDate today = summary().time().toLocalDate();
            EpisodeResult.write(dmitri, id, PaperSize.A4, Set.of(), folder.resolve("one.hl7"), warning -> {});
            DayReport.write(dmitri, today, PaperSize.A4, folder.resolve("day.pdf"), Progress.NONE, warning -> {});
            PeriodReport.write(
                    dmitri,
                    new PeriodReport.Scope("p1", today, today),
                    PaperSize.A4,
                    folder.resolve("period.pdf"),
                    Progress.NONE,
                    warning -> {});
            dmitri.backups().backUp(folder.resolve("backup.db"), Progress.NONE);
        }
        assertThat(anna.audit().latest(8))
                .allMatch(entry -> entry.reviewer().equals("dmitri"))
                .extracting(AuditTrail.Entry::action)
                .containsExactly("Back up", "Report", "Report", "Report", "Export", "Export", "Export", "Export");
        try (Stream<Path> files = Files.walk(out)) {
            for (Path file : files.filter(Files::isRegularFile).toList()) {
                assertThat(out.relativize(file) + Files.readString(file, StandardCharsets.ISO_8859_1))
                        .doesNotContain("Surname", "MRN-");
            }
        }
        assertThat(Files.readAllLines(out.resolve("labels.csv")).stream()
                        .skip(1)
                        .map(line -> line.split(",", -1)[0])
                        .distinct())
                .hasSize(2);
    }

    @Test
    void aLargeWorkspaceIsRewrittenOnlyOnRequestAndAfterAnAnnouncement() throws Exception {
        Made.add(anna, Made.recording("other", "p2", 1, 60));
        Erasing asIfLarge = anna.erasing().holdingUpFor(Duration.ofSeconds(-1));
        Erasing.Erased erased = asIfLarge.deletePatient("p2", "asked");
        assertThat(erased.finished()).isTrue();
        assertThat(erased.remains().get(0)).contains("finish-erasing", "holds up colleagues");
        assertThat(anna.patients().find("p1")).isPresent();
        assertThat(ben.announcements().current()).isEmpty();

        List<String> heard = new ArrayList<>();
        asIfLarge.finish(text -> assertThatCode(
                        () -> heard.add(ben.announcements().current().orElseThrow()))
                .doesNotThrowAnyException());
        assertThat(heard).singleElement().asString().contains("anna is rewriting");
    }
}
