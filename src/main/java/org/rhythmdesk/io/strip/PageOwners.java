package org.rhythmdesk.io.strip;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.recording.EpisodeFacts;

/** Tells whose each page of a document is: by the patients' IDs, or by their names if it prints no ID. */
public final class PageOwners {
    private final boolean byId;
    private final List<Set<String>> owners = new ArrayList<>();

    public PageOwners(List<Sheet> sheets, List<PrintedEpisode> episodes) {
        byId = episodes.stream().anyMatch(episode -> episode.facts().patientId() != null);
        // A number that no episode is filed under, such as a physician's, tells no patients apart.
        Set<String> patients = episodes.stream()
                .map(episode -> patient(episode.facts()))
                .filter(Objects::nonNull)
                .collect(Collectors.toSet());
        String latest = null;
        for (Sheet sheet : sheets) {
            Set<String> named = new HashSet<>();
            for (Text line : sheet.lines()) {
                String patient = patient(ReportText.patient(List.of(line.words())));
                if (!patients.contains(patient)) {
                    continue;
                }
                // Strips above the page's first heading are still those of the patient before.
                if (named.isEmpty()
                        && latest != null
                        && sheet.rows().stream().anyMatch(row -> row.level() < line.y())
                        && sheet.rows().stream().anyMatch(row -> row.level() > line.y())) {
                    named.add(latest);
                }
                named.add(patient);
                latest = patient;
            }
            owners.add(named.isEmpty() && latest != null ? Set.of(latest) : named);
        }
    }

    private @Nullable String patient(EpisodeFacts facts) {
        return byId ? facts.patientId() : facts.patientName();
    }

    /** The pages, from 0, that tell of anyone but an episode's patient. */
    public Set<Integer> foreignTo(PrintedEpisode episode) {
        String own = patient(episode.facts());
        return IntStream.range(0, owners.size())
                .filter(page -> own != null && owners.get(page).stream().anyMatch(owner -> !owner.equals(own)))
                .boxed()
                .collect(Collectors.toSet());
    }
}
