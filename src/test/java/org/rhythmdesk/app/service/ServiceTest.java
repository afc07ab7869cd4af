package org.rhythmdesk.app.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import ca.uhn.hl7v2.util.Terser;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.CopyOnWriteArrayList;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLSocketFactory;
import javax.net.ssl.TrustManagerFactory;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.rhythmdesk.app.AppFolders;
import org.rhythmdesk.app.Desk;
import org.rhythmdesk.app.UserSettings;
import org.rhythmdesk.io.ReadOptions;
import org.rhythmdesk.report.PaperSize;
import org.rhythmdesk.report.exchange.Acknowledgement;
import org.rhythmdesk.report.exchange.Mllp;
import org.rhythmdesk.report.exchange.MllpDelivery;
import org.rhythmdesk.report.exchange.Received;
import org.rhythmdesk.report.exchange.Transport;
import org.rhythmdesk.review.EpisodeSummary;
import org.rhythmdesk.review.Made;
import org.rhythmdesk.review.Verdict;
import org.rhythmdesk.review.store.Workspace;
import org.rhythmdesk.review.store.decisions.Addressing;
import org.rhythmdesk.review.store.episodes.WorklistFilter;
import org.rhythmdesk.task.UserException;

class ServiceTest {
    @TempDir
    Path folder;

    private Desk desk;
    private Workspace workspace;
    private final List<String> log = new CopyOnWriteArrayList<>();

    @BeforeEach
    void open() throws UserException {
        AppFolders home = new AppFolders(folder.resolve("home"));
        desk = Desk.open(Desk.Request.of(home), new UserSettings(home.settings()));
        workspace = desk.workspace();
    }

    @AfterEach
    void close() {
        desk.close();
    }

    static void await(String what, Callable<Boolean> condition) throws Exception {
        Instant limit = Instant.now().plus(Duration.ofMinutes(4));
        while (!condition.call()) {
            assertThat(Instant.now()).as(what).isBefore(limit);
            Thread.sleep(100);
        }
    }

    private Service start(Transport transport) throws UserException {
        return Service.start(desk, new Service.Plan(null, "127.0.0.1:0", transport, ReadOptions.DEFAULT), log::add);
    }

    private static Acknowledgement send(Service service, String message) throws IOException {
        return RecordSystem.send(
                new Socket(InetAddress.getLoopbackAddress(), service.port().orElseThrow()), message);
    }

    private void signOne() throws Exception {
        desk.importer()
                .receive(Files.writeString(folder.resolve("night.hl7"), RecordSystem.message(1)), ReadOptions.DEFAULT);
        Made.signOff(workspace, workspace.episodes().idOf("night"), Verdict.TRUE);
    }

    @Test
    void aMessageIsAcknowledgedOnceStoredAndABadOneIsToldWhy() throws Exception {
        assertThat(workspace.serviceRuns().last()).isEmpty();
        try (Service service = start(Transport.LOOPBACK)) {
            for (int sending = 0; sending < 2; sending++) {
                assertThat(send(service, RecordSystem.message(1)).accepts("m1")).isTrue();
                assertThat(workspace.worklist().query(WorklistFilter.TO_REVIEW).episodes())
                        .extracting(EpisodeSummary::patientId)
                        .containsExactly("T-1");
            }
            Acknowledgement training = send(service, RecordSystem.message(2).replace("|P|", "|T|"));
            assertThat(training).extracting("code", "messageId").containsExactly("AE", "m2");
            assertThat(training.text()).contains("training").doesNotContain(".hl7");
            assertThat(send(service, "time,ecg").text()).contains("no HL7 message");
            assertThat(send(service, RecordSystem.message(3) + "NTE|1||" + "x".repeat(Mllp.LARGEST_MEGABYTES << 20))
                            .text())
                    .contains("larger than");
            assertThat(workspace.worklist().query(WorklistFilter.TO_REVIEW).open())
                    .isOne();
            await(
                    "the warning",
                    () -> workspace
                            .serviceRuns()
                            .last()
                            .filter(run -> run.running() && run.troubled())
                            .isPresent());
            assertThat(log).hasSize(2);
        }
        assertThat(workspace.serviceRuns().last().orElseThrow().running()).isFalse();
    }

