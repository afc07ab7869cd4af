package org.rhythmdesk.recording;

import java.time.LocalDate;
import java.time.LocalDateTime;
import org.jspecify.annotations.Nullable;

/**
 * What a file says about its episode. Whatever it does not say is null.
 *
 * @param patientId the ID that the file gives its patient
 * @param patientName for screens and reports only, never for logs or data exports
 * @param birthDate as private as the name
 * @param recordedAt the wall-clock time of the first sample, without a time zone
 * @param trigger why the device stored the episode
 * @param triggerSeconds when the device triggered, from the first sample
 * @param device any text that names the device
 */
public record EpisodeFacts(
        @Nullable String patientId,
        @Nullable String patientName,
        @Nullable LocalDate birthDate,
        @Nullable LocalDateTime recordedAt,
        @Nullable Trigger trigger,
        @Nullable Double triggerSeconds,
        @Nullable String device) {
    /** The facts of a file that states none. */
    public static final EpisodeFacts NONE = new EpisodeFacts(null, null, null, null, null, null, null);

    /**
     * Returns these facts with their gaps filled.
     *
     * @param others supplies each fact that is null here; where both know a fact, this one's wins
     */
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

    /** Returns a copy with another time of the first sample, or with none if that is null. */
    public EpisodeFacts withRecordedAt(@Nullable LocalDateTime other) {
        return new EpisodeFacts(patientId, patientName, birthDate, other, trigger, triggerSeconds, device);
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
