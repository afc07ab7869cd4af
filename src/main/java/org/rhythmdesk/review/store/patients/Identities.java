package org.rhythmdesk.review.store.patients;

import static java.util.Objects.requireNonNullElse;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jdbi.v3.core.Handle;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.recording.EpisodeFacts;
import org.rhythmdesk.recording.Identity;
import org.rhythmdesk.review.store.database.Columns;
import org.rhythmdesk.review.store.database.InboxLedger;
import org.rhythmdesk.review.store.database.Transaction;
import org.rhythmdesk.task.UserException;

/** Decides which patient a file belongs to. A file never changes a name or birth date that is already known. */
public final class Identities {

    /** A patient, or an alias of one. */
    private record Known(
            String patientId,
            @Nullable String name,
            @Nullable String born) {}

    private final Handle handle;
    private final Identity identity;
    private final String statedId;
    private final @Nullable String name;
    private final @Nullable String born;

    public Identities(Handle handle, EpisodeFacts facts) {
        this.handle = handle;
        identity = facts.identity();
        statedId = facts.patientId() == null ? "" : Columns.text(facts.patientId());
        name = facts.patientName() == null ? null : Columns.text(facts.patientName());
        born = Objects.toString(facts.birthDate(), null);
    }

    /**
     * Returns the file's patient, who is added if need be, or null if the file says nothing of one. If the file's ID
     * belongs to someone with another name or birth date, it gets a patient of its own, marked as an identity conflict.
     */
    public @Nullable String register(Transaction transaction) throws UserException {
        List<String> filedUnderNumber = filedUnderSocialSecurityNumber();
        if (statedId.isEmpty() && name == null && born == null && filedUnderNumber.isEmpty()) {
            return null;
        }
        List<String> byDevice = sharers().stream()
                .filter(this::fitsSharer)
                .map(Known::patientId)
                .filter(Identities::isProvisional)
                .distinct()
                .toList();
        String found = find().orElse(null);
        String id = found == null
                ? addStated()
                : isProvisional(found) && !statedId.isEmpty() && !isProvisional(statedId) && !exists(handle, statedId)
                        ? add(statedId, null)
                        : found;
        complete(handle, id, name, born);
        Identifiers.add(transaction, id, identity);
        for (String other : byDevice) {
            if (!other.equals(id) && !isProvisional(id)) {
                Patients.merge(transaction, other, id, "A message gave the device's patient", Patients.OldId.KEPT);
            }
        }
        for (String number : filedUnderNumber) {
            Patients.merge(
                    transaction,
                    number,
                    id,
                    "A message showed the ID to be a Social Security number",
                    Patients.OldId.FORGOTTEN);
        }
        return id;
    }

    /** Returns the patient whom the file names, if there is one: by its ID, or else by another identifier or the device. */
    public Optional<String> find() {
        List<Known> holders = holders();
        return Stream.concat(
                        holders.stream()
                                .filter(known -> !statedId.isEmpty() || name != null || born != null)
                                .filter(this::fits),
                        sharers().stream()
                                .filter(known -> (holders.isEmpty() || statedId.isEmpty()) && fitsSharer(known)))
                .map(Known::patientId)
                .filter(id -> !identity.socialSecurityNumbers().contains(id))
                .findFirst();
    }

    /** The patients whose ID an earlier release took from what this file shows to be a Social Security number. */
    public List<String> filedUnderSocialSecurityNumber() {
        return identity.socialSecurityNumbers().stream()
                .map(Columns::text)
                .filter(number -> exists(handle, number))
                .toList();
    }

    /** Adds a stand-in for a patient, in conflict with them, to hold an episode whose report names someone else. */
    public String addStandIn(String patientId) {
        return add(unused(attempt -> patientId + "~" + (attempt + 2)), patientId);
    }

    /** An ID that names only the device gives way to the clinic's own. */
    private static boolean isProvisional(String id) {
        return new Identity.Identifier(id, "", "").namesDevice() && !id.matches(".*~\\d+");
    }

    /** Those who have the file's device, or another of its identifiers. */
    private List<Known> sharers() {
        return Stream.concat(
                        Identifiers.holders(handle, identity).stream(),
                        identity.identifiers().stream()
                                .filter(Identity.Identifier::namesDevice)
                                .map(one -> Columns.text(one.value())))
                .flatMap(id -> handle
                        .select("SELECT full_name, birth_date FROM patient WHERE id = ?", id)
                        .map((row, context) -> new Known(id, row.getString(1), row.getString(2)))
                        .findOne()
                        .stream())
                .toList();
    }

    private boolean fitsSharer(Known known) {
        return agrees(known) && !Identifiers.hasAnotherId(handle, known.patientId, identity);
    }

    private String addStated() {
        // A file that gives only the device disputes whoever has that device.
        List<Known> holders = holders().isEmpty() && isProvisional(statedId) ? sharers() : holders();
        if (statedId.isEmpty()) {
            return add(unused(attempt -> "anon-" + UUID.randomUUID().toString().substring(0, 6)), null);
        }
        if (holders.isEmpty()) {
            return add(statedId, null);
        }
        String id = add(unused(attempt -> statedId + "~" + (attempt + 2)), holders.get(0).patientId);
        handle.execute(
                "INSERT INTO patient_alias (patient_id, stated_id, full_name, birth_date) VALUES (?, ?, ?, ?)",
                id,
                statedId,
                name,
                born);
        return id;
    }

