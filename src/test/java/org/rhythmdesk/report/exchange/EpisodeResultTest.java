package org.rhythmdesk.report.exchange;

import static org.assertj.core.api.Assertions.assertThat;

import ca.uhn.hl7v2.util.Terser;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.rhythmdesk.analysis.Cause;
import org.rhythmdesk.analysis.Opinion;
import org.rhythmdesk.analysis.RhythmEvent;
import org.rhythmdesk.cli.Run;
import org.rhythmdesk.recording.EpisodeFacts;
import org.rhythmdesk.recording.Label;
import org.rhythmdesk.recording.Recording;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.recording.Trigger;
import org.rhythmdesk.report.PaperSize;
import org.rhythmdesk.review.EpisodeSummary;
import org.rhythmdesk.review.Made;
import org.rhythmdesk.review.Verdict;
import org.rhythmdesk.review.store.Workspace;
import org.rhythmdesk.review.store.decisions.Addressing;
import org.rhythmdesk.review.store.decisions.Outbox;
import org.rhythmdesk.task.UserException;

class EpisodeResultTest {
    private static final String NOTE = "a|b^c~d&e \\.br\\ \\H\\ <b>\"Ünï\"</b>\r\nOBX|9|ST|forged\u000b\u001c\u0007end";

    @TempDir
    Path folder;

    private Workspace workspace;
    private long id;

    @BeforeEach
    void open() throws Exception {
        workspace = Workspace.open(folder.resolve("workspace"), "O'Neil & Sons|RN");
        Recording recording = Made.recording("night^1")
                .withFacts(new EpisodeFacts(
                        "p|7",
                        "Müller^Lang, Zoë",
                        LocalDate.of(1950, 2, 3),
                        LocalDateTime.of(2026, 3, 1, 2, 0),
                        Trigger.PAUSE,
                        null,
                        null));
        id = workspace
                .episodes()
                .add(
                        recording,
                        Made.analysis(
                                recording,
                                Opinion.LIKELY_TRUE,
                                List.of(new RhythmEvent(RhythmEvent.Type.PAUSE, new Span(2, 6.6), 0)),
                                Label.PAUSE,
                                Label.NORMAL))
                .id();
        workspace.decisions().setNote(id, "", NOTE);
    }

    @AfterEach
    void close() {
        workspace.close();
    }

    private Path report(String episode, String name) {
        Path file = folder.resolve(name);
        Run run = Run.of("report", episode, file, "--workspace", folder.resolve("workspace"));
        assertThat(run.status()).as(run.err()).isZero();
        return file;
    }

    private Terser message() throws Exception {
        return Received.hl7(report("night^1", "out.hl7"));
    }

    private EpisodeSummary summary() throws UserException {
        return workspace.episodes().load(id).summary();
    }

    @Test
    void aMessageCarriesTheResultAndUsersTextUnchanged() throws Exception {
        Made.signOff(workspace, id, Verdict.TRUE);
        Terser message = message();
        assertThat(List.of(
                        message.get("/.PID-3"),
                        message.get("/.PID-5-1"),
                        message.get("/.PID-5-2"),
                        message.get("/.PID-7"),
                        message.get("/.OBR-7"),
                        message.get("/.OBR-32-1-2")))
                .containsExactly("p|7", "Müller^Lang", "Zoë", "19500203", "20260301020000", "O'Neil & Sons|RN");
        Map<String, String> values = Received.observations(message);
        assertThat(values)
                .containsEntry("episode", "night^1")
                .containsEntry("verdict", "true")
                .containsEntry("finding", "pause")
                .containsEntry("conclusion", "Pause alert: true. Pause 4.6 s.")
                .containsEntry("note", "a|b^c~d&e \\.br\\ \\H\\ <b>\"Ünï\"</b>\nOBX|9|ST|forged\nend");
        assertThat(Received.pdfText(values.get("11524-6"))).contains("Verdict: True");
    }

