package org.rhythmdesk.report.exchange;

import java.time.Instant;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.recording.EpisodeFacts;
import org.rhythmdesk.recording.Identity;
import org.rhythmdesk.recording.Moment;
import org.rhythmdesk.review.EpisodeSummary;
import org.rhythmdesk.review.SignOff;
import org.rhythmdesk.review.store.decisions.Addressing.Field;

/**
 * A result as an HL7 v2.5.1 ORU^R01 message in UTF-8. It is not written through HAPI, whose encoder passes on whatever
 * looks like an escape sequence in a user's text.
 */
record Hl7Message(EpisodeResult result) {
    private static final DateTimeFormatter INSTANT = DateTimeFormatter.ofPattern("uuuuMMddHHmmssZ", Locale.ROOT);
    private static final DateTimeFormatter WALL_CLOCK = DateTimeFormatter.ofPattern("uuuuMMddHHmmss", Locale.ROOT);
    private static final String STUDY = EpisodeResult.LOINC_CODE + "^" + EpisodeResult.LOINC_NAME + "^LN";

    /** HL7 reserves the names that start with 99 for local coding systems. */
    private static final String LOCAL_CODES = "99RD";

    /** The most characters that a coded value's text may have. */
    private static final int LONGEST_CODED_TEXT = 199;

    String text() {
        List<String> segments = new ArrayList<>();
        segments.add("MSH|^~\\&|"
                + String.join(
                        "|",
                        components(result.addressing().get(Field.SENDING_APPLICATION, "RhythmDesk")),
                        setting(Field.SENDING_FACILITY),
                        setting(Field.RECEIVING_APPLICATION),
                        setting(Field.RECEIVING_FACILITY))
                + "|" + time(result.writtenAt()) + "||ORU^R01^ORU_R01|" + result.messageId()
                + (result.summary().simulated() ? "|T" : "|P") + "|2.5.1||||||UNICODE UTF-8");
        String patientId = result.summary().patientId();
        if (patientId != null) {
            segments.add(patient(patientId));
            segments.add(
                    segment("PV1", Map.of(1, "1", 2, "O", 3, setting(Field.LOCATION), 7, setting(Field.PROVIDER))));
        }
        segments.add(segment(
                "ORC",
                Map.of(
                        1,
                        "RE",
                        3,
                        result.resultId() + "^RhythmDesk",
                        10,
                        setting(Field.PROVIDER),
                        12,
                        setting(Field.PROVIDER))));
        segments.add(order());
        List<EpisodeResult.Item> items =
                new ArrayList<>(List.of(new EpisodeResult.Item("conclusion", "Conclusion", null, result.conclusion())));
        items.addAll(result.items());
        Map<String, Integer> repeats = new HashMap<>();
        int place = 0;
        for (EpisodeResult.Item item : items) {
            String valueCode = item.valueCode();
            String value = valueCode == null
                    ? EpisodeResult.plain(item.value())
                            .lines()
                            .map(Hl7Message::escaped)
                            .collect(Collectors.joining("~"))
                    : coded(valueCode, item.value());
            segments.add(observation(
                    ++place,
                    valueCode == null ? "TX" : "CWE",
                    coded(item.code(), item.name()),
                    repeats.merge(item.code(), 1, Integer::sum),
                    value));
        }
        segments.add(observation(
                ++place,
                "ED",
                STUDY,
                1,
                "PDF^AP^PDF^Base64^" + Base64.getEncoder().encodeToString(result.pdf())));
        return String.join("\r", segments) + "\r";
    }

    private String setting(Field field) {
        return components(result.addressing().get(field, ""));
    }

    private static String components(String text) {
        return Stream.of(text.split("\\^", -1)).map(Hl7Message::escaped).collect(Collectors.joining("^"));
    }