    /** Whether a patient has the file's ID and yet is not the person that the file names. */
    public boolean contradicts(String patientId) {
        List<Known> own = holders().stream()
                .filter(holder -> holder.patientId.equals(patientId))
                .toList();
        return !statedId.isEmpty() && !own.isEmpty() && own.stream().noneMatch(this::fits);
    }

    /** The stated name and birth date, the same for every spelling that counts as the same. */
    public String person() {
        return (name == null ? "" : comparable(name)) + " " + born;
    }

    /** Fills in a name or birth date that a patient lacks. */
    static void complete(Handle handle, String patientId, @Nullable String name, @Nullable String born) {
        if (name != null) {
            handle.execute(
                    "UPDATE patient SET full_name = ?, search_text = ? WHERE id = ? AND full_name IS NULL",
                    name,
                    searchText(patientId, name),
                    patientId);
        }
        if (born != null) {
            handle.execute("UPDATE patient SET birth_date = ? WHERE id = ? AND birth_date IS NULL", born, patientId);
        }
    }

    /** Keeps those who are enrolled, have transmissions or have a stand-in. Also ends the conflicts with a patient who is gone. */
    public static void dropPatientsWithoutEpisodes(Handle handle) {
        handle.execute("""
                DELETE FROM patient WHERE enrolled_at IS NULL AND NOT EXISTS (SELECT 1 FROM episode WHERE patient_id = patient.id)
                AND NOT EXISTS (SELECT 1 FROM transmission WHERE patient_id = patient.id)
                AND id NOT IN (SELECT p.disputed_id FROM patient p JOIN episode e ON e.patient_id = p.id
                    WHERE p.disputed_id IS NOT NULL AND NOT EXISTS (SELECT 1 FROM patient_alias WHERE patient_id = p.id))""");
        handle.execute("UPDATE patient SET disputed_id = NULL WHERE disputed_id NOT IN (SELECT id FROM patient)");
    }

    /** Deletes all that keeps a patient besides their episodes, as far as it dates from before some time. */
    public static void release(Handle handle, String patientId, long untilMillis) {
        handle.execute("DELETE FROM transmission WHERE patient_id = ? AND received_at <= ?", patientId, untilMillis);
        handle.execute(
                "UPDATE patient SET enrolled_at = NULL WHERE id = ? AND enrolled_at <= ?", patientId, untilMillis);
        handle.execute("UPDATE patient SET disputed_id = NULL WHERE disputed_id = ?", patientId);
    }

    static boolean exists(Handle handle, String patientId) {
        return handle.select("SELECT count(*) FROM patient WHERE id = ?", patientId)
                        .mapTo(int.class)
                        .one()
                > 0;
    }

    /** Those whose files give the same ID, the patient of that ID first. */
    private List<Known> holders() {
        String patients = statedId.isEmpty() ? "id LIKE 'anon-%' AND :id = ''" : "id = :id";
        return handle.createQuery(
                        "SELECT id, full_name, birth_date, 0 AS rank FROM patient WHERE " + patients
                                + " UNION ALL SELECT patient_id, full_name, birth_date, 1 FROM patient_alias WHERE stated_id = :id ORDER BY 4, 1")
                .bind("id", statedId)
                .map((row, context) -> new Known(row.getString(1), row.getString(2), row.getString(3)))
                .list();
    }

    /** With an ID, nothing that both give may differ, nor may its authority unless name and birth date agree. Without one, everything must be the same. */
    private boolean fits(Known known) {
        if (statedId.isEmpty()) {
            return Objects.equals(name, known.name) && Objects.equals(born, known.born);
        }
        boolean surelySame = name != null && known.name != null && born != null && known.born != null;
        return agrees(known)
                && (surelySame || !Identifiers.hasFromAnotherAuthority(handle, known.patientId, identity, statedId));
    }

    private boolean agrees(Known known) {
        return (name == null || known.name == null || comparable(name).equals(comparable(known.name)))
                && (born == null || known.born == null || born.equals(known.born));
    }

    /** Formats differ in case, accents, punctuation and the order of a name's parts. */
    private static String comparable(String name) {
        return Arrays.stream(Columns.searchable(name).split("[^\\p{L}\\p{N}]+", -1))
                .filter(part -> !part.isEmpty())
                .sorted()
                .collect(Collectors.joining(" "));
    }

    private String add(String id, @Nullable String disputedId) {
        handle.execute(
                "INSERT INTO patient (id, full_name, birth_date, search_text, disputed_id) VALUES (?, ?, ?, ?, ?)",
                id,
                name,
                born,
                searchText(id, name),
                disputedId);
        return id;
    }

    private String unused(IntFunction<String> candidate) {
        return IntStream.iterate(0, attempt -> attempt + 1)
                .mapToObj(candidate)
                .filter(id -> !exists(handle, id))
                .findFirst()
                .orElseThrow();
    }

    static String searchText(String id, @Nullable String name) {
        return Columns.searchable(id + " " + requireNonNullElse(name, ""));
    }

    /** A hash that stands for a patient where their ID must not. */
    public static String signature(String patientId) {
        return InboxLedger.signature("patient " + patientId);
    }
}
