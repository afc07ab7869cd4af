package org.rhythmdesk.report.exchange;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.rhythmdesk.cli.Run;
import org.rhythmdesk.recording.EpisodeFacts;
import org.rhythmdesk.recording.Trigger;
import org.rhythmdesk.report.PaperSize;
import org.rhythmdesk.review.EpisodeSummary;
import org.rhythmdesk.review.Made;
import org.rhythmdesk.review.Verdict;
import org.rhythmdesk.review.store.Workspace;
import org.rhythmdesk.review.store.decisions.Action;
import org.rhythmdesk.review.store.decisions.Outbox;
import org.rhythmdesk.review.store.episodes.WorklistFilter;
import org.rhythmdesk.task.Progress;
import org.rhythmdesk.task.UserException;

class DeliveryTest {
    @TempDir
    Path folder;

    private Workspace workspace;
    private Path outbox;
    private long id;
    private final List<String> received = new ArrayList<>();

    @BeforeEach
    void open() throws Exception {
        workspace = Workspace.open(folder.resolve("workspace"), "anna");
        outbox = Files.createDirectory(folder.resolve("outbox"));
        workspace.outbox().set(new Outbox.Target(outbox, Outbox.Format.HL7));
        id = Made.addAlert(workspace, "night", "p1", Trigger.PAUSE, LocalDateTime.of(2026, 3, 1, 2, 0));
    }

    @AfterEach
    void close() {
        workspace.close();
    }

    private EpisodeSummary summary() throws UserException {
        return workspace.episodes().load(id).summary();
    }

    /** Takes the messages away, as an interface engine does, and notes the status of each. */
    private void collect() throws Exception {
        for (Path file : Received.files(outbox)) {
            if (file.toString().endsWith(".hl7")) {
                received.add(Received.hl7(file).get("/.OBR-25"));
                Files.delete(file);
            }
        }
    }

    private Delivery.Outcome deliver() throws Exception {
        Delivery.Outcome outcome = new Delivery(workspace, PaperSize.A4).run();
        collect();
        return outcome;
    }

    private void crashAfter(Delivery.Step last) {
        assertThatThrownBy(new Delivery(workspace, PaperSize.A4, step -> {
                    if (step == last) {
                        throw new IllegalStateException("crash");
                    }
                })::run)
                .hasMessage("crash");
    }

    @ParameterizedTest
    @EnumSource
    void aCrashAfterAnyStepNeitherLosesNorRepeatsAResult(Delivery.Step last) throws Exception {
        Made.signOff(workspace, id, Verdict.TRUE);
        crashAfter(last);
        collect();
        workspace.close();
        workspace = Workspace.open(folder.resolve("workspace"), "anna");
        assertThat(deliver().problems()).isEmpty();
        assertThat(deliver().waiting()).isZero();
        assertThat(received).containsExactly("F");
    }

    @ParameterizedTest
    @EnumSource
    void aSecondProgramThatOvertakesAtAnyStepSendsNoSecondCopy(Delivery.Step overtaken) throws Exception {
        Made.signOff(workspace, id, Verdict.TRUE);
        List<Delivery.Outcome> outcomes = new ArrayList<>();
        outcomes.add(new Delivery(workspace, PaperSize.A4, step -> {
                    if (step == overtaken) {
                        outcomes.add(assertDoesNotThrow(this::deliver));
                    }
                })
                .run());
        collect();
        assertThat(outcomes).hasSize(2).allMatch(outcome -> outcome.problems().isEmpty());
        assertThat(received).containsExactly("F");
        assertThat(Received.files(outbox)).isEmpty();
    }

    @Test
    void resultsWaitWhileTheFolderIsAway() throws Exception {
        Files.delete(outbox);
        Made.signOff(workspace, id, Verdict.TRUE);
        Run refused = Run.of("outbox", "--workspace", folder.resolve("workspace"));
        assertThat(refused.status()).isEqualTo(1);
        assertThat(refused.err()).contains("outbox is missing");
        Files.createDirectory(outbox);
        assertThat(Run.of("outbox", "--workspace", folder.resolve("workspace")).out())
                .contains("1 sent now, 0 waiting");
    }

    @Test
    void onlyARealChangeIsSentAgainAndARestoreSendsNothing() throws Exception {
        Action signed = Made.signOff(workspace, id, Verdict.TRUE);
        Path backup = folder.resolve("backup.db");
        workspace.backups().backUp(backup, Progress.NONE);
        deliver();
        workspace.decisions().undo(signed);
        deliver();
        workspace.decisions().redo(signed);
        workspace.decisions().setFlag(summary(), true);
        deliver();
        workspace.backups().restore(backup, Progress.NONE);
        deliver();
        assertThat(received).containsExactly("F");

        workspace.decisions().reopen(summary(), "second thoughts");
        Made.signOff(workspace, id, Verdict.INDETERMINATE);
        deliver();
        workspace.patients().moveEpisode(id, "p2", "misfiled");
        deliver();
        assertThat(received).containsExactly("F", "C", "C");
    }

    @Test
    void aSignOffThatIsUndoneBeforeItsMessageIsStagedSendsNothing() throws Exception {
        Action signed = Made.signOff(workspace, id, Verdict.TRUE);
        new Delivery(
                        workspace,
                        PaperSize.A4,
                        step -> assertDoesNotThrow(() -> workspace.decisions().undo(signed)))
                .run();
        assertThat(Received.files(outbox)).isEmpty();
    }

    @Test
    void aMessageOfUnknownFateIsReportedAndSentOnlyOnRequest() throws Exception {
        Made.signOff(workspace, id, Verdict.TRUE);
        crashAfter(Delivery.Step.STAGED);
        Files.move(Received.files(outbox).get(0), folder.resolve("swept away"));
        assertThat(deliver().problems())
                .singleElement()
                .asString()
                .contains("cannot be told whether the result of night was sent");
        assertThat(Run.of("outbox", "--resend", "night", "--workspace", folder.resolve("workspace"))
                        .status())
                .isZero();
        collect();
        assertThat(received).containsExactly("F");
    }

    @Test
    void aResultWaitsUntilItsPatientIsCertain() throws Exception {
        Made.add(
                workspace,
                Made.recording("known").withFacts(new EpisodeFacts("p5", "Ann Able", null, null, null, null, null)));
        long doubtful = Made.add(
                workspace,
                Made.recording("doubtful")
                        .withFacts(new EpisodeFacts("p5", "Bob Baker", null, null, null, null, null)));
        Made.signOff(workspace, doubtful, null);
        assertThat(deliver().problems()).singleElement().asString().contains("identity conflict");
        workspace.patients().keepApart("p5~2", "two people");
        deliver();
        assertThat(received).containsExactly("F");
    }

    @Test
    void aPersonWhoWorksAloneNeedsNoSecondSignature() throws Exception {
        Made.signOff(workspace, id, Verdict.TRUE);
        assertThat(summary().signing().isFinal()).isTrue();
        workspace.countersigning().require(true);
        long later = Made.addAlert(workspace, "later", "p1", Trigger.AF, LocalDateTime.of(2026, 3, 2, 2, 0));
        Made.signOff(workspace, later, Verdict.TRUE);
        assertThat(deliver().sent()).isEqualTo(1);
        assertThat(workspace
                        .worklist()
                        .query(WorklistFilter.TO_REVIEW.withStatus(WorklistFilter.Status.PHYSICIAN))
                        .episodes())
                .extracting(EpisodeSummary::name)
                .containsExactly("later");
        workspace.countersigning().require(false);
        deliver();
        assertThat(received).containsExactly("F", "F");
    }
}
