package org.rhythmdesk.report.exchange;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import ca.uhn.hl7v2.util.Terser;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.FutureTask;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.rhythmdesk.app.AppFolders;
import org.rhythmdesk.app.Desk;
import org.rhythmdesk.app.UserSettings;
import org.rhythmdesk.cli.Run;
import org.rhythmdesk.io.ReadOptions;
import org.rhythmdesk.recording.Recording;
import org.rhythmdesk.recording.Trigger;
import org.rhythmdesk.review.EpisodeSummary;
import org.rhythmdesk.review.Made;
import org.rhythmdesk.review.Verdict;
import org.rhythmdesk.review.intake.Importer;
import org.rhythmdesk.review.intake.Inbox;
import org.rhythmdesk.review.plans.AlertPlan;
import org.rhythmdesk.review.plans.Indication;
import org.rhythmdesk.review.store.TestServer;
import org.rhythmdesk.review.store.Workspace;
import org.rhythmdesk.review.store.database.Location;
import org.rhythmdesk.review.store.decisions.Action;
import org.rhythmdesk.review.store.episodes.WorklistFilter;
import org.rhythmdesk.review.store.patients.PatientPlans;
import org.rhythmdesk.simulation.SimulatedEcg;
import org.rhythmdesk.simulation.SimulatedReport;
import org.rhythmdesk.task.Progress;
import org.rhythmdesk.task.UserException;

/** A clinic's morning on PostgreSQL, from the inbox to the outbox. Anna administers, Dmitri reviews and Carla is the physician. */
class MorningTest {
    private static final WorklistFilter FOR_PHYSICIAN =
            WorklistFilter.TO_REVIEW.withStatus(WorklistFilter.Status.PHYSICIAN);

    @TempDir
    Path folder;

    private TestServer server;
    private Path outbox;
    private Desk dmitri;
    private Desk carla;

    @BeforeEach
    void setUpTheClinic() throws Exception {
        server = new TestServer().withRoles();
        outbox = Files.createDirectory(folder.resolve("outbox"));
        assertThat(Run.of("outbox", outbox, "--workspace", server.url("dmitri")).err())
                .contains("needs the administrator role");
        assertThat(Run.of("outbox", outbox, "--workspace", server.url("anna")).status())
                .isZero();
        dmitri = desk("dmitri");
        carla = desk("carla");
    }

    @AfterEach
    void close() {
        Stream.of(dmitri, carla).filter(Objects::nonNull).forEach(Desk::close);
    }

    private Desk desk(String user) throws UserException {
        AppFolders home = new AppFolders(folder.resolve(user));
        return Desk.open(Desk.Request.of(home).at(Location.parse(server.url(user))), new UserSettings(home.settings()));
    }

    private EpisodeSummary physiciansNext() throws UserException {
        return carla.workspace().worklist().query(FOR_PHYSICIAN).episodes().get(0);
    }

