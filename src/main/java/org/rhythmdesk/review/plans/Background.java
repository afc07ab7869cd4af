package org.rhythmdesk.review.plans;

import java.time.LocalDate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a reviewer should know about a patient beside their episodes. A text is empty if nothing is recorded.
 *
 * @param anticoagulation the drug, or "None"
 * @param note stands beside every episode
 */
public record Background(@Nullable LocalDate implantDate, String anticoagulation, String note) {
    /** Returns it in one line. */
    public String describe() {
        return Stream.of(
                        implantDate == null ? "" : "Implanted " + implantDate,
                        anticoagulation.isEmpty() ? "" : "Anticoagulation: " + anticoagulation,
                        note)
                .filter(part -> !part.isEmpty())
                .collect(Collectors.joining(". "));
    }
}
