package org.rhythmdesk.app.service;

import java.io.IOException;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import org.rhythmdesk.report.exchange.Acknowledgement;
import org.rhythmdesk.report.exchange.Mllp;
import org.rhythmdesk.report.exchange.Transport;

/** A receiver in a process of its own, which a test can kill. It files each message under its ID. */
final class RecordSystem {
    private RecordSystem() {}

    public static void main(String[] arguments) throws Exception {
        new MllpListener(Transport.LOOPBACK.listen(arguments[0]), message -> {
                    try {
                        Path part = Files.write(
                                Files.createTempFile(Path.of(arguments[1]).getParent(), "", ".part"), message);
                        Files.move(
                                part,
                                Path.of(arguments[1], Acknowledgement.idOf(message) + ".hl7"),
                                StandardCopyOption.ATOMIC_MOVE);
                        return Acknowledgement.to(message, "AA", "");
                    } catch (IOException failure) {
                        return Acknowledgement.to(message, "AR", failure.toString());
                    }
                })
                .start();
        // It ends with the test, which holds the other end of this pipe.
        System.in.readAllBytes();
    }

    static Acknowledgement send(Socket socket, String message) throws IOException {
        try (socket) {
            socket.setSoTimeout(120_000);
            Mllp link = new Mllp(socket);
            link.write(message.getBytes(StandardCharsets.UTF_8));
            byte[] answer = link.read();
            if (answer == null) {
                throw new IOException("No answer");
            }
            return Acknowledgement.read(answer);
        }
    }

    /** A transmission with one pause. */
    static String message(int number) {
        return """
                MSH|^~\\&|PORTAL|MAKER|||20261221060000+0000||ORU^R01|m#|P|2.6
                PID|1||T-#^^^TESTCLINIC^MR||Testperson^Alex||19500102|F
                OBR|1||#||||20261221055500+0000
                OBX|1|ST|739536^^MDC|1|#||||||F
                OBX|2|DTM|739552^^MDC|1|20261221024100+0000||||||F
                OBX|3|CWE|739600^^MDC|1|^Pause||||||F
                """.replace("#", "" + number).replace('\n', '\r');
    }
}
