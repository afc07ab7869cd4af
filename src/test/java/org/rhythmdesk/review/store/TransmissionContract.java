package org.rhythmdesk.review.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Base64;
import java.util.List;
import java.util.TimeZone;
import org.junit.jupiter.api.Test;
import org.rhythmdesk.SharedData;
import org.rhythmdesk.analysis.Analyzer;
import org.rhythmdesk.io.ReadOptions;
import org.rhythmdesk.io.Recordings;
import org.rhythmdesk.io.source.Transmission;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.recording.EpisodeFacts;
import org.rhythmdesk.recording.Recording;
import org.rhythmdesk.recording.Trigger;
import org.rhythmdesk.report.PaperSize;
import org.rhythmdesk.report.TransmissionTable;
import org.rhythmdesk.report.WorkspaceTables;
import org.rhythmdesk.report.exchange.EpisodeResult;
import org.rhythmdesk.review.Attention;
import org.rhythmdesk.review.Enrolment;
import org.rhythmdesk.review.Episode;
import org.rhythmdesk.review.EpisodeSummary;
import org.rhythmdesk.review.Made;
import org.rhythmdesk.review.Verdict;
import org.rhythmdesk.review.intake.Importer;
import org.rhythmdesk.review.store.decisions.Outbox;
import org.rhythmdesk.review.store.episodes.WorklistFilter;
import org.rhythmdesk.review.store.patients.Roster;
import org.rhythmdesk.review.store.transmissions.Transmissions.Received;
import org.rhythmdesk.simulation.SimulatedEcg;
import org.rhythmdesk.simulation.SimulatedReport;
import org.rhythmdesk.task.Progress;
import org.rhythmdesk.task.UserException;

/** What becomes of transmissions, in both databases. On a server, the importer is a plain reviewer. */
abstract class TransmissionContract extends TimelineContract {
    private static final String DEVICE = "model:X1/serial:0001^^^SIM^U";
    private static final String BOTH_IDS = DEVICE + "~T-1001^^^TESTCLINIC^MR";

    private static String message(String ids, String... segments) {
        return "MSH|^~\\&|P|S|||20261221060000+0000||ORU^R01|1|P|2.6\rPID|1||" + ids
                + "||Testperson^Alex||19500102|F\rOBR|1||1||||20261221055500+0000\r"
                + "OBX|1|ST|720899^^MDC||0001||||||F\r" + String.join("\r", segments);
    }

    private static String episode(String id, String time, String type, String status) {
        return "OBX|2|ST|739536^^MDC|1|%s||||||#\rOBX|3|DTM|739552^^MDC|1|%s||||||#\rOBX|4|CWE|739600^^MDC|1|^%s||||||#"
                .formatted(id, time, type)
                .replace("#", status);
    }

    private static String pause() {
        return episode("41", "20261221024100+0000", "Pause", "F");
    }

    private static String report(String group, String... facts) {
        byte[] pdf = SimulatedReport.pdf(
                SimulatedReport.Layout.PLAIN,
                List.of(new SimulatedReport.Printed(
                        "Stored ECG",
                        List.of(facts),
                        new SimulatedEcg(1, 1)
                                .sinus(14, 70)
                                .recording("x", 128, 12)
                                .lead(),
                        Beats.NONE)));
        return "OBX|9|ED|18750-0^Report^LN|" + group + "|Application^PDF^^Base64^"
                + Base64.getEncoder().encodeToString(pdf) + "||||||F";
    }

    private void startEmpty() throws Exception {
        setUpTheClinic(false);
        anna.erasing().deletePatient("p1", "Not part of this test");
    }

    private Importer importer() throws UserException {
        return new Importer(ben, Analyzer.standard()::analyze);
    }

    private Importer.Result receive(Path file) throws UserException {
        return importer().importAll(List.of(file), ReadOptions.DEFAULT, outcome -> {}, Progress.NONE);
    }

