package org.rhythmdesk.cli.administrator;

import java.nio.file.Path;
import java.util.Objects;
import java.util.concurrent.Semaphore;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.app.Desk;
import org.rhythmdesk.app.service.Service;
import org.rhythmdesk.cli.common.ReadingOptions;
import org.rhythmdesk.cli.common.Subcommand;
import org.rhythmdesk.cli.common.WorkspaceOptions;
import org.rhythmdesk.report.exchange.Transport;
import org.rhythmdesk.task.UserException;
import picocli.CommandLine;

@CommandLine.Command(
        name = "serve",
        description = "Imports what arrives and sends what is final, without a window, until it is stopped.")
public final class ServeCommand extends Subcommand {
    @CommandLine.Option(names = "--inbox", paramLabel = "DIR", description = "The folder to watch.")
    @Nullable
    Path inbox;

    @CommandLine.Option(
            names = "--mllp",
            paramLabel = "HOST:PORT",
            description = "Takes HL7 messages there. Without it, nothing listens.")
    @Nullable
    String mllp;

    @CommandLine.Option(
            names = "--tls",
            paramLabel = "STORE.p12",
            description =
                    "This end's key and the certificates that it trusts, for MLLP in and out. Its password is in RHYTHMDESK_TLS_PASSWORD.")
    @Nullable
    Path tls;

    @CommandLine.Option(
            names = "--unencrypted",
            description = "Allows MLLP beyond loopback with neither encryption nor a check of who connects.")
    boolean unencrypted;

    @CommandLine.Option(
            names = "--retire",
            description = "Serves nothing, but ends the windows' warning that the service has stopped.")
    boolean retire;

    @CommandLine.Mixin
    WorkspaceOptions workspace = new WorkspaceOptions();

    @CommandLine.Mixin
    ReadingOptions reading = new ReadingOptions();

    @Override
    public Integer call() throws UserException {
        if (tls != null && unencrypted) {
            throw wrongUsage("Choose --tls or --unencrypted");
        }
        Transport transport = tls != null
                ? Transport.tls(
                        tls,
                        Objects.toString(System.getenv("RHYTHMDESK_TLS_PASSWORD"), "")
                                .toCharArray())
                : unencrypted ? Transport.UNENCRYPTED : Transport.LOOPBACK;
        Semaphore asked = new Semaphore(0);
        Semaphore closed = new Semaphore(0);
        try (Desk desk = WorkspaceOptions.open(this, workspace.request(this))) {
            if (retire) {
                desk.workspace().serviceRuns().forget();
                return 0;
            }
            try (Service service = Service.start(
                    desk, new Service.Plan(inbox, mllp, transport, reading.toReadOptions()), err()::println)) {
                Runtime.getRuntime().addShutdownHook(new Thread(() -> {
                    asked.release();
                    closed.acquireUninterruptibly();
                }));
                service.port().ifPresent(port -> err().println("Listening on port " + port));
                print("Ready");
                asked.acquireUninterruptibly();
            }
        } finally {
            closed.release();
        }
        return 0;
    }
}
