package org.rhythmdesk.review;

import java.time.LocalDate;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.io.source.Dates;
import org.rhythmdesk.io.source.FactFields;
import org.rhythmdesk.recording.EpisodeFacts;
import org.rhythmdesk.recording.Identity;
import org.rhythmdesk.task.UserException;

/** A patient to enrol, as a user typed them. All but the ID may be empty. */
public record Enrolment(
        String id, String familyName, String givenName, String born, String model, String serial, String implanted) {
    /** Whether a text is empty, or a date that can be read only one way. */
    public static boolean isDate(String text) {
        return text.isBlank() || Dates.date(text) != null;
    }

    /** @throws UserException if the ID or a date will not do */
    public EpisodeFacts facts() throws UserException {
        if (id.isBlank()) {
            throw new UserException("A patient needs an ID, the one that their transmissions will give.");
        }
        if (id.strip().matches("\\d{3}-\\d\\d-\\d{4}")) {
            throw new UserException(
                    "That ID looks like a Social Security number, which is never stored. Use the clinic's own.");
        }
        if (!isDate(born) || !isDate(implanted)) {
            throw new UserException("A date cannot be read, or could be read two ways. Write it as 1950-01-31.");
        }
        Identity identity = Identity.of(
                List.of(new Identity.Identifier(id.strip(), "", "")), familyName.strip(), givenName.strip(), "");
        return FactFields.patient(identity.withDevice(model.strip(), serial.strip()), "", born, null);
    }

    public @Nullable LocalDate implantDate() {
        return Dates.date(implanted);
    }

    /** Leaves out everything about the patient, so that a log cannot receive it by accident. */
    @Override
    public String toString() {
        return "Enrolment";
    }
}