    private Path file(String message) throws Exception {
        return Files.writeString(Files.createTempFile(folder, "message", ".hl7"), message);
    }

    private Importer.Result receive(String message) throws Exception {
        Importer.Result result = receive(file(message));
        assertThat(result.refused()).isEmpty();
        return result;
    }

    private List<EpisodeSummary> listed() throws UserException {
        return ben.worklist()
                .query(new WorklistFilter(WorklistFilter.Status.ALL, null, "", WorklistFilter.Order.ARRIVAL, 99))
                .episodes();
    }

    private Episode only() throws UserException {
        assertThat(listed()).hasSize(1);
        return ben.episodes().load(listed().get(0).id());
    }

    private String sent(Episode episode, Outbox.Format format) throws UserException {
        return new String(
                EpisodeResult.of(episode, PaperSize.A4, warning -> {}).encode(format), StandardCharsets.UTF_8);
    }

    private String exported() throws Exception {
        WorkspaceTables.episodes(anna, folder.resolve("e.csv"), false);
        WorkspaceTables.auditTrail(anna, folder.resolve("a.csv"), false);
        TransmissionTable.write(anna, folder.resolve("t.csv"), false);
        return Files.readString(folder.resolve("e.csv"))
                + Files.readString(folder.resolve("a.csv"))
                + Files.readString(folder.resolve("t.csv"));
    }

    @Test
    void laterMessagesCompleteCorrectAndWithdrawAnEpisodeAndReopenIt() throws Exception {
        startEmpty();
        String first = message(BOTH_IDS, pause());
        receive(first);
        assertThat(receive(message(BOTH_IDS, episode("41", "20261220214100-0500", "Pause", "F")))
                        .alreadyThere())
                .isOne();
        Made.signOff(ben, only().id(), Verdict.INDETERMINATE);

        assertThat(receive(message(BOTH_IDS, pause(), report("1"))).amended()).isOne();
        assertThat(only().recording().lead().durationSeconds()).isEqualTo(12);
        assertThat(only().summary())
                .extracting("signOff", "verdict", "subEpisodes")
                .containsExactly(null, null, 1);
        Made.signOff(ben, only().id(), Verdict.FALSE);

        String corrected = message(BOTH_IDS, episode("41", "20261221050900+0000", "Tachy", "C"));
        receive(corrected);
        assertThat(only().summary().isSignedOff()).isFalse();
        assertThat(only().analysis().alert().trigger()).isEqualTo(Trigger.TACHYCARDIA);
        assertThat(exported()).contains("2026-12-21T05:09:00Z", "correction,pause,tachycardia");

        receive(message(BOTH_IDS, episode("41", "20261221024100+0000", "Pause", "W")));
        for (String again : List.of(first, corrected, first.replace("OBR|1||1|", "OBR|1||8|"))) {
            assertThat(receive(again).alreadyThere()).isOne();
        }
        assertThat(only().summary().headline()).startsWith("Withdrawn by the sender");
        assertThat(only().recording())
                .matches(recording -> recording.hasTrace() && recording.facts().trigger() == Trigger.TACHYCARDIA);

        assertThat(receive(message(BOTH_IDS, episode("41", "20270301080000+0000", "Pause", "F")))
                        .added())
                .as("an ID that the device uses again")
                .isOne();
    }

    @Test
    void aTraceBelongsToAnEpisodeOnlyOnEvidenceOrOnAPersonsWord() throws Exception {
        startEmpty();
        Path file = file(message(BOTH_IDS, pause(), report("")));
        receive(file);
        assertThat(listed())
                .extracting("trigger", "durationSeconds")
                .containsExactly(tuple(Trigger.PAUSE, 0.0), tuple(null, 12.0));
        for (String misfit :
                List.of(report("1", "Episode 7"), report("1", "Episode date: 21-Dec-2026 02:50"), report("2"))) {
            assertThat(Recordings.parts(file(message(BOTH_IDS, pause(), misfit)), ReadOptions.DEFAULT)
                            .get(0)
                            .read()
                            .hasTrace())
                    .isFalse();
        }
        importer().attach(listed().get(0).id(), Recordings.read(file, ReadOptions.DEFAULT.withPart(2)));
        Episode attached = ben.episodes().load(listed().get(0).id());
        assertThat(attached.analysis().beats().count()).isGreaterThan(10);
        assertThat(attached.recording().provenance().documents()).hasSize(1);
        assertThat(receive(file).added()).isZero();
    }