    @Test
    void aResultIsPreliminaryUntilSignedAndCorrectedAfterAReopening() throws Exception {
        List<Terser> messages = new ArrayList<>(List.of(message()));
        Made.signOff(workspace, id, Verdict.TRUE);
        messages.add(message());
        workspace.decisions().reopen(summary(), "undersensing");
        messages.add(message());
        workspace.decisions().setCause(summary(), Cause.UNDERSENSING);
        Made.signOff(workspace, id, Verdict.FALSE);
        messages.add(message());
        assertThat(messages).extracting(message -> message.get("/.OBR-25")).containsExactly("P", "F", "P", "C");
        assertThat(messages)
                .extracting(message -> message.get("/.OBR-3"))
                .containsOnly(messages.get(0).get("/.OBR-3"));
        assertThat(messages)
                .extracting(message -> message.get("/.MSH-10"))
                .doesNotHaveDuplicates()
                .allMatch(id -> id.length() <= 20);
        Map<String, String> corrected = Received.observations(messages.get(3));
        assertThat(corrected).containsEntry("cause", "undersensing").doesNotContainKey("finding");
        assertThat(Received.pdfText(corrected.get("11524-6"))).contains("CORRECTED");
    }

    @Test
    void bundlesPassTheValidator() throws Exception {
        Recording nameless = Made.recording("nameless").withFacts(EpisodeFacts.NONE);
        Made.add(workspace, nameless);
        assertThat(Received.hl7(report("nameless", "nameless.HL7")).get("/.OBR-25"))
                .isEqualTo("P");
        String preliminary = Files.readString(report("nameless", "nameless.json"));
        assertThat(preliminary).contains("\"status\": \"preliminary\"");
        assertThat(Received.fhirErrors(preliminary)).isEmpty();

        Made.signOff(workspace, id, Verdict.TRUE);
        workspace.switchReviewer("Dr Carla");
        workspace.decisions().countersign(summary());
        String json = Files.readString(report("night^1", "out.json"));
        assertThat(Received.fhirErrors(json)).isEmpty();
        assertThat(Received.fhirErrors(json.replace("\"corrected\"", "\"mended\"")))
                .as("the validator's own check")
                .isNotEmpty();
        JsonObject report = JsonParser.parseString(json)
                .getAsJsonObject()
                .getAsJsonArray("entry")
                .get(0)
                .getAsJsonObject()
                .getAsJsonObject("resource");
        assertThat(report.get("conclusion").getAsString()).isEqualTo("Pause alert: true. Pause 4.6 s.");
        assertThat(json).contains("Dr Carla", "O'Neil & Sons|RN", "Müller^Lang, Zoë");
        assertThat(Received.pdfText(report.getAsJsonArray("presentedForm")
                        .get(0)
                        .getAsJsonObject()
                        .get("data")
                        .getAsString()))
                .contains("countersigned by Dr Carla");

        EpisodeResult result = EpisodeResult.of(workspace.results().load(id), PaperSize.A4, warning -> {})
                .with(new Addressing(Map.of(Addressing.Field.PATIENT_SYSTEM, "urn:oid:1.2.3.4.5")));
        String transaction = new String(result.encode(Outbox.Format.TRANSACTION), StandardCharsets.UTF_8);
        assertThat(Received.fhirErrors(transaction)).isEmpty();
        assertThat(JsonParser.parseString(transaction).getAsJsonObject().getAsJsonArray("entry"))
                .extracting(entry -> entry.getAsJsonObject().get("request").toString())
                .satisfiesExactly(
                        request -> assertThat(request)
                                .contains(
                                        "PUT",
                                        "DiagnosticReport?identifier=urn%3Arhythmdesk%3Aresult%7C" + result.resultId()),
                        request -> assertThat(request).contains("ifNoneExist", "identifier=urn%3Aoid%3A1.2.3.4.5%7C"));
    }
}
