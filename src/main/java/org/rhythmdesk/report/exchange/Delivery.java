package org.rhythmdesk.report.exchange;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.time.Instant;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.io.source.FileNames;
import org.rhythmdesk.io.source.files.WholeFile;
import org.rhythmdesk.report.PaperSize;
import org.rhythmdesk.review.Episode;
import org.rhythmdesk.review.EpisodeSummary;
import org.rhythmdesk.review.store.Workspace;
import org.rhythmdesk.review.store.decisions.Outbox;
import org.rhythmdesk.task.UserException;
import org.slf4j.LoggerFactory;

/**
 * Puts each due result into the outbox exactly once, whenever a program is killed, however many deliver at once, and
 * even if the receiver takes files away as they appear.
 *
 * <p>The message is first written into a hidden folder of its own inside the outbox, which the workspace then records.
 * One atomic rename makes it appear. After a crash, that folder says what happened: if it still holds the message, the
 * rename is yet to come, and if it is empty, the rename is done. It is removed only after the workspace knows that.
 */
public final class Delivery {
    private static final String HIDDEN_PREFIX = ".rhythmdesk-outbox-";
    private static final String UNFINISHED = ".partial";

    /** A hidden folder that the workspace has not recorded after this long was left by a crash. */
    private static final Duration ABANDONED_AFTER = Duration.ofHours(1);

    private final Workspace workspace;
    private final PaperSize paper;
    private final Consumer<Step> afterStep;

    /** The steps between which a crash can come. */
    enum Step {
        WRITTEN,
        STAGED,
        RENAMED,
        CONFIRMED
    }

    /**
     * What one round did.
     *
     * @param problems why each result that still waits could not be sent, and what a sent report could not print
     */
    public record Outcome(int sent, int waiting, List<String> problems) {}

    public Delivery(Workspace workspace, PaperSize paper) {
        this(workspace, paper, step -> {});
    }

    Delivery(Workspace workspace, PaperSize paper, Consumer<Step> afterStep) {
        this.workspace = workspace;
        this.paper = paper;
        this.afterStep = afterStep;
    }

    /** Sends whatever waits. A result that cannot be sent stays queued, and holds up only its own later versions. */
    public Outcome run() throws UserException {
        Outbox outbox = workspace.outbox();
        if (outbox.receiver().isPresent()) {
            return MllpDelivery.standing(outbox, 0);
        }
        Outbox.Target target = outbox.target().orElse(null);
        List<Outbox.Waiting> waiting = target == null ? List.of() : outbox.waiting();
        if (target == null || waiting.isEmpty()) {
            return new Outcome(0, 0, List.of());
        }
        // The folder is never created here: on a share that is not mounted, that would hide results on the local disk.
        if (!Files.isDirectory(target.folder())) {
            return new Outcome(
                    0,
                    waiting.size(),
                    List.of(
                            target.folder()
                                    + ": the outbox is missing or cannot be reached. Signed results wait, and are sent when it is back."));
        }
        Set<String> problems = new LinkedHashSet<>();
        Set<String> blocked = new HashSet<>();
        int sent = 0;
        for (Outbox.Waiting result : waiting) {
            try {
                sent += !blocked.contains(result.fingerprint()) && send(result, target, problems::add) ? 1 : 0;
            } catch (IOException failure) {
                blocked.add(result.fingerprint());
                problems.add(new UserException(target.folder(), failure).getMessage()
                        + ". Signed results wait, and are sent when the outbox can be written to.");
            } catch (UserException failure) {
                blocked.add(result.fingerprint());
                problems.add(String.valueOf(failure.getMessage()));
            }
        }
        removeAbandoned(target.folder());
        return new Outcome(sent, outbox.waiting().size(), List.copyOf(problems));
    }

