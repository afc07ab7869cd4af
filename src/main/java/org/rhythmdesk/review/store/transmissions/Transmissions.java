package org.rhythmdesk.review.store.transmissions;

import static java.util.Objects.requireNonNullElse;

import java.time.Instant;
import java.time.ZoneId;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jdbi.v3.core.Handle;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.io.source.Transmission;
import org.rhythmdesk.recording.Moment;
import org.rhythmdesk.recording.Provenance;
import org.rhythmdesk.review.Attention;
import org.rhythmdesk.review.SignOff;
import org.rhythmdesk.review.TextDirection;
import org.rhythmdesk.review.store.database.Columns;
import org.rhythmdesk.review.store.database.Database;
import org.rhythmdesk.review.store.database.Documents;
import org.rhythmdesk.review.store.database.Transaction;
import org.rhythmdesk.review.store.episodes.Arrival;
import org.rhythmdesk.review.store.patients.Identities;
import org.rhythmdesk.review.store.patients.Roster;
import org.rhythmdesk.task.UserException;

/** Stores, lists and signs transmissions. Their audit rows outlast a patient, and so name a transmission only by its number. */
public final class Transmissions {
    private static final String SUBJECT = "transmission";

    private final Database database;

    /**
     * A transmission in the workspace.
     *
     * @param heardAt the session's time, or the arrival's if that is unknown or earlier
     * @param attention empty for a quiet one
     * @param note what the signer wrote
     */
    public record Received(
            long id,
            @Nullable String patientId,
            @Nullable String patientName,
            @Nullable Moment sessionAt,
            Instant heardAt,
            String device,
            String serial,
            int episodes,
            Transmission.Status status,
            List<Attention> attention,
            @Nullable SignOff signOff,
            String note) {
        /** The patient's name, else their ID. For screens and reports only. */
        public String who() {
            return TextDirection.isolated(
                    patientName != null ? patientName : requireNonNullElse(patientId, "No patient"));
        }

        public boolean awaitsSignature() {
            return !attention.isEmpty() && signOff == null;
        }

        /** Leaves out everything about the patient, so that a log cannot receive it by accident. */
        @Override
        public String toString() {
            return "Received[" + id + "]";
        }
    }

    public Transmissions(Database database) {
        this.database = database;
    }

    /** Whether a message that says the same has been imported to its end. */
    public boolean has(String digest) throws UserException {
        return database.read(handle -> exists(handle, "transmission WHERE digest", digest));
    }

    /** Whether it was erased with its patient. */
    public boolean wasErased(Transmission sent) throws UserException {
        return database.read(handle -> exists(handle, "erasure WHERE signature", sent.digest()));
    }

    /** Adds a transmission, and its patient if need be. Returns nothing if it was there already. */
    public Optional<Received> add(Transmission sent) throws UserException {
        return has(sent.digest())
                ? Optional.empty()
                : database.write(
                        "Import",
                        transaction -> exists(transaction.handle, "transmission WHERE digest", sent.digest())
                                ? Optional.empty()
                                : Optional.of(insert(transaction, sent)));
    }

    private static Received insert(Transaction transaction, Transmission sent) throws UserException {
        Handle handle = transaction.handle;
        String patientId = new Identities(handle, sent.patient()).register(transaction);
        Moment session = sent.sessionAt();
        // A zone that is assumed here only ages the transmission, in days, and is never shown or sent.
        long heardAt = Math.min(
                transaction.now.toEpochMilli(),
                session == null
                        ? Long.MAX_VALUE
                        : session.instant()
                                .orElseGet(() -> session.written()
                                        .atZone(ZoneId.systemDefault())
                                        .toInstant())
                                .toEpochMilli());
        String serial = Columns.text(sent.patient().identity().serial());
        Transmission.Status earlier = select(
                        handle,
                        "t.patient_id = ? AND t.device_serial = ? AND t.heard_at <= ? ORDER BY t.heard_at DESC, t.id DESC LIMIT 1",
                        String.valueOf(patientId),
                        serial,
                        heardAt)
                .stream()
                .map(Received::status)
                .findFirst()
                .orElse(null);
        List<Attention> attention = Attention.of(sent.status(), earlier, Roster.burdenLimit(handle, patientId));
        long id = transaction.nextId();
        handle.createUpdate("""
                INSERT INTO transmission (id, patient_id, digest, session_at, heard_at, received_at, device, device_serial, battery_status,
                    af_burden_percent, episodes, simulated, attention, status) VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)""")
                .bind(0, id)
                .bind(1, patientId)
                .bind(2, sent.digest())
                .bind(3, Objects.toString(session, null))
                .bind(4, heardAt)
                .bind(5, transaction.now.toEpochMilli())
                .bind(6, Columns.text(requireNonNullElse(sent.patient().device(), "")))
                .bind(7, serial)
                .bind(8, Columns.idOrNull(sent.status().battery()))
                .bind(9, sent.status().afBurdenPercent())
                .bind(10, sent.episodes())
                .bind(11, Arrival.isSimulated(sent.patient()) ? 1 : 0)
                .bind(12, attention.isEmpty() ? null : Documents.json(attention))
                .bind(13, Documents.json(sent.status()))
                .execute();
        for (int ordinal = 0; ordinal < sent.documents().size(); ordinal++) {
            Provenance.Document document = sent.documents().get(ordinal);
            handle.execute(
                    "INSERT INTO transmission_document VALUES (?, ?, ?, ?)",
                    id,
                    ordinal,
                    document.mediaType(),
                    document.content());
        }
        if (patientId != null) {
            Roster.completeImplantDate(handle, patientId, sent.implantDate());
        }
        transaction.audit(SUBJECT, "no. " + id, "imported", null);
        return select(handle, "t.id = ?", id).get(0);
    }