    private String patient(String id) {
        EpisodeFacts facts = result.episode().recording().facts();
        Identity identity = facts.identity();
        // A name that came as one text does not tell the family name unless a comma follows it.
        String name = !identity.familyName().isEmpty()
                ? escaped(identity.familyName()) + "^" + escaped(identity.givenName())
                : facts.patientName() == null
                        ? "^^^^^^U"
                        : Stream.of(facts.patientName().split(",", 2))
                                .map(Hl7Message::escaped)
                                .collect(Collectors.joining("^"));
        return segment(
                "PID",
                Map.of(
                        1,
                        "1",
                        3,
                        result.identifiers(id, "RhythmDesk").stream()
                                .map(Hl7Message::identifier)
                                .collect(Collectors.joining("~")),
                        8,
                        escaped(identity.sex()),
                        5,
                        name,
                        7,
                        facts.birthDate() == null ? "" : DateTimeFormatter.BASIC_ISO_DATE.format(facts.birthDate())));
    }

    /** The physician who countersigned is the principal interpreter, and the reviewer then the assistant. */
    private String order() {
        EpisodeSummary summary = result.summary();
        SignOff physician = summary.signing().countersignature();
        return segment(
                "OBR",
                Map.of(
                        1,
                        "1",
                        3,
                        result.resultId() + "^RhythmDesk",
                        4,
                        STUDY,
                        7,
                        time(result.episode().recording().facts().moment()),
                        16,
                        setting(Field.PROVIDER),
                        22,
                        time(result.issuedAt()),
                        24,
                        "EC",
                        25,
                        status(),
                        32,
                        interpreter(physician != null ? physician : summary.signOff()),
                        33,
                        interpreter(physician != null ? summary.signOff() : null)));
    }

    private String observation(int place, String type, String identifier, int repeat, String value) {
        return segment(
                "OBX",
                Map.of(
                        1,
                        Integer.toString(place),
                        2,
                        type,
                        3,
                        identifier,
                        4,
                        Integer.toString(repeat),
                        5,
                        value,
                        11,
                        status()));
    }

    private String status() {
        return switch (result.status()) {
            case PRELIMINARY -> "P";
            case FINAL -> "F";
            case CORRECTED -> "C";
        };
    }

    private static String interpreter(@Nullable SignOff signature) {
        return signature == null ? "" : "&" + escaped(signature.reviewer()) + "^" + time(signature.at());
    }

    private static String coded(String code, String text) {
        return code + "^" + escaped(text.substring(0, Math.min(text.length(), LONGEST_CODED_TEXT))) + "^" + LOCAL_CODES;
    }

    private static String identifier(Identity.Identifier identifier) {
        String authority = Stream.of(identifier.authority().split("&", 3))
                .map(Hl7Message::escaped)
                .collect(Collectors.joining("&"));
        return (escaped(identifier.value()) + "^^^" + authority + "^" + escaped(identifier.type()))
                .replaceFirst("\\^+$", "");
    }

    private static String time(@Nullable Moment time) {
        return time == null
                ? ""
                : time.offset() == null
                        ? WALL_CLOCK.format(time.written())
                        : INSTANT.format(time.written().atOffset(time.offset()));
    }

    static String time(Instant instant) {
        return INSTANT.format(instant.atZone(ZoneId.systemDefault()));
    }

    /** Joins fields that are given by their number. */
    private static String segment(String name, Map<Integer, String> fields) {
        int last = fields.entrySet().stream()
                .filter(field -> !field.getValue().isEmpty())
                .mapToInt(Map.Entry::getKey)
                .max()
                .orElse(0);
        return name
                + IntStream.rangeClosed(1, last)
                        .mapToObj(number -> "|" + fields.getOrDefault(number, ""))
                        .collect(Collectors.joining());
    }

    static String escaped(String text) {
        return EpisodeResult.plain(text)
                .replace('\n', ' ')
                .replace("\\", "\\E\\")
                .replace("|", "\\F\\")
                .replace("^", "\\S\\")
                .replace("&", "\\T\\")
                .replace("~", "\\R\\");
    }
}