    @Test
    void aReportThatNamesAnotherPatientHoldsTheResultUntilThatIsSettled() throws Exception {
        startEmpty();
        receive(message(BOTH_IDS, pause(), report("1", "Patient ID: 4711")));
        assertThat(only().summary().disputedId()).isEqualTo("T-1001");
        Made.signOff(ben, only().id(), Verdict.FALSE);
        assertThat(deliver().sent()).isZero();
        ben.patients().merge(only().summary().patientId(), "T-1001", "The portal prints its own number");
        assertThat(only().summary()).extracting("patientId", "disputedId").containsExactly("T-1001", null);
        assertThat(deliver().sent()).isOne();
    }

    @Test
    void theDeviceFindsItsPatientWhoseIdentityGoesOutAsItCame() throws Exception {
        startEmpty();
        receive(message(DEVICE, episode("40", "20261220110000+0000", "Pause", "F")));
        receive(message(BOTH_IDS, pause()));
        receive(message(DEVICE, episode("42", "20261221040000", "Pause", "F")));
        assertThat(listed()).extracting(EpisodeSummary::patientId).containsExactly("T-1001", "T-1001", "T-1001");
        assertThat(ben.roster().list(Instant.now())).hasSize(1);
        Episode second = ben.episodes().load(listed().get(1).id());
        assertThat(sent(second, Outbox.Format.HL7))
                .contains("|T-1001^^^TESTCLINIC^MR~" + DEVICE + "||Testperson^Alex||19500102|F");
        assertThat(sent(second, Outbox.Format.FHIR)).contains("\"family\": \"Testperson\"", "\"gender\": \"female\"");

        receive(message(DEVICE, episode("43", "20261221050000", "Pause", "F")).replace("Testperson^Alex", "Other^Kim"));
        assertThat(listed().get(3).disputedId()).isEqualTo("T-1001");
        receive(message("T-1001^^^ELSEWHERE^MR", episode("1", "20261221050000", "Pause", "F"))
                .replace("Testperson^Alex||19500102", "||")
                .replace("||0001||", "||0002||"));
        assertThat(listed().get(4).disputedId()).isEqualTo("T-1001");
    }

    @Test
    void aSocialSecurityNumberIsNeverStoredAndOneThatWasIsReplaced() throws Exception {
        startEmpty();
        String number = "000-00-0000";
        Path file = file(message(DEVICE + "~" + number + "^^^SSA^SS", pause()));
        Recording read = Recordings.parts(file, ReadOptions.DEFAULT).get(0).read();
        EpisodeFacts facts = read.facts();
        // This is how the last release filed the message.
        importer()
                .importRecording(read.withProvenance(read.provenance().withMention(null))
                        .withFacts(new EpisodeFacts(
                                number,
                                facts.patientName(),
                                facts.birthDate(),
                                facts.recordedAt(),
                                facts.trigger(),
                                null,
                                facts.device())));
        Made.signOff(ben, only().id(), Verdict.TRUE);

        assertThat(receive(file).added()).isZero();
        assertThat(only().summary().patientId()).isEqualTo("model:X1/serial:0001");
        assertThat(sent(ben.results().load(only().id()), Outbox.Format.HL7)).doesNotContain(number);
        Path backup = folder.resolve("after.db");
        anna.backups().backUp(backup, Progress.NONE);
        assertThat(Files.readString(backup, StandardCharsets.ISO_8859_1))
                .doesNotContain(number)
                .contains("serial:0001");
    }