    @Test
    void aResultIsDeliveredOnlyByItsOwnAcknowledgementAndARefusalShows() throws Exception {
        List<String> answers = new CopyOnWriteArrayList<>(List.of("AE", "another's", "AA"));
        List<String> received = new CopyOnWriteArrayList<>();
        try (MllpListener receiver = new MllpListener(Transport.LOOPBACK.listen("127.0.0.1:0"), message -> {
            received.add(new String(message, StandardCharsets.UTF_8));
            String code = answers.remove(0);
            return code.length() > 2
                    ? Acknowledgement.to(RecordSystem.message(9).getBytes(StandardCharsets.UTF_8), "AA", "")
                    : Acknowledgement.to(message, code, code.equals("AE") ? "Unknown provider" : "");
        })) {
            receiver.start();
            String address = "127.0.0.1:" + receiver.port();
            workspace.outbox().setReceiver(address);
            workspace
                    .outbox()
                    .address(new Addressing(Map.of(
                            Addressing.Field.PROVIDER,
                            "12^Doe^Jane",
                            Addressing.Field.RECEIVING_FACILITY,
                            "A|B",
                            Addressing.Field.LOCATION,
                            "Devices")));
            signOne();
            for (String shown : List.of("refused it (AE). Unknown provider", "does not acknowledge it")) {
                MllpDelivery sender = new MllpDelivery(workspace, PaperSize.A4, Transport.LOOPBACK);
                sender.run(address);
                sender.run(address);
                assertThat(desk.deliver().problems()).singleElement().asString().contains(shown);
            }
            assertThat(new MllpDelivery(workspace, PaperSize.A4, Transport.LOOPBACK)
                            .run(address)
                            .sent())
                    .isOne();
        }
        assertThat(desk.deliver().waiting()).isZero();
        assertThat(received.stream()
                        .map(message -> Acknowledgement.idOf(message.getBytes(StandardCharsets.UTF_8)))
                        .distinct())
                .hasSize(1);
        Terser message = Received.hl7(Files.writeString(folder.resolve("result.hl7"), received.get(2)));
        for (Map.Entry<String, String> field : Map.of(
                        "/.MSH-6",
                        "A|B",
                        "/.PV1-3",
                        "Devices",
                        "/.PV1-7-2",
                        "Doe",
                        "/.ORC-10",
                        "12",
                        "/.PID-3-4",
                        "TESTCLINIC",
                        "/.PID-5-2",
                        "Alex")
                .entrySet()) {
            assertThat(message.get(field.getKey())).as(field.getKey()).isEqualTo(field.getValue());
        }
    }

    @Test
    void withTlsOnlyAnEndWithATrustedCertificateIsHeard() throws Exception {
        Path store = keyStore("clinic");
        Transport clinic = Transport.tls(store, "secret".toCharArray());
        Transport stranger = Transport.tls(keyStore("stranger"), "secret".toCharArray());
        assertThatThrownBy(() -> Transport.tls(store, new char[] {'x'})).hasMessageContaining("password");
        try (MllpListener receiver =
                new MllpListener(clinic.listen("127.0.0.1:0"), message -> Acknowledgement.to(message, "AA", ""))) {
            receiver.start();
            String address = "127.0.0.1:" + receiver.port();
            workspace.outbox().setReceiver(address);
            signOne();
            for (Transport unfit : List.of(Transport.LOOPBACK, stranger)) {
                assertThat(new MllpDelivery(workspace, PaperSize.A4, unfit)
                                .run(address)
                                .problems())
                        .singleElement()
                        .asString()
                        .contains("No answer");
            }
            assertThatThrownBy(() -> RecordSystem.send(
                            trustingWithoutKey(store).createSocket("127.0.0.1", receiver.port()),
                            RecordSystem.message(1)))
                    .isInstanceOf(IOException.class);
            assertThat(new MllpDelivery(workspace, PaperSize.A4, clinic)
                            .run(address)
                            .sent())
                    .isOne();
        }
    }

    private static SSLSocketFactory trustingWithoutKey(Path store) throws Exception {
        TrustManagerFactory trust = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
        trust.init(KeyStore.getInstance(store.toFile(), "secret".toCharArray()));
        SSLContext context = SSLContext.getInstance("TLS");
        context.init(null, trust.getTrustManagers(), null);
        return context.getSocketFactory();
    }

    /** A self-signed key, which trusts only itself. */
    private Path keyStore(String name) throws Exception {
        Path store = folder.resolve(name + ".p12");
        assertThat(new ProcessBuilder(
                                Path.of(System.getProperty("java.home"), "bin", "keytool")
                                        .toString(),
                                "-genkeypair",
                                "-keyalg",
                                "EC",
                                "-dname",
                                "CN=" + name,
                                "-ext",
                                "san=ip:127.0.0.1",
                                "-storepass",
                                "secret",
                                "-keystore",
                                store.toString())
                        .start()
                        .waitFor())
                .isZero();
        return store;
    }
}
