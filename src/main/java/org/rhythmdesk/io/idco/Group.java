package org.rhythmdesk.io.idco;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.io.source.Dates;
import org.rhythmdesk.io.strip.ReportText;
import org.rhythmdesk.recording.Moment;
import org.rhythmdesk.recording.Provenance.Mention.Status;
import org.rhythmdesk.recording.Trigger;

/** The values of one episode, zone or counter. */
final class Group {
    final String name;
    private final Map<Term, Observation> values = new EnumMap<>(Term.class);

    private Group(String name) {
        this.name = name;
    }

    /** Groups the values whose terms lie in a range. A term that comes again starts another group of the same name. */
    static List<Group> of(List<Observation> all, Term first, Term last) {
        List<Group> groups = new ArrayList<>();
        Map<String, Group> open = new HashMap<>();
        for (Observation value : all) {
            if (value.term().compareTo(first) >= 0 && value.term().compareTo(last) <= 0) {
                Group group = open.get(value.group());
                if (group == null
                        || group.values.containsKey(value.term()) && (group.name.isEmpty() || value.term() == first)) {
                    group = new Group(value.group());
                    open.put(group.name, group);
                    groups.add(group);
                }
                group.values.put(value.term(), value);
            }
        }
        return groups;
    }

    /** A single value that is withdrawn is left out. Those of an episode that is withdrawn whole still name it. */
    Optional<Observation> value(Term term) {
        return Optional.ofNullable(values.get(term))
                .filter(value -> value.status() != Status.WITHDRAWN || status() == Status.WITHDRAWN);
    }

    String code(Term term) {
        return value(term).map(Observation::code).orElse("");
    }

    @Nullable
    Integer count(Term term) {
        return value(term).map(Observation::number).map(Double::intValue).orElse(null);
    }

    String words(Term... terms) {
        return Stream.of(terms)
                .flatMap(term -> value(term).stream())
                .map(Observation::words)
                .filter(words -> !words.isEmpty())
                .distinct()
                .collect(Collectors.joining(", "));
    }

    /** The first trigger that some terms name, in their order. */
    @Nullable
    Trigger trigger(Term... terms) {
        return Stream.of(terms)
                .map(term -> ReportText.triggerIn(words(term)))
                .filter(Objects::nonNull)
                .findFirst()
                .orElse(null);
    }

    String id() {
        return code(Term.EPISODE_ID);
    }

    @Nullable
    Moment time() {
        return Dates.moment(code(Term.EPISODE_DTM));
    }

    Status status() {
        Observation id = values.get(Term.EPISODE_ID);
        if (id != null
                ? id.status() == Status.WITHDRAWN
                : values.values().stream().allMatch(value -> value.status() == Status.WITHDRAWN)) {
            return Status.WITHDRAWN;
        }
        return values.values().stream().allMatch(value -> value.status() == Status.FINAL)
                ? Status.FINAL
                : Status.CORRECTED;
    }
}
