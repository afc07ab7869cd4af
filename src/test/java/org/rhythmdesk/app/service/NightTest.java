package org.rhythmdesk.app.service;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.rhythmdesk.cli.Main;
import org.rhythmdesk.report.exchange.Received;
import org.rhythmdesk.review.EpisodeSummary;
import org.rhythmdesk.review.Made;
import org.rhythmdesk.review.Verdict;
import org.rhythmdesk.review.store.TestServer;
import org.rhythmdesk.review.store.Workspace;
import org.rhythmdesk.review.store.database.Location;
import org.rhythmdesk.review.store.episodes.WorklistFilter;

/** A night on PostgreSQL, in which the service and the record system are killed again and again. */
class NightTest {
    private static final int EPISODES = 12;
    private static final WorklistFilter ALL =
            new WorklistFilter(WorklistFilter.Status.ALL, null, "", WorklistFilter.Order.ARRIVAL, 99);

    @TempDir
    Path folder;

    private final List<Process> started = new ArrayList<>();

    private Process start(Class<?> program, String... arguments) throws IOException {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC",
                "-Drhythmdesk.home=" + folder,
                "-Djava.io.tmpdir=" + folder,
                "-cp",
                System.getProperty("java.class.path"),
                program.getName()));
        command.addAll(List.of(arguments));
        ProcessBuilder builder = new ProcessBuilder(command)
                .redirectErrorStream(true)
                .redirectOutput(
                        ProcessBuilder.Redirect.appendTo(folder.resolve("log").toFile()));
        started.add(builder.start());
        return started.get(started.size() - 1);
    }

    private static int freePort() throws IOException {
        try (ServerSocket probe = new ServerSocket(0, 0, InetAddress.getLoopbackAddress())) {
            return probe.getLocalPort();
        }
    }

    private static boolean isAccepted(int port, int number) {
        try {
            return RecordSystem.send(new Socket(InetAddress.getLoopbackAddress(), port), RecordSystem.message(number))
                    .accepts("m" + number);
        } catch (IOException serviceIsDown) {
            return false;
        }
    }

    private static Workspace open(TestServer server, String user) throws Exception {
        return Workspace.open(Location.parse(server.url(user)), "", Path.of("unused"));
    }

    @Test
    void everyEpisodeIsStoredOnceAndEveryResultAcceptedUnderOneId() throws Exception {
        TestServer server = new TestServer().withRoles();
        Path inbox = Files.createDirectory(folder.resolve("inbox"));
        Path record = Files.createDirectory(folder.resolve("record"));
        int port = freePort();
        String receiverAddress = "127.0.0.1:" + freePort();
        Callable<Process> serve = () -> start(
                Main.class,
                "serve",
                "--workspace",
                server.url("dmitri"),
                "--inbox",
                inbox.toString(),
                "--mllp",
                "127.0.0.1:" + port);
        Callable<Process> receive = () -> start(RecordSystem.class, receiverAddress, record.toString());
        Random random = new Random(1);
        try {
            Process service = serve.call();
            Process receiver = receive.call();
            for (int i = 0; i < EPISODES; i++) {
                int number = i;
                if (i % 3 != 0) {
                    Files.writeString(inbox.resolve(i + ".hl7"), RecordSystem.message(i));
                }
                if (i == 5) {
                    Process doomed = service;
                    CompletableFuture<Void> kill = CompletableFuture.runAsync(
                            doomed::destroyForcibly,
                            CompletableFuture.delayedExecutor(random.nextInt(40), TimeUnit.MILLISECONDS));
                    isAccepted(port, number);
                    kill.join();
                    doomed.waitFor();
                    service = serve.call();
                } else if (i == 8) {
                    server.dropConnections();
                }
                if (i % 3 != 1) {
                    ServiceTest.await("message " + i, () -> isAccepted(port, number));
                }
            }
            try (Workspace ben = open(server, "ben");
                    Workspace carla = open(server, "carla")) {
                ServiceTest.await(
                        "the inbox", () -> ben.inboxLedger().signatures().size() == EPISODES * 2 / 3);
                ben.outbox().setReceiver(receiverAddress);
                for (EpisodeSummary episode : ben.worklist().query(ALL).episodes()) {
                    Made.signOff(ben, episode.id(), Verdict.TRUE);
                    carla.decisions()
                            .countersign(carla.episodes().load(episode.id()).summary());
                }
                for (int filed : new int[] {2, 5, 8}) {
                    ServiceTest.await("results", () -> Received.files(record).size() >= filed);
                    Thread.sleep(random.nextInt(100));
                    (filed == 5 ? service : receiver).destroyForcibly().waitFor();
                    service = service.isAlive() ? service : serve.call();
                    receiver = receiver.isAlive() ? receiver : receive.call();
                }
                ServiceTest.await(
                        "the last result", () -> ben.outbox().waiting().isEmpty());
                assertThat(ben.worklist().query(ALL).episodes()).hasSize(EPISODES);
                assertThat(ben.transmissions().all()).hasSize(EPISODES);
                List<String> patients = new ArrayList<>();
                for (Path file : Received.files(record)) {
                    patients.add(Received.hl7(file).get("/.PID-3"));
                }
                assertThat(patients)
                        .containsExactlyInAnyOrderElementsOf(IntStream.range(0, EPISODES)
                                .mapToObj(i -> "T-" + i)
                                .toList());

                ServiceTest.await("the last start", () -> isAccepted(port, 0));
                service.destroy();
                service.waitFor();
                assertThat(ben.serviceRuns().last().orElseThrow().running()).isFalse();
                assertThat(Files.readString(folder.resolve("log")))
                        .contains("Ready")
                        .doesNotContain("Testperson");
            }
        } finally {
            started.forEach(Process::destroyForcibly);
        }
    }
}
