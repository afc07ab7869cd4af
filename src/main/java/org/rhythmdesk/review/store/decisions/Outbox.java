package org.rhythmdesk.review.store.decisions;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jdbi.v3.core.Handle;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.review.EpisodeSummary;
import org.rhythmdesk.review.Signing;
import org.rhythmdesk.review.store.database.Columns;
import org.rhythmdesk.review.store.database.Database;
import org.rhythmdesk.review.store.database.Role;
import org.rhythmdesk.review.store.database.SharedSettings;
import org.rhythmdesk.review.store.database.Team;
import org.rhythmdesk.review.store.episodes.Worklist;
import org.rhythmdesk.task.UserException;

/**
 * The folder that receives each final result, and the record of what it has received. A result's message is due from
 * the moment of signing, staged once it is whole on disk, and sent once it has its name in the folder.
 */
public final class Outbox {
    private static final String FOLDER = "outbox.folder";
    private static final String RECEIVER = "outbox.receiver";
    private static final String FORMAT = "outbox.format";

    /** SQL that is true of a due result {@code r} unless its episode {@code e} has been reopened, has gone or is simulated. */
    private static final String STANDS = "e.stage = 'final' AND e.result_version = r.version AND e.simulated = 0";

    private final Database database;

    /** How a result is written. */
    public enum Format {
        HL7("hl7", "HL7 v2 message"),
        FHIR("json", "FHIR R4 bundle"),
        TRANSACTION("json", "FHIR R4 transaction");

        private final String extension;
        private final String title;

        Format(String extension, String title) {
            this.extension = extension;
            this.title = title;
        }

        public String extension() {
            return extension;
        }

        public String title() {
            return title;
        }
    }

    /** Where results go, and how. */
    public record Target(Path folder, Format format) {}

    /**
     * A result that is not yet known to be in the folder.
     *
     * @param episodeId null if the episode has gone since its message was staged
     * @param stagedIn the name of the hidden folder that its message was written to, or null if it is only due
     * @param hold what keeps it back, if anything
     * @param refusal why a receiver did not take it at the last attempt
     */
    public record Waiting(
            String fingerprint,
            int version,
            @Nullable Long episodeId,
            String episode,
            @Nullable String stagedIn,
            @Nullable Hold hold,
            @Nullable String refusal) {}

    /** Why a final result cannot go out yet. */
    public enum Hold {
        NO_PATIENT("it has a patient"),
        IDENTITY_CONFLICT("its identity conflict is settled");

        private final String until;

        Hold(String until) {
            this.until = until;
        }

        /** Returns what keeps an episode's result back, if anything. */
        public static @Nullable Hold of(@Nullable String patientId, @Nullable String disputedId) {
            return patientId == null ? NO_PATIENT : disputedId != null ? IDENTITY_CONFLICT : null;
        }

        public String describe(String episode) {
            return "The result of " + episode + " is held until " + until + ".";
        }
    }

    public Outbox(Database database) {
        this.database = database;
    }

    public Optional<Target> target() throws UserException {
        return database.read(Outbox::target);
    }

    /** Sets the folder, or with null ends the sending. Results that were final before it was first set are not sent. */
    public void set(@Nullable Target target) throws UserException {
        new Team(database).require(Role.ADMINISTRATOR, "changing the outbox");
        if (target != null && !(Files.isDirectory(target.folder) && Files.isWritable(target.folder))) {
            throw new UserException(target.folder, "the outbox must be an existing folder that you can write to");
        }
        String folder =
                target == null ? "" : target.folder.toAbsolutePath().normalize().toString();
        new SharedSettings(database)
                .put(
                        target == null
                                ? Map.of(FOLDER, folder, RECEIVER, "")
                                : Map.of(FOLDER, folder, RECEIVER, "", FORMAT, Columns.id(target.format)),
                        Map.of(FOLDER, "", RECEIVER, ""));
    }

    /** Returns the host and port that the service sends to over MLLP, if results go there and not to a folder. */
    public Optional<String> receiver() throws UserException {
        return database.read(Outbox::receiver);
    }

    public void setReceiver(String address) throws UserException {
        new Team(database).require(Role.ADMINISTRATOR, "changing the outbox");
        new SharedSettings(database).put(Map.of(FOLDER, "", RECEIVER, address), Map.of(FOLDER, "", RECEIVER, ""));
    }

    public Addressing addressing() throws UserException {
        Map<String, String> settings = new SharedSettings(database).all();
        return new Addressing(Stream.of(Addressing.Field.values())
                .collect(Collectors.toMap(field -> field, field -> settings.getOrDefault(setting(field), ""))));
    }

    /** Sets the fields that are given, and leaves the others. */
    public void address(Addressing changes) throws UserException {
        new Team(database).require(Role.ADMINISTRATOR, "changing the outbox");
        new SharedSettings(database)
                .put(
                        changes.values().entrySet().stream()
                                .collect(Collectors.toMap(
                                        entry -> setting(entry.getKey()), entry -> Columns.text(entry.getValue()))),
                        Map.of());
    }