    @Test
    void aTimeKeepsItsOffsetThroughBothChangesOfDaylightSaving() throws Exception {
        startEmpty();
        TimeZone usual = TimeZone.getDefault();
        TimeZone.setDefault(TimeZone.getTimeZone("America/New_York"));
        try {
            // As sent, at the desk, and exported. The clocks skip 02:30 in March, and show 01:30 twice in November.
            String[][] times = {
                {"20260308065900+0000", "2026-03-08T01:59", "2026-03-08T06:59:00Z"},
                {"20260308080000+0100", "2026-03-08T03:00", "2026-03-08T07:00:00Z"},
                {"20261101013000-0400", "2026-11-01T01:30", "2026-11-01T05:30:00Z"},
                {"20261101013000-0500", "2026-11-01T01:30", "2026-11-01T06:30:00Z"},
                {"20260308023000", "2026-03-08T02:30", "2026-03-08T02:30:00"}
            };
            for (int i = 0; i < times.length; i++) {
                receive(message(BOTH_IDS, episode("" + i, times[i][0], "Pause", "F")));
                Episode episode = ben.episodes().load(listed().get(i).id());
                assertThat(episode.summary().recordedAt()).hasToString(times[i][1]);
                assertThat(exported()).containsPattern(times[i][2] + "[,\\r\\n]");
                assertThat(sent(episode, Outbox.Format.HL7)).contains("|" + times[i][0] + "|");
            }
            assertThat(sent(ben.episodes().load(listed().get(3).id()), Outbox.Format.FHIR))
                    .contains("\"effectiveDateTime\": \"2026-11-01T01:30:00-05:00\"");
            assertThat(sent(ben.episodes().load(listed().get(4).id()), Outbox.Format.FHIR))
                    .contains("\"effectiveDateTime\": \"2026-03-08\"", "2026-03-08 02:30");
        } finally {
            TimeZone.setDefault(usual);
        }
    }

    @Test
    void aTransmissionThatNeedsAttentionIsSignedAndAQuietOneOnlyShowsThatThePatientWasHeard() throws Exception {
        startEmpty();
        String burden = "OBX|5|NM|737696^^MDC||37|%|||||F";
        ben.roster().enrol(new Enrolment("T-1001", "Testperson", "Alex", "1950-01-02", "", "", "2024-05-06"));
        ben.roster().enrol(new Enrolment("T-2", "", "", "", "X1", "0002", ""));
        ben.roster().setBurdenLimit("T-1001", 40.0);
        assertThat(receive(message(BOTH_IDS, burden)).transmissions()).isOne();
        assertThat(ben.transmissions().toSign()).isEmpty();

        ben.roster().setBurdenLimit("T-1001", null);
        String urgent = message(
                BOTH_IDS,
                "NTE|1||Replace the monitor",
                "OBX|4|CWE|721280^^MDC||754115||||||F",
                burden,
                "OBX|6|CWE|737952^^MDC|1|754882^^MDC||||||F",
                "OBX|7|NM|738000^^MDC|1|14||||||F");
        receive(urgent);
        assertThat(receive(urgent.replace("|1|P|", "|2|P|")).alreadyThere()).isOne();
        Received received = ben.transmissions().toSign().get(0);
        assertThat(received.attention()).extracting(Attention::kind).containsExactly(Attention.Kind.values());
        ben.transmissions().sign(received.id(), "Called the patient");
        assertThat(anna.transmissions().toSign()).isEmpty();
        assertThatThrownBy(() -> anna.transmissions().sign(received.id(), "")).hasMessageContaining("already signed");
        assertThat(exported()).contains("T-1001,2026-12-21T05:55:00Z,0001,RRT,37,0,");

        assertThat(ben.roster().list(Instant.now()))
                .extracting("id", "state", "burdenPercent")
                .containsExactly(
                        tuple("T-1001", Roster.State.LOW_BATTERY, 37.0), tuple("T-2", Roster.State.AWAITED, null));
        ben.roster().discharge("T-1001");
        assertThat(ben.roster().list(Instant.now().plus(Duration.ofDays(36))))
                .extracting("id", "state")
                .containsExactly(tuple("T-2", Roster.State.SILENT), tuple("T-1001", Roster.State.DISCHARGED));

        Path backup = folder.resolve("before.db");
        anna.backups().backUp(backup, Progress.NONE);
        anna.erasing().deletePatient("T-1001", "On request");
        anna.backups().restore(backup, Progress.NONE);
        assertThat(anna.roster().list(Instant.now())).extracting("id").containsExactly("T-2");
        assertThat(anna.transmissions().all()).isEmpty();
    }

