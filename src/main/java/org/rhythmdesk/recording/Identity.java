package org.rhythmdesk.recording;

import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Who a patient is, as a message or a standard file sent it. A text that it does not give is empty.
 *
 * @param identifiers in the order sent, without Social Security numbers
 * @param sex HL7's code, such as {@code F}
 * @param model of the implanted device
 * @param serial of the implanted device
 * @param socialSecurityNumbers held only while a file is imported, to find a patient whom an earlier release filed
 *     under one. They are never stored or sent.
 */
public record Identity(
        List<Identifier> identifiers,
        String familyName,
        String givenName,
        String sex,
        String model,
        String serial,
        List<String> socialSecurityNumbers,
        Set<Doubt> doubts) {
    /** The identity of a file that states none. */
    public static final Identity NONE = new Identity(List.of(), "", "", "", "", "", List.of(), Set.of());

    /**
     * One of a patient's IDs.
     *
     * @param authority who assigned it; HL7's subcomponents are joined by {@code &}
     * @param type from HL7's table 0203, such as {@code MR} for a medical record's number
     */
    public record Identifier(String value, String authority, String type) {
        /** Returns true for IHE's {@code model:X/serial:Y}, which names the device. */
        public boolean namesDevice() {
            return value.matches("(?i)model:.*|.*serial:.*");
        }

        boolean isSocialSecurityNumber() {
            return type.equalsIgnoreCase("SS")
                    || authority
                            .toLowerCase(Locale.ROOT)
                            .matches(
                                    "(.*&)?(ssa|ussa|ssn|.*/us-ssn|(urn:oid:)?2\\.16\\.840\\.1\\.113883\\.4\\.1)(&.*)?");
        }

        private int rank() {
            return namesDevice() ? 0 : type.equals("U") ? 1 : type.matches("MR|PI|PT") ? 3 : 2;
        }
    }

    /** What is in doubt about a patient's identity. */
    public enum Doubt {
        BIRTH_DATE("The birth date cannot be read, or could be read two ways, and was left out"),
        OTHER_PATIENT("Identity conflict: the report names another patient than the file that carried it");

        private final String sentence;

        Doubt(String sentence) {
            this.sentence = sentence;
        }

        /** Returns the doubt as a warning. */
        public Warning warning() {
            return Warning.Kind.FACTS.because(sentence);
        }
    }

    /** Sets the Social Security numbers among the identifiers apart. */
    public Identity {
        socialSecurityNumbers = Stream.concat(
                        socialSecurityNumbers.stream(),
                        identifiers.stream()
                                .filter(Identifier::isSocialSecurityNumber)
                                .map(Identifier::value))
                .filter(number -> !number.isEmpty())
                .distinct()
                .toList();
        List<String> secret = socialSecurityNumbers;
        identifiers = identifiers.stream()
                .filter(one -> !one.value.isEmpty() && !secret.contains(one.value))
                .distinct()
                .toList();
        doubts = Set.copyOf(doubts);
    }

    /** Returns an identity without a device or doubts. */
    public static Identity of(List<Identifier> identifiers, String familyName, String givenName, String sex) {
        return new Identity(identifiers, familyName, givenName, sex, "", "", List.of(), Set.of());
    }

    /** Returns the ID to file the patient under: the clinic's own before any other, and the device's last; or null. */
    public @Nullable String filingId() {
        return identifiers.stream()
                .max(Comparator.comparingInt(Identifier::rank))
                .map(Identifier::value)
                .orElse(null);
    }

    /** Returns a copy with another device. */
    public Identity withDevice(String otherModel, String otherSerial) {
        return new Identity(
                identifiers, familyName, givenName, sex, otherModel, otherSerial, socialSecurityNumbers, doubts);
    }

    /** Returns a copy with one more doubt. */
    public Identity with(Doubt doubt) {
        return orElse(new Identity(List.of(), "", "", "", "", "", List.of(), Set.of(doubt)));
    }

    /** Returns this identity, or the other if this one says nothing; with the doubts of both. */
    Identity orElse(Identity other) {
        Identity said = identifiers.isEmpty()
                        && socialSecurityNumbers.isEmpty()
                        && (familyName + givenName + sex + serial).isEmpty()
                ? other
                : this;
        return new Identity(
                said.identifiers,
                said.familyName,
                said.givenName,
                said.sex,
                said.model,
                said.serial,
                said.socialSecurityNumbers,
                Stream.concat(doubts.stream(), other.doubts.stream()).collect(Collectors.toSet()));
    }

    /** Leaves out everything about the patient, so that a log cannot receive it by accident. */
    @Override
    public String toString() {
        return "Identity" + doubts;
    }
}