    /** Oldest first, so that a correction never overtakes what it corrects. */
    public List<Waiting> waiting() throws UserException {
        return database.read(handle -> handle.select("""
                SELECT r.fingerprint, r.version, e.id, e.name, r.staged_in, e.patient_id, p.disputed_id,
                    (SELECT refusal FROM episode_detail WHERE episode_id = e.id)
                FROM final_result r LEFT JOIN episode e ON e.fingerprint = r.fingerprint LEFT JOIN patient p ON p.id = e.patient_id
                WHERE r.delivery IN ('due', 'staged') AND (r.delivery = 'staged' OR (%s)) ORDER BY r.final_at, r.version""".formatted(STANDS))
                .map((row, context) -> new Waiting(
                        row.getString(1),
                        row.getInt(2),
                        row.getObject(3) == null ? null : Long.valueOf(row.getLong(3)),
                        Objects.requireNonNullElse(row.getString(4), "a deleted episode"),
                        row.getString(5),
                        row.getString(5) == null ? Hold.of(row.getString(6), row.getString(7)) : null,
                        row.getString(8)))
                .list());
    }

    /**
     * Records that a result's message is whole on disk. Of several programs that have written one, only the first
     * succeeds.
     *
     * @param written the episode as the message shows it
     * @return false if this message must not be sent, because another will be or the episode has changed
     */
    public boolean stage(EpisodeSummary written, String stagedIn) throws UserException {
        return database.write(
                "Send result",
                transaction -> transaction.handle.execute(
                                """
                UPDATE final_result SET delivery = 'staged', staged_in = ? WHERE fingerprint = ? AND version = ? AND delivery = 'due'
                    AND EXISTS (SELECT 1 FROM episode WHERE id = ? AND revision = ? AND stage = 'final')""",
                                stagedIn,
                                written.signing().fingerprint(),
                                written.signing().version(),
                                written.id(),
                                written.revision())
                        == 1);
    }

    /** Records that a staged message has its name in the folder. */
    public void confirm(Waiting result, String stagedIn) throws UserException {
        database.write("Send result", transaction -> {
            boolean first = transaction.handle.execute(
                            "UPDATE final_result SET delivery = 'sent', staged_in = NULL WHERE fingerprint = ? AND version = ? AND staged_in = ?",
                            result.fingerprint,
                            result.version,
                            stagedIn)
                    == 1;
            if (first) {
                Long id = transaction
                        .handle
                        .select("SELECT id FROM episode WHERE fingerprint = ?", result.fingerprint)
                        .mapTo(Long.class)
                        .findOne()
                        .orElse(null);
                transaction.audit(id, null, "result", null, "version " + result.version + " put in the outbox", null);
            }
            return first;
        });
    }

    /** Records that the receiver has acknowledged a due result. */
    public void accepted(Waiting result) throws UserException {
        database.write("Send result", transaction -> {
            boolean first = transaction.handle.execute(
                            "UPDATE final_result SET delivery = 'sent' WHERE fingerprint = ? AND version = ? AND delivery = 'due'",
                            result.fingerprint,
                            result.version)
                    == 1;
            boolean present = setRefusal(transaction.handle, result, null);
            if (first) {
                transaction.audit(
                        present ? result.episodeId : null,
                        null,
                        "result",
                        null,
                        "version " + result.version + " accepted by the receiver",
                        null);
            }
            return first;
        });
    }

    /** Records why the receiver has not taken a result, which stays due. */
    public void refused(Waiting result, String why) throws UserException {
        if (!Columns.text(why).equals(result.refusal)) {
            database.write("Send result", transaction -> setRefusal(transaction.handle, result, Columns.text(why)));
        }
    }

    private static boolean setRefusal(Handle handle, Waiting result, @Nullable String why) {
        return handle.createUpdate("UPDATE episode_detail SET refusal = :why WHERE episode_id = :id")
                        .bind("why", why)
                        .bind("id", result.episodeId)
                        .execute()
                == 1;
    }

    /** Makes a final result due, whether or not it was sent before. Its message has the same ID as then. */
    public void sendAgain(EpisodeSummary episode) throws UserException {
        if (episode.simulated()) {
            throw new UserException(episode.name() + " is simulated, so its result is never sent.");
        }
        database.write("Send result", transaction -> {
            Signing signing = Worklist.summary(transaction.handle, episode.id()).signing();
            if (!signing.isFinal() || !isSet(transaction.handle)) {
                throw new UserException(
                        signing.isFinal()
                                ? "No outbox is set."
                                : episode.name() + " has no final result to send: it still needs a signature.");
            }
            // An earlier version whose fate is in doubt is given up, since this one replaces it.
            transaction.handle.execute(
                    "UPDATE final_result SET delivery = CASE WHEN version = ? THEN 'due' ELSE 'unsent' END, staged_in = NULL WHERE fingerprint = ? AND (version = ? OR delivery = 'staged')",
                    signing.version(),
                    signing.fingerprint(),
                    signing.version());
            transaction.audit(
                    episode.id(), null, "result", null, "version " + signing.version() + " queued on request", null);
            return signing;
        });
    }

    static boolean isSet(Handle handle) {
        return target(handle).isPresent() || receiver(handle).isPresent();
    }

    private static String setting(Addressing.Field field) {
        return "outbox." + field.id();
    }

    private static Optional<String> receiver(Handle handle) {
        return SharedSettings.read(handle, RECEIVER).filter(address -> !address.isEmpty());
    }

    private static Optional<Target> target(Handle handle) {
        return SharedSettings.read(handle, FOLDER)
                .filter(folder -> !folder.isEmpty())
                .map(folder -> new Target(
                        Path.of(folder),
                        Columns.constant(
                                Format.class,
                                SharedSettings.read(handle, FORMAT).orElse("hl7"))));
    }
}