    private void receiveShared(String... names) throws Exception {
        for (Roster.Entry patient : anna.roster().list(Instant.now())) {
            anna.erasing().deletePatient(patient.id(), "The next case");
        }
        for (String name : names) {
            assertThat(receive(SharedData.path("files/transmissions/" + name + (name.contains(".") ? "" : ".hl7")))
                            .refused())
                    .as(name)
                    .isEmpty();
        }
    }

    @Test
    void eachSharedTransmissionGivesItsStatedResult() throws Exception {
        startEmpty();
        receiveShared("unlinked-report");
        assertThat(listed().get(0)).extracting("trigger", "durationSeconds").containsExactly(Trigger.PAUSE, 0.0);
        for (String name : List.of("linked-reports", "numbered-attachments")) {
            receiveShared(name);
            assertThat(listed())
                    .extracting(EpisodeSummary::trigger, one -> Math.round(one.durationSeconds()))
                    .containsExactly(tuple(Trigger.PAUSE, 30L), tuple(Trigger.TACHYCARDIA, 20L));
        }
        receiveShared("display-names");
        assertThat(listed()).extracting("trigger").containsExactly(Trigger.PAUSE, Trigger.TACHYCARDIA);
        receiveShared("social-security-number");
        assertThat(exported()).contains("model:X1/serial:0001").doesNotContain("000-00-0000");
        receiveShared("status-only", "status-with-episode");
        assertThat(ben.transmissions().all())
                .hasSize(2)
                .extracting(Received::status)
                .allMatch(status -> status.battery() == Transmission.Battery.RRT
                        && status.afBurdenPercent() == 37
                        && status.counters().get(0).recent() == 14
                        && status.notes().size() == 1);
        receiveShared("first", "again-in-another-zone", "again-with-report");
        assertThat(only().recording())
                .matches(
                        one -> one.hasTrace() && one.facts().moment().exported().equals("2026-12-21T02:41:00Z"));
        receiveShared("first", "again-corrected");
        assertThat(only().recording().facts())
                .matches(one -> one.trigger() == Trigger.TACHYCARDIA
                        && one.moment().exported().equals("2026-12-21T05:09:00Z"));
        receiveShared("first", "again-withdrawn");
        assertThat(only().summary().headline()).startsWith("Withdrawn");
        receiveShared("device-id-only", "first");
        assertThat(listed()).extracting("patientId").containsExactly("T-1001", "T-1001");
        receiveShared("another-patients-report");
        assertThat(only().summary().disputedId()).isEqualTo("T-1001");
        receiveShared("character-set");
        assertThat(sent(only(), Outbox.Format.HL7)).contains("Testowy^Łukasz");
        receiveShared("export.xml");
        assertThat(only().summary()).extracting("patientId", "trigger").containsExactly("T-1001", Trigger.TACHYCARDIA);
        assertThat(receive(SharedData.path("files/transmissions/training.hl7"))
                        .refused()
                        .get(0)
                        .cause())
                .hasMessageContaining("training");
    }
}
