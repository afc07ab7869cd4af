package org.rhythmdesk.review.store.patients;

import java.util.List;
import java.util.stream.Stream;
import org.jdbi.v3.core.Handle;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.recording.Identity;
import org.rhythmdesk.recording.Identity.Identifier;
import org.rhythmdesk.review.store.database.Columns;
import org.rhythmdesk.review.store.database.Transaction;

/** Keeps each patient's identity as it was sent: the identifiers, the devices, the parts of the name and the sex. */
public final class Identifiers {
    private static final String DEVICE = "device";

    private Identifiers() {}

    /** Returns a patient's identity, with the device that was last added. */
    public static Identity of(Handle handle, @Nullable String patientId) {
        if (patientId == null) {
            return Identity.NONE;
        }
        List<Identifier> stored = all(handle, patientId);
        // An ID that was first typed or sent bare gives way to the same with its authority.
        List<Identifier> all = stored.stream()
                .filter(one -> !one.authority().isEmpty()
                        || stored.stream()
                                .noneMatch(other -> other.value().equals(one.value())
                                        && isDevice(other) == isDevice(one)
                                        && !other.authority().isEmpty()))
                .toList();
        Identity person = handle.select(
                        "SELECT coalesce(family_name, ''), coalesce(given_name, ''), coalesce(sex, '') FROM patient WHERE id = ?",
                        patientId)
                .map((row, context) -> Identity.of(
                        all.stream().filter(one -> !isDevice(one)).toList(),
                        row.getString(1),
                        row.getString(2),
                        row.getString(3)))
                .findOne()
                .orElse(Identity.NONE);
        return all.stream()
                .filter(Identifiers::isDevice)
                .reduce((first, second) -> second)
                .map(device -> person.withDevice(device.authority(), device.value()))
                .orElse(person);
    }

    /** Adds what a patient lacks. */
    static void add(Transaction transaction, String patientId, Identity identity) {
        for (Identifier one : withDevice(identity)) {
            insert(transaction, patientId, one);
        }
        transaction.handle.execute(
                """
                UPDATE patient SET family_name = coalesce(family_name, nullif(?, '')), given_name = coalesce(given_name, nullif(?, '')),
                    sex = coalesce(sex, nullif(?, '')) WHERE id = ?""",
                Columns.text(identity.familyName()),
                Columns.text(identity.givenName()),
                Columns.text(identity.sex()),
                patientId);
    }

    /** Gives a patient another's identifiers, as a merge does. A name's parts go along only with that name. */
    static void inherit(Transaction transaction, String patientId, String fromId) {
        all(transaction.handle, fromId).forEach(one -> insert(transaction, patientId, one));
        boolean sameName = transaction
                        .handle
                        .select(
                                "SELECT count(*) FROM patient p JOIN patient q ON p.full_name = q.full_name WHERE p.id = ? AND q.id = ?",
                                patientId,
                                fromId)
                        .mapTo(int.class)
                        .one()
                > 0;
        Identity other = of(transaction.handle, fromId);
        add(
                transaction,
                patientId,
                Identity.of(
                        List.of(), sameName ? other.familyName() : "", sameName ? other.givenName() : "", other.sex()));
    }

    /** The patients who have one of an identity's identifiers from the same authority, or its device. */
    static List<String> holders(Handle handle, Identity identity) {
        return withDevice(identity).stream()
                .filter(one -> isDevice(one) || !one.authority().isEmpty())
                .flatMap(one -> handle
                        .select(
                                """
                                SELECT patient_id FROM patient_identifier WHERE stated_id = ? AND id_type = ?
                                AND (authority = ? OR id_type = 'device' AND (authority = '' OR ? = '')) ORDER BY ordinal DESC""",
                                Columns.text(one.value()),
                                Columns.text(one.type()),
                                Columns.text(one.authority()),
                                Columns.text(one.authority()))
                        .mapTo(String.class)
                        .list()
                        .stream())
                .distinct()
                .toList();
    }

    /** Whether a patient has an ID only from other authorities than the one that an identity names for it. */
    static boolean hasFromAnotherAuthority(Handle handle, String patientId, Identity identity, String id) {
        List<String> stated = authorities(identity.identifiers(), id);
        List<String> known = stated.isEmpty() ? List.of() : authorities(all(handle, patientId), id);
        return !known.isEmpty() && known.stream().noneMatch(stated::contains);
    }

    /** Whether one authority has given a patient another ID of the same type than it has given an identity. */
    static boolean hasAnotherId(Handle handle, String patientId, Identity identity) {
        List<Identifier> known = all(handle, patientId);
        return identity.identifiers().stream()
                .anyMatch(stated -> !stated.namesDevice()
                        && !known.contains(stated)
                        && known.stream()
                                .anyMatch(one -> !one.namesDevice()
                                        && one.authority().equals(stated.authority())
                                        && one.type().equals(stated.type())));
    }

    /** Only the first of HL7's subcomponents is compared, since senders differ in whether they give the others. */
    private static List<String> authorities(List<Identifier> identifiers, String id) {
        return identifiers.stream()
                .filter(one -> one.value().equals(id) && !isDevice(one))
                .map(one -> Columns.searchable(one.authority().replaceFirst("&.*", "")))
                .filter(authority -> !authority.isEmpty() && !authority.contains(":"))
                .toList();
    }

    private static List<Identifier> withDevice(Identity identity) {
        return Stream.concat(
                        identity.identifiers().stream(),
                        Stream.of(new Identifier(identity.serial(), identity.model(), DEVICE)))
                .filter(one -> !one.value().isEmpty())
                .toList();
    }

    private static boolean isDevice(Identifier identifier) {
        return identifier.type().equals(DEVICE);
    }

    private static List<Identifier> all(Handle handle, String patientId) {
        return handle.select(
                        "SELECT stated_id, authority, id_type FROM patient_identifier WHERE patient_id = ? ORDER BY ordinal",
                        patientId)
                .map((row, context) -> new Identifier(row.getString(1), row.getString(2), row.getString(3)))
                .list();
    }

    /** An identifier without an authority adds nothing to the same one with it. */
    private static void insert(Transaction transaction, String patientId, Identifier one) {
        if (!one.authority().isEmpty()
                || all(transaction.handle, patientId).stream()
                        .noneMatch(known -> known.value().equals(one.value()) && isDevice(known) == isDevice(one))) {
            transaction.handle.execute(
                    "INSERT INTO patient_identifier VALUES (?, ?, ?, ?, ?) ON CONFLICT DO NOTHING",
                    patientId,
                    Columns.text(one.value()),
                    Columns.text(one.authority()),
                    Columns.text(one.type()),
                    transaction.nextId());
        }
    }
}