    @Test
    void aTransmissionBecomesOneValidMessage() throws Exception {
        Path arrivals = Files.createDirectory(folder.resolve("inbox"));
        Recording arrest = new SimulatedEcg(2, 2)
                .sinus(22, 70)
                .pause(5, false)
                .sinus(20, 70)
                .recording("", 128, 40);
        byte[] pdf = SimulatedReport.pdf(
                SimulatedReport.Layout.PLAIN,
                List.of(new SimulatedReport.Printed(
                        "Pause Episode #7", List.of("Patient ID: p-42"), arrest.lead(), arrest.referenceBeats())));
        Files.writeString(
                arrivals.resolve("night.hl7"),
                String.join(
                        "\r",
                        "MSH|^~\\&|SIMULATED||||20260301060000||ORU^R01^ORU_R01|1|P|2.6",
                        "PID|||p-42^^^CLINIC^MR||Sample^Sam||19480506",
                        "OBR|1||1|754053^MDC_IDC_ENUM_SESS_TYPE_RemoteScheduled^MDC|||20260301055500",
                        "OBX|1|ST|739536^MDC_IDC_EPISODE_ID^MDC|1|7||||||F",
                        "OBX|2|DTM|739552^MDC_IDC_EPISODE_DTM^MDC|1|20260301024100||||||F",
                        "OBX|3|CWE|739600^MDC_IDC_EPISODE_VENDOR_TYPE^MDC|1|^Pause||||||F",
                        "OBX|4|ED|18750-0^Report^LN^^Episode 7|1|Application^PDF^^Base64^"
                                + Base64.getEncoder().encodeToString(pdf) + "||||||F\r"));
        Instant[] now = {Instant.EPOCH};
        Inbox inbox = new Inbox(arrivals, dmitri.workspace(), dmitri.importer(), ReadOptions.DEFAULT, () -> now[0]);
        inbox.look();
        now[0] = now[0].plusSeconds(10);
        assertThat(inbox.look()).isTrue();
        inbox.importArrivals(outcome -> assertThat(outcome).isNotInstanceOf(Importer.Refused.class), Progress.NONE);
        dmitri.workspace().plans().set("p-42", new PatientPlans.Care(Indication.SYNCOPE, AlertPlan.EMPTY));

        List<EpisodeSummary> night =
                dmitri.workspace().worklist().query(WorklistFilter.TO_REVIEW).episodes();
        assertThat(night).extracting(EpisodeSummary::heading).containsExactly("Urgent for the patient");
        long id = night.get(0).id();
        Made.signOff(
                dmitri.workspace(), id, dmitri.workspace().episodes().load(id).proposedVerdict());
        dmitri.deliver();
        assertThat(Received.files(outbox)).isEmpty();

        assertThatThrownBy(() -> dmitri.workspace().decisions().countersign(physiciansNext()))
                .hasMessageContaining("needs the physician role");
        carla.workspace().decisions().countersign(physiciansNext());
        assertThat(carla.workspace().worklist().query(FOR_PHYSICIAN).episodes()).isEmpty();
        // Both windows notice the signature at once.
        FutureTask<Delivery.Outcome> other = new FutureTask<>(dmitri::deliver);
        new Thread(other).start();
        assertThat(carla.deliver().sent() + other.get().sent()).isEqualTo(1);
        assertThat(dmitri.deliver()).isEqualTo(new Delivery.Outcome(0, 0, List.of()));

        assertThat(Received.files(outbox)).hasSize(1);
        Terser message = Received.hl7(Received.files(outbox).get(0));
        assertThat(List.of(
                        message.get("/.PID-3"),
                        message.get("/.OBR-25"),
                        message.get("/.OBR-32-1-2"),
                        message.get("/.OBR-33-1-2")))
                .containsExactly("p-42", "F", "carla", "dmitri");
        Map<String, String> values = Received.observations(message);
        assertThat(values)
                .containsEntry("verdict", "true")
                .containsEntry("indication", "syncope")
                .containsKey("finding");
        assertThat(Received.pdfText(values.get("11524-6"))).contains("Signed off by dmitri", "countersigned by carla");
    }

    @Test
    void anEpisodeThatIsSentBackReturnsToThePhysicianWhateverItsNewVerdict() throws Exception {
        Workspace reviewing = dmitri.workspace();
        long id = Made.addAlert(reviewing, "doubtful", "p1", Trigger.PAUSE, LocalDateTime.of(2026, 3, 1, 2, 0));
        reviewing.decisions().setFlag(reviewing.episodes().load(id).summary(), true);
        Made.signOff(reviewing, id, Verdict.TRUE);
        EpisodeSummary stale = physiciansNext();
        carla.workspace().decisions().sendBack(stale, "Small beats in the gap?");
        assertThat(reviewing.worklist().query(WorklistFilter.TO_REVIEW).episodes())
                .extracting(episode -> episode.signing().sentBack())
                .containsExactly("carla: Small beats in the gap?");
        assertThat(carla.workspace().worklist().query(FOR_PHYSICIAN).episodes()).isEmpty();
        reviewing.decisions().setFlag(reviewing.episodes().load(id).summary(), false);
        Action signed = Made.signOff(reviewing, id, Verdict.FALSE);
        assertThatThrownBy(() -> carla.workspace().decisions().countersign(stale))
                .hasMessageContaining("has changed since it was shown");
        for (String user : List.of("dmitri", "carla")) {
            assertThatThrownBy(() -> server.execute(
                            user,
                            "INSERT INTO countersignature VALUES (" + id + ", '"
                                    + (user.equals("carla") ? "anna" : user) + "', 0)"))
                    .isInstanceOfSatisfying(
                            SQLException.class,
                            refusal -> assertThat(refusal.getSQLState()).isEqualTo("42501"));
        }
        carla.workspace().decisions().countersign(physiciansNext());
        assertThatThrownBy(() -> reviewing.decisions().undo(signed)).hasMessageContaining("countersigned by carla");
        dmitri.deliver();
        assertThat(Received.hl7(Received.files(outbox).get(0)).get("/.OBR-25")).isEqualTo("F");

        Path backup = folder.resolve("backup.db");
        reviewing.backups().backUp(backup, Progress.NONE);
        Action reopened =
                reviewing.decisions().reopen(reviewing.episodes().load(id).summary(), "a slip of the hand");
        reviewing.decisions().undo(reopened);
        assertThat(reviewing.episodes().load(id).summary().signing().countersignature())
                .isNull();
        assertThat(Run.of("restore", backup, "--workspace", server.url("anna")).status())
                .isZero();
        assertThat(reviewing
                        .episodes()
                        .load(id)
                        .summary()
                        .signing()
                        .countersignature()
                        .reviewer())
                .isEqualTo("carla");
        assertThat(dmitri.deliver().sent()).isZero();
    }
}
