package org.rhythmdesk.review.store.episodes;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.MessageDigest;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.jdbi.v3.core.Handle;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.io.source.Digests;
import org.rhythmdesk.recording.EpisodeFacts;
import org.rhythmdesk.recording.Identity;
import org.rhythmdesk.recording.Recording;
import org.rhythmdesk.review.store.database.Columns;
import org.rhythmdesk.review.store.database.InboxLedger;
import org.rhythmdesk.review.store.patients.Identities;

/** The same samples for the same patient are the same episode. A fingerprint is a hash of both. An episode without samples has its key in their place. */
final class Fingerprints {
    private Fingerprints() {}

    /** Takes the patient to be the ID that the file gives, or else the name and birth date. */
    static String of(Recording recording) {
        return of(recording, recording.facts().patientId());
    }

    /** Also those that it had if it came under another of its patient's IDs, as earlier releases may have chosen. */
    static List<String> underEachId(Recording recording) {
        Identity identity = recording.facts().identity();
        return Stream.of(
                        Stream.of(recording.facts().patientId()),
                        identity.identifiers().stream().map(Identity.Identifier::value),
                        identity.socialSecurityNumbers().stream())
                .flatMap(ids -> ids)
                .distinct()
                .map(id -> of(recording, id))
                .toList();
    }

    private static String of(Recording recording, @Nullable String patientId) {
        EpisodeFacts facts = recording.facts();
        MessageDigest digest = Digests.sha256();
        String patient =
                patientId != null ? "id " + patientId : "name " + facts.patientName() + " " + facts.birthDate();
        digest.update(String.format(
                        Locale.ROOT, "%s\n%.6g\n", patient, recording.lead().rateHz())
                .getBytes(UTF_8));
        if (!recording.hasTrace() && recording.provenance() != null) {
            digest.update(recording.provenance().key().getBytes(UTF_8));
        }
        float[] samples = recording.lead().millivolts();
        for (int from = 0; from < samples.length; from += 1 << 16) {
            digest.update(Columns.bytes(Arrays.copyOfRange(samples, from, Math.min(samples.length, from + (1 << 16)))));
        }
        return HexFormat.of().formatHex(digest.digest(), 0, 16);
    }

    /** The fingerprint to store under. It differs if the same samples and ID are there under another person's name. */
    static String inWorkspace(Handle handle, String fingerprint, EpisodeFacts facts) {
        Identities stated = new Identities(handle, facts);
        boolean contradicted = handle.select(
                        "SELECT patient_id FROM episode WHERE fingerprint = ? AND patient_id IS NOT NULL", fingerprint)
                .mapTo(String.class)
                .findOne()
                .filter(stated::contradicts)
                .isPresent();
        return contradicted ? InboxLedger.signature(fingerprint + " " + stated.person()) : fingerprint;
    }
}