    /** Those that need attention and are not signed, the gravest first. */
    public List<Received> toSign() throws UserException {
        return database
                .read(handle -> select(handle, "t.attention IS NOT NULL AND t.signed_at IS NULL ORDER BY t.id"))
                .stream()
                .sorted(Comparator.comparing(
                        received -> received.attention.get(0).kind()))
                .toList();
    }

    /** Newest first. */
    public List<Received> ofPatient(String patientId) throws UserException {
        return database.read(
                handle -> select(handle, "t.patient_id = ? ORDER BY t.heard_at DESC, t.id DESC", patientId));
    }

    /** In the order of their arrival. */
    public List<Received> all() throws UserException {
        return database.read(handle -> select(handle, "1 = 1 ORDER BY t.id"));
    }

    public List<Provenance.Document> documents(long id) throws UserException {
        return database.read(handle -> handle.select(
                        "SELECT media_type, content FROM transmission_document WHERE transmission_id = ? ORDER BY ordinal",
                        id)
                .map((row, context) -> new Provenance.Document(row.getString(1), row.getBytes(2)))
                .list());
    }

    /** Records that the reviewer has seen to a transmission, which takes it off the worklist. */
    public void sign(long id, String note) throws UserException {
        database.write("Sign transmission", transaction -> {
            Received received = select(transaction.handle, "t.id = ?", id).stream()
                    .findFirst()
                    .orElseThrow(() -> new UserException("The workspace has no transmission " + id + "."));
            if (received.signOff != null) {
                throw new UserException(received.signOff.reviewer() + " has already signed this transmission."
                        + (note.isBlank() ? "" : " Your note was not saved: “" + note + "”"));
            }
            transaction.handle.execute(
                    "UPDATE transmission SET signed_by = ?, signed_at = ?, note = ? WHERE id = ?",
                    transaction.reviewer,
                    transaction.now.toEpochMilli(),
                    Columns.text(note).strip(),
                    id);
            transaction.audit(SUBJECT, "no. " + id, "signed by " + transaction.reviewer, null);
            return id;
        });
    }

    private static boolean exists(Handle handle, String tableAndColumn, String value) {
        return handle.select("SELECT count(*) FROM " + tableAndColumn + " = ?", value)
                        .mapTo(int.class)
                        .one()
                > 0;
    }

    private static List<Received> select(Handle handle, String condition, Object... arguments) {
        return handle.select(
                        "SELECT t.*, p.full_name FROM transmission t LEFT JOIN patient p ON p.id = t.patient_id WHERE "
                                + condition,
                        arguments)
                .map((row, context) -> {
                    String session = row.getString("session_at");
                    String attention = row.getString("attention");
                    String signer = row.getString("signed_by");
                    return new Received(
                            row.getLong("id"),
                            row.getString("patient_id"),
                            row.getString("full_name"),
                            session == null ? null : Moment.parse(session),
                            Instant.ofEpochMilli(row.getLong("heard_at")),
                            row.getString("device"),
                            row.getString("device_serial"),
                            row.getInt("episodes"),
                            Documents.parse(row.getString("status"), Transmission.Status.class),
                            attention == null ? List.of() : List.of(Documents.parse(attention, Attention[].class)),
                            signer == null ? null : new SignOff(signer, Instant.ofEpochMilli(row.getLong("signed_at"))),
                            requireNonNullElse(row.getString("note"), ""));
                })
                .list();
    }
}
