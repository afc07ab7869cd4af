package org.rhythmdesk.recording;

import java.time.LocalDate;
import java.time.LocalDateTime;
import org.jspecify.annotations.Nullable;

/**
 * What a file says about its episode. Whatever it does not say is null.
 *
 * @param patientName for screens and reports only, never for logs or data exports; so is the birth date
 * @param recordedAt the wall-clock time of the first sample
 * @param triggerSeconds when the device triggered, from the first sample
 */
public record EpisodeFacts(
        @Nullable String patientId,
        @Nullable String patientName,
        @Nullable LocalDate birthDate,
        @Nullable LocalDateTime recordedAt,
        @Nullable Trigger trigger,
        @Nullable Double triggerSeconds,
        @Nullable String device) {
    public static final EpisodeFacts NONE = new EpisodeFacts(null, null, null, null, null, null, null);

    /** These facts, with each unknown one taken from the others. */
    public EpisodeFacts orElse(EpisodeFacts others) {
        return new EpisodeFacts(
                either(patientId, others.patientId),
                either(patientName, others.patientName),
                either(birthDate, others.birthDate),
                either(recordedAt, others.recordedAt),
                either(trigger, others.trigger),
                either(triggerSeconds, others.triggerSeconds),
                either(device, others.device));
    }

    private static <T> @Nullable T either(@Nullable T first, @Nullable T second) {
        return first != null ? first : second;
    }

    /** Leaves out everything about the patient, so that a log cannot receive it by accident. */
    @Override
    public String toString() {
        return "EpisodeFacts[trigger=" + trigger + "]";
    }
}
