package org.rhythmdesk.io.source;

import static org.rhythmdesk.recording.Warning.Kind.FACTS;

import java.text.Normalizer;
import java.time.Duration;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.recording.EpisodeFacts;
import org.rhythmdesk.recording.Identity;
import org.rhythmdesk.recording.Moment;
import org.rhythmdesk.recording.Trigger;
import org.rhythmdesk.recording.Warning;

/** Episode facts as named fields, the way header comments, title rows and {@code episodes.csv} give them. */
public final class FactFields {
    private static final Pattern FIELD = Pattern.compile("[#%\\s\"]*([\\p{L} _]{2,30})\"?\\s*[:=,;\\t]\\s*(.*)");

    private FactFields() {}

    /** Reads lines such as {@code Patient: p0142}. Other lines are passed over. */
    public static EpisodeFacts ofLines(List<String> lines, Consumer<Warning> warnings) {
        Map<String, String> fields = new HashMap<>();
        for (String line : lines) {
            Matcher field = FIELD.matcher(line);
            if (field.matches()) {
                fields.putIfAbsent(key(field.group(1)), field.group(2).replaceAll("^[\"\\s]+|[\",;\\s]+$", ""));
            }
        }
        return of(name -> fields.getOrDefault(name, ""), warnings);
    }

    /** Joins the parts of a fact that are there with spaces; null if none is. */
    public static @Nullable String joined(String... parts) {
        String joined =
                String.join(" ", parts).replaceAll("[\\s\\p{Cntrl}]+", " ").strip();
        return joined.isEmpty() ? null : joined;
    }

    /** A field's name without case, spaces or punctuation. */
    public static String key(String name) {
        return Normalizer.normalize(name, Normalizer.Form.NFKC)
                .replace('İ', 'i')
                .replace('ı', 'i')
                .toLowerCase(Locale.ROOT)
                .replaceAll("[^\\p{L}\\d]", "");
    }

    /** Reads fields by their {@link #key}; an absent one is empty. */
    public static EpisodeFacts of(UnaryOperator<String> field, Consumer<Warning> warnings) {
        String time = first(field, "time", "recorded", "recordedat", "recordeddate");
        String born = first(field, "birthdate", "dateofbirth", "born");
        String trigger = first(field, "trigger");
        String triggerTime = first(field, "triggers", "triggertime", "triggerseconds");
        Moment moment = time == null || Dates.dateTime(time) == null ? null : Dates.moment(time);
        LocalDateTime recordedAt = moment == null ? null : moment.written();
        LocalDate birthDate = born == null ? null : Dates.date(born);
        Trigger cause = trigger == null ? null : Trigger.parse(trigger).orElse(null);
        Double triggerSeconds = triggerTime == null ? null : seconds(triggerTime, recordedAt);
        if (time != null && recordedAt == null) {
            warnings.accept(
                    FACTS.because("The episode's time is unclear and was left out; write it as 2026-12-21 03:12:00"));
        }
        if (trigger != null && cause == null) {
            warnings.accept(
                    FACTS.because("The trigger \"" + trigger + "\" is unknown and was left out; the known ones are "
                            + Arrays.stream(Trigger.values()).map(Trigger::id).collect(Collectors.joining(", "))));
        }
        if (triggerTime != null && triggerSeconds == null) {
            warnings.accept(FACTS.because(
                    "The trigger time is unclear and was left out; write it as seconds from the first sample"));
        }
        return new EpisodeFacts(
                first(field, "patient", "patientid"),
                first(field, "name", "patientname"),
                birthDate,
                recordedAt,
                cause,
                triggerSeconds,
                first(field, "device"),
                moment == null ? null : moment.offset(),
                born != null && birthDate == null ? Identity.NONE.with(Identity.Doubt.BIRTH_DATE) : Identity.NONE);
    }

