package org.rhythmdesk.report.exchange;

import java.io.EOFException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.Socket;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.report.PaperSize;
import org.rhythmdesk.review.Episode;
import org.rhythmdesk.review.store.Workspace;
import org.rhythmdesk.review.store.decisions.Outbox;
import org.rhythmdesk.task.UserException;

/**
 * Sends due results to the workspace's receiver. A result stays due until its acknowledgement is recorded, so after a
 * crash the receiver may get it again, under the same message ID.
 */
public final class MllpDelivery {
    private static final int PATIENCE_SECONDS = 30;
    private static final Duration RETRY_AFTER_REFUSAL = Duration.ofMinutes(5);

    private final Workspace workspace;
    private final PaperSize paper;
    private final Transport transport;
    private final Map<String, Instant> notBefore = new HashMap<>();

    public MllpDelivery(Workspace workspace, PaperSize paper, Transport transport) {
        this.workspace = workspace;
        this.paper = paper;
        this.transport = transport;
    }

    /** Sends whatever waits. A refused result holds up no other. */
    public Delivery.Outcome run(String address) throws UserException {
        Outbox outbox = workspace.outbox();
        notBefore.values().removeIf(Instant.now()::isAfter);
        int sent = 0;
        for (Outbox.Waiting result : outbox.waiting()) {
            String key = result.fingerprint() + result.version();
            if (result.hold() != null || result.stagedIn() != null || notBefore.containsKey(key)) {
                continue;
            }
            try {
                sent += send(result, address) ? 1 : 0;
            } catch (IOException failure) {
                outbox.refused(result, "No answer from " + address + " (" + failure.getMessage() + ").");
                break;
            } catch (UserException refusal) {
                outbox.refused(result, String.valueOf(refusal.getMessage()));
                notBefore.put(key, Instant.now().plus(RETRY_AFTER_REFUSAL));
            }
        }
        return standing(outbox, sent);
    }

    /** Returns what waits for the receiver, and why. */
    static Delivery.Outcome standing(Outbox outbox, int sent) throws UserException {
        List<Outbox.Waiting> waiting = outbox.waiting();
        return new Delivery.Outcome(
                sent,
                waiting.size(),
                waiting.stream()
                        .map(MllpDelivery::problem)
                        .filter(Objects::nonNull)
                        .toList());
    }

    private static @Nullable String problem(Outbox.Waiting result) {
        Outbox.Hold hold = result.hold();
        if (hold != null) {
            return hold.describe(result.episode());
        }
        if (result.stagedIn() != null) {
            return "The result of " + result.episode()
                    + " was on its way to the former outbox. If the record lacks it, send it with `rhythmdesk outbox --resend`.";
        }
        return result.refusal() == null
                ? null
                : "The result of " + result.episode() + " is not sent. " + result.refusal();
    }

    private boolean send(Outbox.Waiting due, String address) throws IOException, UserException {
        Episode episode = Delivery.stillDue(workspace, due);
        if (episode == null) {
            return false;
        }
        EpisodeResult result = EpisodeResult.of(episode, paper, warning -> {})
                .with(workspace.outbox().addressing());
        Acknowledgement answer = exchange(result.encode(Outbox.Format.HL7), address);
        if (!answer.accepts(result.messageId())) {
            throw new UserException(
                    answer.code().matches("[AC][ER]")
                            ? ("The receiver refused it (" + answer.code() + "). " + answer.text()).strip()
                            : "The receiver's answer does not acknowledge it.");
        }
        workspace.outbox().accepted(due);
        return true;
    }

    private Acknowledgement exchange(byte[] message, String address) throws IOException {
        try (Socket plain = new Socket()) {
            // A socket's own timeout does not cover writing.
            CompletableFuture.delayedExecutor(PATIENCE_SECONDS, TimeUnit.SECONDS)
                    .execute(() -> abandon(plain));
            Mllp link = new Mllp(transport.connect(plain, address));
            link.write(message);
            byte[] answer = link.read();
            if (answer == null) {
                throw new EOFException("it closed the connection");
            }
            return Acknowledgement.read(answer);
        } catch (UserException unusable) {
            throw new IOException(unusable.getMessage(), unusable);
        }
    }

    private static void abandon(Socket socket) {
        try {
            socket.close();
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }
}
