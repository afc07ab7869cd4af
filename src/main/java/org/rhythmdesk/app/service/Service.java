package org.rhythmdesk.app.service;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.app.Desk;
import org.rhythmdesk.io.ReadOptions;
import org.rhythmdesk.io.source.files.PrivateFiles;
import org.rhythmdesk.io.source.files.ProtectedFiles;
import org.rhythmdesk.io.source.files.Scratch;
import org.rhythmdesk.report.exchange.Acknowledgement;
import org.rhythmdesk.report.exchange.MllpDelivery;
import org.rhythmdesk.report.exchange.Transport;
import org.rhythmdesk.review.intake.Importer;
import org.rhythmdesk.review.intake.Inbox;
import org.rhythmdesk.review.store.database.ServiceRuns;
import org.rhythmdesk.task.Faults;
import org.rhythmdesk.task.UserException;
import org.slf4j.LoggerFactory;

/**
 * Watches an inbox, takes messages over MLLP and sends final results, until it is closed. Each job has its own thread,
 * and tries again after a failure, so that none waits for another and all outlast the database's absence.
 */
public final class Service implements AutoCloseable {
    private static final Duration ROUND = Duration.ofSeconds(2);
    private static final Duration TIME_TO_FINISH = Duration.ofSeconds(10);
    private static final Duration REFUSAL_SHOWN_FOR = Duration.ofDays(1);
    private static final int LONGEST_NAME = 40;

    private final Desk desk;
    private final ReadOptions options;
    private final Consumer<String> log;
    private final CountDownLatch stopping = new CountDownLatch(1);
    private final List<Thread> jobs = new ArrayList<>();
    private final Object storing = new Object();
    private @Nullable MllpListener listener;
    private volatile boolean inboxFails;
    private volatile Instant refusedAt = Instant.EPOCH;

    /**
     * What a service is to do, beside sending.
     *
     * @param mllp the host and port to listen on
     */
    public record Plan(@Nullable Path inbox, @Nullable String mllp, Transport transport, ReadOptions options) {}

    private interface Job {
        /** Returns what is amiss. */
        List<String> round() throws UserException;
    }

    private Service(Desk desk, ReadOptions options, Consumer<String> log) {
        this.desk = desk;
        this.options = options;
        this.log = log;
    }

    /** Returns once the service listens. The log hears each refusal, and each problem when it begins. */
    public static Service start(Desk desk, Plan plan, Consumer<String> log) throws UserException {
        desk.analyzer();
        Service service = new Service(desk, plan.options, log);
        Inbox inbox = plan.inbox == null ? null : service.inbox(plan.inbox);
        if (plan.mllp != null) {
            service.listener = new MllpListener(plan.transport.listen(plan.mllp), service::answer);
            service.listener.start();
        }
        if (inbox != null) {
            service.repeat("inbox", ROUND, () -> service.collect(inbox));
        }
        MllpDelivery sender = new MllpDelivery(desk.workspace(), desk.paper(), plan.transport);
        service.repeat("outbox", ROUND, () -> {
            String receiver = desk.workspace().outbox().receiver().orElse(null);
            return (receiver == null ? desk.deliver() : sender.run(receiver)).problems();
        });
        service.repeat("sign-of-life", ServiceRuns.INTERVAL, () -> {
            ProtectedFiles.forgetInputs();
            desk.workspace()
                    .serviceRuns()
                    .record(
                            true,
                            service.inboxFails
                                    || service.refusedAt.plus(REFUSAL_SHOWN_FOR).isAfter(Instant.now()));
            return List.of();
        });
        return service;
    }

    /** Returns the port that it listens on, if any. */
    public OptionalInt port() {
        return listener == null ? OptionalInt.empty() : OptionalInt.of(listener.port());
    }

    private Inbox inbox(Path folder) throws UserException {
        Path whole = folder.toAbsolutePath().normalize();
        if (desk.workspace()
                .outbox()
                .target()
                .filter(target -> target.folder().startsWith(whole))
                .isPresent()) {
            throw new UserException(folder, "it holds the outbox, so each result would be imported");
        }
        Inbox inbox = new Inbox(folder, desk.workspace(), desk.importer(), options, Instant::now);
        inbox.look();
        return inbox;
    }

