package org.rhythmdesk.recording;

import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import org.jspecify.annotations.Nullable;

/**
 * What a file says about its episode. Whatever it does not say is null.
 *
 * @param patientId the ID that the file gives its patient
 * @param patientName for screens and reports only, never for logs or data exports
 * @param birthDate as private as the name
 * @param recordedAt the wall-clock time of the first sample, as the file wrote it
 * @param trigger why the device stored the episode
 * @param triggerSeconds when the device triggered, from the first sample
 * @param device any text that names the device
 * @param offset of {@code recordedAt} from UTC
 * @param identity the patient as the file sent them, or {@link Identity#NONE}
 */
public record EpisodeFacts(
        @Nullable String patientId,
        @Nullable String patientName,
        @Nullable LocalDate birthDate,
        @Nullable LocalDateTime recordedAt,
        @Nullable Trigger trigger,
        @Nullable Double triggerSeconds,
        @Nullable String device,
        @Nullable ZoneOffset offset,
        Identity identity) {
    /** The facts of a file that states none. */
    public static final EpisodeFacts NONE = new EpisodeFacts(null, null, null, null, null, null, null);

    /** Makes facts whose time has no offset, and whose patient has no more than an ID, a name and a birth date. */
    public EpisodeFacts(
            @Nullable String patientId,
            @Nullable String patientName,
            @Nullable LocalDate birthDate,
            @Nullable LocalDateTime recordedAt,
            @Nullable Trigger trigger,
            @Nullable Double triggerSeconds,
            @Nullable String device) {
        this(patientId, patientName, birthDate, recordedAt, trigger, triggerSeconds, device, null, Identity.NONE);
    }

    /** Returns the time of the first sample with its offset, or null. */
    public @Nullable Moment moment() {
        return recordedAt == null ? null : new Moment(recordedAt, offset);
    }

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
                either(device, others.device),
                recordedAt == null || recordedAt.equals(others.recordedAt) ? either(offset, others.offset) : offset,
                identity.orElse(others.identity));
    }

    /** Returns a copy with another time of the first sample at the same offset, or with none if that is null. */
    public EpisodeFacts withRecordedAt(@Nullable LocalDateTime other) {
        return new EpisodeFacts(
                patientId,
                patientName,
                birthDate,
                other,
                trigger,
                triggerSeconds,
                device,
                other == null ? null : offset,
                identity);
    }

    /** Returns a copy with another time and offset, or with none if that is null. */
    public EpisodeFacts withMoment(@Nullable Moment other) {
        return new EpisodeFacts(
                patientId,
                patientName,
                birthDate,
                other == null ? null : other.written(),
                trigger,
                triggerSeconds,
                device,
                other == null ? null : other.offset(),
                identity);
    }

    /** Returns a copy with another trigger, or with none if that is null. */
    public EpisodeFacts withTrigger(@Nullable Trigger other) {
        return new EpisodeFacts(
                patientId, patientName, birthDate, recordedAt, other, triggerSeconds, device, offset, identity);
    }

    /** Returns a copy with another identity. The patient's ID and name stay. */
    public EpisodeFacts withIdentity(Identity other) {
        return new EpisodeFacts(
                patientId, patientName, birthDate, recordedAt, trigger, triggerSeconds, device, offset, other);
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
