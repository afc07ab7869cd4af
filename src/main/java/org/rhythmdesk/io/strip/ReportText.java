package org.rhythmdesk.io.strip;

import java.time.LocalDateTime;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.io.source.Dates;
import org.rhythmdesk.recording.EpisodeFacts;
import org.rhythmdesk.recording.Identity;
import org.rhythmdesk.recording.Trigger;

/** The facts that a report's text states plainly, each after its label. */
public final class ReportText {
    private static final String VALUE = " {0,2}(\\S.{0,79}?)(?= {2}| · |$)";
    private static final Pattern NUMBER = Pattern.compile(
            "(?iu)\\b(?:[eé]pisod(?:e|io)|event) ?(?:#|no\\.?|nr\\.?|id|number)? ?[:#]? {0,2}#?((?:[A-Z]{1,5}-)?\\d{1,12})(?![\\w:./-]| (?:s|sec|min|bpm|ms)\\b)");
    private static final Pattern PATIENT_ID = Pattern.compile(
            "(?iu)(?:\\b(?:patient(?:en)?|pat\\.)[- ]?(?:id|nr|no|number|nummer)\\b\\.? ?[:#]?|\\bMRN ?[:#]?|(?:^| {2})ID ?:|· patient) {0,2}"
                    + "(?=[\\w./-]*\\d)([\\w./-]{1,64})");
    private static final Pattern NAME = Pattern.compile("(?iu)(?:^| {2})(?:patient name|patient|name) ?:" + VALUE);
    private static final Pattern BORN =
            Pattern.compile("(?iu)\\b(?:date of birth|birth ?date|dob|born|geburtsdatum)\\b ?:?" + VALUE);
    private static final Pattern TIME = Pattern.compile(
            "(?iu)\\b(?:recorded|recording (?:date|time)|(?:episode|event) (?:date|time)|date/time|detected|onset|acquired|aufgezeichnet|aufgenommen)\\b(.{8,60})");
    private static final Pattern DEVICE = Pattern.compile("(?iu)(?:^| {2})(?:device|model|gerät) ?:" + VALUE);
    private static final Pattern SERIAL =
            Pattern.compile("(?iu)\\bserial(?: number| no\\.?)? ?[:#] {0,2}([\\w-]{1,40})");
    private static final Pattern HEADING = Pattern.compile("(?iu)\\b(?:[eé]pisode|event|alert|trigger|type|reason)\\b");
    private static final Pattern CONTINUED =
            Pattern.compile("(?iu)\\b(?:continued|cont['’]?d|cont\\.|fortsetzung|suite)");
    private static final Map<Trigger, Pattern> TRIGGERS = Map.of(
            Trigger.AF, words("af|afib|ataf|at af|atrial fib\\w*|atrial flutter|vorhofflimmern"),
            Trigger.TACHYCARDIA, words("tachy\\w*|f?vt\\d?|vf|svt|nsvt|hvr|high (ventricular|v) rate"),
            Trigger.PAUSE, words("pause|asystol\\w+"),
            Trigger.BRADYCARDIA, words("brady\\w*"),
            Trigger.RATE_DROP, words("rate drop|srd"),
            Trigger.PATIENT, words("symptom\\w*|patient (activated|triggered|initiated|trigger)"));

    private ReportText() {}

    /** The trigger that some words name, or null if they name none or several. */
    public static @Nullable Trigger triggerIn(String words) {
        String plain = words.replaceAll("(?<=\\p{Ll})(?=\\p{Lu})|[_/-]", " ");
        List<Trigger> named = Arrays.stream(Trigger.values())
                .filter(trigger -> Objects.requireNonNull(TRIGGERS.get(trigger))
                        .matcher(plain)
                        .find())
                .toList();
        return named.size() == 1 ? named.get(0) : null;
    }

    /** The number of the last episode that some lines name, or null. */
    public static @Nullable String episodeNumber(List<String> lines) {
        return all(NUMBER, lines).reduce((first, second) -> second).orElse(null);
    }

    static boolean saysContinued(List<String> lines) {
        return lines.stream().anyMatch(line -> CONTINUED.matcher(line).find());
    }

    /** What the lines before an episode's first strip say about it. Lines about other episodes are passed over. */
    static EpisodeFacts episode(List<String> preamble) {
        String number = episodeNumber(preamble);
        int from = 0;
        boolean afterOther = false;
        for (int i = 0; i < preamble.size(); i++) {
            String named = episodeNumber(preamble.subList(i, i + 1));
            if (named != null) {
                from = afterOther && named.equals(number) ? i : from;
                afterOther = !named.equals(number);
            }
        }
        List<String> lines = preamble.subList(from, preamble.size());
        List<LocalDateTime> times = Stream.concat(
                        all(TIME, lines),
                        lines.stream().filter(line -> NUMBER.matcher(line).find()))
                .map(Dates::dateTime)
                .filter(Objects::nonNull)
                .distinct()
                .toList();
        List<Trigger> numbered = triggers(lines, NUMBER);
        List<Trigger> triggers = numbered.isEmpty() ? triggers(lines, HEADING) : numbered;
        return new EpisodeFacts(
                null,
                null,
                null,
                times.size() == 1 ? times.get(0) : null,
                triggers.size() == 1 ? triggers.get(0) : null,
                null,
                null);
    }

    /** What some lines say about the patient and the device. */
    static EpisodeFacts patient(List<String> lines) {
        String device = Stream.of(
                        all(DEVICE, lines).map(words -> words.replaceAll("(?i) serial.*", "")), all(SERIAL, lines))
                .flatMap(found -> found.limit(1))
                .collect(Collectors.joining(" "));
        boolean unclear = all(BORN, lines).anyMatch(words -> words.matches(".*\\d.*") && Dates.date(words) == null);
        return new EpisodeFacts(
                all(PATIENT_ID, lines).reduce((first, second) -> second).orElse(null),
                all(NAME, lines)
                        .map(words -> words.replaceAll(",? *\\(?\\d.*", ""))
                        .filter(words -> !words.contains(":") && words.length() > 2)
                        .reduce((first, second) -> second)
                        .orElse(null),
                all(BORN, lines)
                        .map(Dates::date)
                        .filter(Objects::nonNull)
                        .reduce((first, second) -> second)
                        .orElse(null),
                null,
                null,
                null,
                device.isEmpty() ? null : device,
                null,
                unclear ? Identity.NONE.with(Identity.Doubt.BIRTH_DATE) : Identity.NONE);
    }

    private static List<Trigger> triggers(List<String> lines, Pattern heading) {
        return lines.stream()
                .filter(line -> heading.matcher(line).find())
                .map(ReportText::triggerIn)
                .filter(Objects::nonNull)
                .distinct()
                .toList();
    }

    private static Stream<String> all(Pattern pattern, List<String> lines) {
        return lines.stream()
                .flatMap(line -> pattern.matcher(line).results())
                .map(match -> match.group(1).strip());
    }

    private static Pattern words(String alternatives) {
        return Pattern.compile("(?iu)\\b(?:" + alternatives + ")\\b");
    }
}