    private List<String> collect(Inbox inbox) throws UserException {
        try {
            if (inbox.look()) {
                inbox.importArrivals(
                        outcome -> {
                            if (outcome instanceof Importer.Refused refused) {
                                refuse(String.valueOf(refused.cause().getMessage()));
                            }
                        },
                        (fraction, doing) -> {
                            if (stopping.getCount() == 0) {
                                throw new CancellationException();
                            }
                        });
            }
        } catch (UserException failure) {
            inboxFails = true;
            throw failure;
        }
        inboxFails = false;
        return List.of();
    }

    private byte[] answer(byte[] message) {
        String id = Acknowledgement.idOf(message);
        try {
            List<String> refusals =
                    id.isEmpty() ? List.of("it is no HL7 message with an ID in MSH-10") : store(message, id);
            refusals.forEach(why -> refuse("Message " + fileName(id) + ": " + why));
            return Acknowledgement.to(message, refusals.isEmpty() ? "AA" : "AE", String.join("; ", refusals));
        } catch (UserException | IOException failure) {
            log.accept("Message " + fileName(id) + " could not be stored: " + failure.getMessage());
            return Acknowledgement.to(message, "AR", "It cannot be stored now. Send it again later.");
        }
    }

    /** Returns why the message, or a part of it, was refused. */
    private List<String> store(byte[] message, String id) throws IOException, UserException {
        try (Scratch folder = Scratch.temporary()) {
            PrivateFiles.createFolder(folder.path());
            Path file = Files.write(folder.path().resolve(fileName(id) + ".hl7"), message);
            // One at a time, so that a correction finds the episode that came just before it.
            synchronized (storing) {
                return desk.importer().receive(file, options).stream()
                        .filter(Importer.Refused.class::isInstance)
                        .map(refused -> String.valueOf(
                                        ((Importer.Refused) refused).cause().getMessage())
                                .replace(file.toString(), "")
                                .replaceFirst("^[:,] ", ""))
                        .toList();
            }
        }
    }

    private static String fileName(String id) {
        return "mllp-" + id.substring(0, Math.min(id.length(), LONGEST_NAME)).replaceAll("\\W", "-");
    }

    private void refuse(String why) {
        refusedAt = Instant.now();
        log.accept(why);
    }

    private void repeat(String name, Duration pause, Job job) {
        Thread thread = new Thread(
                () -> {
                    List<String> known = List.of();
                    try {
                        do {
                            List<String> problems = attempt(job);
                            List<String> news = new ArrayList<>(problems);
                            news.removeAll(known);
                            news.forEach(log);
                            known = problems;
                        } while (!stopping.await(pause.toMillis(), TimeUnit.MILLISECONDS));
                    } catch (InterruptedException interrupted) {
                        Thread.currentThread().interrupt();
                    }
                },
                name);
        thread.setDaemon(true);
        thread.start();
        jobs.add(thread);
    }

    private static List<String> attempt(Job job) {
        try {
            return job.round();
        } catch (CancellationException stopped) {
            return List.of();
        } catch (UserException failure) {
            return List.of(String.valueOf(failure.getMessage()));
        } catch (RuntimeException | OutOfMemoryError fault) {
            LoggerFactory.getLogger(Service.class)
                    .error("A round of the service failed", Faults.withoutMessages(fault));
            return List.of(Faults.describe(fault));
        }
    }

    /** Gives each job a little time to finish. What is cut off is not lost, but done again after the next start. */
    @Override
    public void close() {
        stopping.countDown();
        if (listener != null) {
            listener.close();
        }
        try {
            for (Thread job : jobs) {
                job.join(TIME_TO_FINISH.toMillis());
            }
            synchronized (storing) {
                desk.workspace().serviceRuns().record(false, false);
            }
        } catch (UserException failure) {
            log.accept(String.valueOf(failure.getMessage()));
        } catch (InterruptedException interrupted) {
            Thread.currentThread().interrupt();
        }
    }
}