    /**
     * The facts of a patient whom a message or a standard file names.
     *
     * @param wholeName for a file that gives the name only as one text; else empty
     * @param born the birth date as written, or empty
     */
    public static EpisodeFacts patient(Identity identity, String wholeName, String born, @Nullable String device) {
        LocalDate birthDate = born.matches("\\d{8}.*") ? Dates.compactDate(born) : Dates.date(born);
        String name = joined(identity.givenName(), identity.familyName());
        return new EpisodeFacts(
                identity.filingId(),
                name != null ? name : joined(wholeName),
                birthDate,
                null,
                null,
                null,
                device,
                null,
                birthDate == null && born.chars().anyMatch(Character::isLetterOrDigit)
                        ? identity.with(Identity.Doubt.BIRTH_DATE)
                        : identity);
    }

    /** The facts of a file that carries a report, completed by the report's own, which may name another patient. */
    public static EpisodeFacts around(EpisodeFacts carrier, EpisodeFacts printed) {
        EpisodeFacts both = carrier.orElse(printed);
        if (!namesAnother(carrier, printed)) {
            return both;
        }
        return carrier.withIdentity(carrier.identity().with(Identity.Doubt.OTHER_PATIENT))
                .withMoment(both.moment())
                .withTrigger(both.trigger());
    }

    /** A carrier that knows the patient only by the device cannot contradict an ID. A name may be printed in part. */
    private static boolean namesAnother(EpisodeFacts carrier, EpisodeFacts printed) {
        Identity identity = carrier.identity();
        List<String> ids = identity.identifiers().stream()
                .filter(one -> !one.namesDevice())
                .map(Identity.Identifier::value)
                .collect(Collectors.toCollection(ArrayList::new));
        Optional.ofNullable(identity.identifiers().isEmpty() ? carrier.patientId() : null)
                .ifPresent(ids::add);
        String id = printed.patientId();
        return id != null
                        && !ids.isEmpty()
                        && Stream.of(ids, identity.socialSecurityNumbers(), List.of(identity.serial()))
                                .flatMap(List::stream)
                                .noneMatch(known -> isSameId(known, id))
                || carrier.birthDate() != null
                        && printed.birthDate() != null
                        && !carrier.birthDate().equals(printed.birthDate())
                || carrier.patientName() != null
                        && printed.patientName() != null
                        && Collections.disjoint(words(carrier.patientName()), words(printed.patientName()));
    }

    private static boolean isSameId(String one, String other) {
        return key(one).replaceFirst("^0+", "").equals(key(other).replaceFirst("^0+", ""));
    }

    private static List<String> words(String name) {
        return Stream.of(Normalizer.normalize(name, Normalizer.Form.NFKD).split("[\\s,.^-]+"))
                .map(word -> key(word.replaceAll("\\p{M}", "")))
                .toList();
    }

    /** The lines that {@link #ofLines} reads back. The patient's name and birth date are never exported. */
    public static List<String> lines(EpisodeFacts facts) {
        List<String> lines = new ArrayList<>();
        add(lines, "Patient", facts.patientId());
        add(lines, "Time", facts.moment());
        add(lines, "Trigger", facts.trigger() == null ? null : facts.trigger().id());
        add(lines, "Trigger time", facts.triggerSeconds());
        add(lines, "Device", facts.device());
        return lines;
    }

    private static void add(List<String> lines, String name, @Nullable Object value) {
        if (value != null) {
            lines.add(name + ": " + value.toString().replaceAll("\\p{Cntrl}", " "));
        }
    }

    private static @Nullable Double seconds(String text, @Nullable LocalDateTime start) {
        String number = text.replace(',', '.').replaceAll("\\s*s$", "");
        if (number.matches("\\d{1,9}(\\.\\d*)?([eE][-+]?0?\\d)?")) {
            return Double.valueOf(number);
        }
        LocalDateTime moment = Dates.dateTime(text);
        return moment == null || start == null || moment.isBefore(start)
                ? null
                : Duration.between(start, moment).toMillis() / 1e3;
    }

    private static @Nullable String first(UnaryOperator<String> field, String... keys) {
        return Arrays.stream(keys)
                .map(field)
                .map(String::strip)
                .filter(value -> !value.isEmpty())
                .findFirst()
                .orElse(null);
    }
}
