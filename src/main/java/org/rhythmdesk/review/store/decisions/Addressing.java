package org.rhythmdesk.review.store.decisions;

import java.util.Locale;
import java.util.Map;

/** How the record system knows the clinic and itself. In a value, {@code ^} separates HL7's components. */
public record Addressing(Map<Field, String> values) {
    public static final Addressing NONE = new Addressing(Map.of());

    /** What can be set. */
    public enum Field {
        SENDING_APPLICATION,
        SENDING_FACILITY,
        RECEIVING_APPLICATION,
        RECEIVING_FACILITY,
        PROVIDER,
        LOCATION,
        /** FHIR's system for a patient's ID whose authority is no URI or OID. */
        PATIENT_SYSTEM;

        public String id() {
            return name().toLowerCase(Locale.ROOT).replace('_', '-');
        }
    }

    public String get(Field field, String fallback) {
        String value = values.getOrDefault(field, "");
        return value.isEmpty() ? fallback : value;
    }
}
