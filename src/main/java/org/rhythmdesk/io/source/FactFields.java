package org.rhythmdesk.io.source;

import static org.rhythmdesk.recording.Warning.Kind.FACTS;

import java.text.Normalizer;
import java.time.Duration;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.recording.EpisodeFacts;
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
        LocalDateTime recordedAt = time == null ? null : Dates.dateTime(time);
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
                born == null ? null : Dates.date(born),
                recordedAt,
                cause,
                triggerSeconds,
                first(field, "device"));
    }

    /** The lines that {@link #ofLines} reads back. The patient's name and birth date are never exported. */
    public static List<String> lines(EpisodeFacts facts) {
        List<String> lines = new ArrayList<>();
        add(lines, "Patient", facts.patientId());
        add(lines, "Time", facts.recordedAt());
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