    private boolean send(Outbox.Waiting result, Outbox.Target target, Consumer<String> warnings)
            throws IOException, UserException {
        Outbox.Hold hold = result.hold();
        if (hold != null) {
            throw new UserException(hold.describe(result.episode()));
        }
        String stagedIn = result.stagedIn() != null ? result.stagedIn() : stage(result, target, warnings);
        if (stagedIn == null) {
            return false;
        }
        if (!stagedIn.matches(Pattern.quote(HIDDEN_PREFIX) + "[0-9a-f-]+")) {
            throw new UserException("The workspace's record of sending " + result.episode()
                    + " is damaged. Send it with `rhythmdesk outbox --resend`.");
        }
        Path hidden = target.folder().resolve(stagedIn);
        boolean renamed = false;
        try {
            for (Path message : entries(hidden)) {
                Files.move(
                        message,
                        target.folder().resolve(FileNames.name(message).replace(UNFINISHED, "")),
                        StandardCopyOption.ATOMIC_MOVE);
                renamed = true;
            }
        } catch (NoSuchFileException gone) {
            // Either another program is ahead of this one, or someone has deleted the hidden folder.
            if (!Files.isDirectory(hidden) && isStaged(stagedIn)) {
                throw new UserException(
                        "It cannot be told whether the result of " + result.episode() + " was sent, because " + hidden
                                + " has gone. If the record lacks it, send it with `rhythmdesk outbox --resend`.",
                        gone);
            }
            return false;
        }
        flush(target.folder());
        afterStep.accept(Step.RENAMED);
        workspace.outbox().confirm(result, stagedIn);
        afterStep.accept(Step.CONFIRMED);
        Files.deleteIfExists(hidden);
        return renamed;
    }

    /** Returns the hidden folder's name, or null if the result is no longer this program's to send. */
    private @Nullable String stage(Outbox.Waiting due, Outbox.Target target, Consumer<String> warnings)
            throws IOException, UserException {
        Episode episode = stillDue(workspace, due);
        if (episode == null) {
            return null;
        }
        EpisodeResult result = EpisodeResult.of(episode, paper, warnings)
                .with(workspace.outbox().addressing());
        Path hidden = Files.createDirectory(target.folder().resolve(HIDDEN_PREFIX + UUID.randomUUID()));
        try {
            WholeFile.write(
                    hidden.resolve(result.messageId() + "." + target.format().extension() + UNFINISHED),
                    out -> out.write(result.encode(target.format())));
        } catch (UserException failure) {
            remove(hidden);
            throw failure;
        }
        flush(hidden);
        flush(target.folder());
        afterStep.accept(Step.WRITTEN);
        // If this throws, the workspace may have recorded the folder all the same, so it must stay.
        if (!workspace.outbox().stage(episode.summary(), FileNames.name(hidden))) {
            remove(hidden);
            return null;
        }
        afterStep.accept(Step.STAGED);
        return FileNames.name(hidden);
    }

    /** Returns a due result's episode, or null if that has changed since it was listed. */
    static @Nullable Episode stillDue(Workspace workspace, Outbox.Waiting due) throws UserException {
        Episode episode = workspace.results().load(Objects.requireNonNull(due.episodeId()));
        EpisodeSummary now = episode.summary();
        return now.signing().isFinal()
                        && now.signing().version() == due.version()
                        && Outbox.Hold.of(now.patientId(), now.disputedId()) == null
                ? episode
                : null;
    }

    private boolean isStaged(String hiddenName) throws UserException {
        return workspace.outbox().waiting().stream().anyMatch(result -> hiddenName.equals(result.stagedIn()));
    }

    private void removeAbandoned(Path folder) throws UserException {
        try (DirectoryStream<Path> all = Files.newDirectoryStream(folder, HIDDEN_PREFIX + "*")) {
            for (Path hidden : all) {
                if (Files.getLastModifiedTime(hidden)
                                .toInstant()
                                .plus(ABANDONED_AFTER)
                                .isBefore(Instant.now())
                        && !isStaged(FileNames.name(hidden))) {
                    remove(hidden);
                }
            }
        } catch (IOException failure) {
            LoggerFactory.getLogger(Delivery.class)
                    .debug(
                            "A hidden folder stays in the outbox ({})",
                            failure.getClass().getSimpleName());
        }
    }

    private static void remove(Path hidden) throws IOException {
        for (Path file : entries(hidden)) {
            Files.deleteIfExists(file);
        }
        Files.deleteIfExists(hidden);
    }

    private static List<Path> entries(Path folder) throws IOException {
        try (Stream<Path> entries = Files.list(folder)) {
            return entries.toList();
        }
    }

    /** Makes a folder's entries outlast a power cut. Windows and some shares offer no way to, and need none. */
    private static void flush(Path folder) {
        try (FileChannel channel = FileChannel.open(folder, StandardOpenOption.READ)) {
            channel.force(true);
        } catch (IOException unsupported) {
            LoggerFactory.getLogger(Delivery.class)
                    .debug(
                            "A folder could not be flushed ({})",
                            unsupported.getClass().getSimpleName());
        }
    }
}
