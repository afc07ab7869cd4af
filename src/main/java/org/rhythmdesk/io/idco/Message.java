package org.rhythmdesk.io.idco;

import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.io.source.Dates;
import org.rhythmdesk.io.source.Digests;
import org.rhythmdesk.io.source.FactFields;
import org.rhythmdesk.io.source.Transmission;
import org.rhythmdesk.recording.EpisodeFacts;
import org.rhythmdesk.recording.Identity;
import org.rhythmdesk.recording.Moment;
import org.rhythmdesk.recording.Provenance;
import org.rhythmdesk.recording.Provenance.Mention.Status;
import org.rhythmdesk.recording.Trigger;

/** What one message says about one patient, whichever encoding it came in. Its reader fills in the fields. */
final class Message {
    private static final Pattern DEVICE_ID = Pattern.compile("(?i)model:(.*?)/?serial:(.*)");

    final List<Observation> observations = new ArrayList<>();
    final List<Report> reports = new ArrayList<>();
    final List<String> notes = new ArrayList<>();
    Identity identity = Identity.NONE;
    String born = "";
    String sentAt = "";
    String sessionId = "";
    String sessionAt = "";
    String sessionType = "";
    /** Whether the sender marked it as being for training or debugging. */
    boolean training;
    /** Whether it holds any term of the nomenclature, read or not. */
    boolean aboutDevice;

    List<Group> episodes() {
        return Group.of(observations, Term.EPISODE_ID, Term.EPISODE_DURATION);
    }

    /** The maker's own word is the more exact, since the standard has no type for most of a monitor's triggers. */
    static @Nullable Trigger triggerOf(Group episode) {
        return episode.trigger(Term.EPISODE_VENDOR_TYPE, Term.EPISODE_TYPE);
    }

    private Optional<Observation> value(Term term) {
        return observations.stream()
                .filter(one -> one.term() == term && one.status() != Status.WITHDRAWN)
                .findFirst();
    }

    private String code(Term term) {
        return value(term).map(Observation::code).orElse("");
    }

    private String deviceText(Term term) {
        return value(term)
                .map(one -> one.mnemonic().isEmpty() ? one.code() : one.mnemonic())
                .orElse("")
                .replace("MDC_IDC_ENUM_MFG_", "");
    }

    /** The facts that every episode shares. */
    EpisodeFacts facts() {
        Matcher named = identity.identifiers().stream()
                .map(one -> DEVICE_ID.matcher(one.value()))
                .filter(Matcher::matches)
                .findFirst()
                .orElse(null);
        String model =
                deviceText(Term.DEV_MODEL).isEmpty() && named != null ? named.group(1) : deviceText(Term.DEV_MODEL);
        String serial =
                deviceText(Term.DEV_SERIAL).isEmpty() && named != null ? named.group(2) : deviceText(Term.DEV_SERIAL);
        EpisodeFacts facts = FactFields.patient(
                identity.withDevice(model, serial),
                "",
                born,
                FactFields.joined(deviceText(Term.DEV_MFG), model, serial));
        return serial.isEmpty()
                ? facts
                : facts.orElse(
                        new EpisodeFacts("model:" + model + "/serial:" + serial, null, null, null, null, null, null));
    }

    /**
     * Tells an episode without samples from the patient's others. Earlier releases stored a hash of this very text, by
     * which they are still found.
     */
    String keyOf(Group episode, int index) {
        Moment time = episode.time();
        String type = Stream.of(Term.EPISODE_VENDOR_TYPE, Term.EPISODE_TYPE)
                .flatMap(term -> episode.value(term).stream())
                .map(value -> value.sentWords().replaceAll("MDC_IDC_ENUM_EPISODE_(VENDOR_)?TYPE_", ""))
                .filter(words -> !words.isEmpty())
                .distinct()
                .collect(Collectors.joining(", "));
        return String.join(
                "/",
                deviceText(Term.DEV_SERIAL),
                episode.id(),
                String.valueOf(time == null ? null : time.written()),
                type,
                time != null && !episode.id().isEmpty() ? "" : sessionAt + "/" + index);
    }

    /** Covers all but the header, which differs when a portal sends a message again, and Social Security numbers. */
    String digest() {
        MessageDigest digest = Digests.sha256();
        Stream.concat(
                        Stream.of(
                                identity.identifiers(),
                                identity.familyName(),
                                identity.givenName(),
                                born,
                                sessionId,
                                sessionAt,
                                observations,
                                notes),
                        reports.stream())
                .forEach(part -> digest.update((part + "\n").getBytes(StandardCharsets.UTF_8)));
        return HexFormat.of().formatHex(digest.digest(), 0, 16);
    }

    /** Only orders one sender's messages, so a time without an offset can be counted as UTC. */
    long sentAtMillis() {
        Moment sent = Stream.of(sentAt, sessionAt, code(Term.SESS_DTM))
                .map(Dates::moment)
                .filter(Objects::nonNull)
                .findFirst()
                .orElse(null);
        return sent == null
                ? 0
                : sent.in(ZoneOffset.UTC).toInstant(ZoneOffset.UTC).toEpochMilli();
    }

    Transmission transmission(String digest, List<Provenance.Document> documents) {
        Double burden = value(Term.STAT_AT_BURDEN_PERCENT)
                .map(Observation::number)
                .filter(percent -> percent >= 0 && percent <= 100)
                .orElse(null);
        Transmission.Battery battery =
                value(Term.MSMT_BATTERY_STATUS).map(Message::battery).orElse(null);
        // What cannot be understood is put before a person, and never dropped.
        List<String> allNotes = new ArrayList<>(notes);
        value(Term.MSMT_BATTERY_STATUS)
                .filter(sent -> battery == null)
                .ifPresent(sent -> allNotes.add("The battery's status is not understood: " + sent.words()));
        value(Term.STAT_AT_BURDEN_PERCENT)
                .filter(sent -> burden == null)
                .ifPresent(sent -> allNotes.add("The AF burden is not understood: " + sent.withUnit()));
        return new Transmission(
                digest,
                facts(),
                Stream.of(code(Term.SESS_DTM), sessionAt, sentAt)
                        .map(Dates::moment)
                        .filter(Objects::nonNull)
                        .findFirst()
                        .orElse(null),
                Dates.compactDate(code(Term.DEV_IMPLANT_DT)),
                episodes().size(),
                new Transmission.Status(
                        sessionId,
                        value(Term.SESS_TYPE)
                                .map(Observation::words)
                                .orElse(sessionType)
                                .replaceAll("(?<=\\p{Ll})(?=\\p{Lu})", " "),
                        battery,
                        batteryDetails(),
                        burden,
                        Stream.of(Term.STAT_AT_DTM_START, Term.STAT_AT_DTM_END)
                                .map(term -> Dates.compactDate(code(term)))
                                .filter(Objects::nonNull)
                                .map(String::valueOf)
                                .collect(Collectors.joining(" to ")),
                        Group.of(observations, Term.STAT_EPISODE_TYPE, Term.STAT_EPISODE_TOTAL_COUNT).stream()
                                .filter(counter -> !counter.words(
                                                Term.STAT_EPISODE_TYPE,
                                                Term.STAT_EPISODE_VENDOR_TYPE,
                                                Term.STAT_EPISODE_RECENT_COUNT)
                                        .isEmpty())
                                .map(this::counter)
                                .toList(),
                        Group.of(observations, Term.SET_ZONE_TYPE, Term.SET_ZONE_DETECTION_DETAILS).stream()
                                .map(Message::zone)
                                .toList(),
                        allNotes),
                documents);
    }

    /** ERI and EOL are the older words for the last two. */
    private static Transmission.@Nullable Battery battery(Observation status) {
        String words = " "
                + status.words()
                        .replaceAll("[_,]", " ")
                        .replace("ERI", "RRT")
                        .replace("EOL", "EOS")
                        .replace("BOL", "BOS")
                        .replace("MOL", "MOS")
                + " ";
        return Stream.of(Transmission.Battery.values())
                .filter(known -> words.contains(" " + known + " "))
                .reduce((first, second) -> second)
                .orElse(null);
    }

    private String batteryDetails() {
        return Stream.of(
                        value(Term.MSMT_BATTERY_VOLTAGE).map(Observation::withUnit),
                        value(Term.MSMT_BATTERY_REMAINING_LONGEVITY)
                                .map(left -> left.withUnit() + (left.unit().isEmpty() ? " months" : "") + " left"),
                        value(Term.MSMT_BATTERY_REMAINING_PERCENTAGE)
                                .map(left -> (left.bound() + left.code()) + " % left"),
                        value(Term.MSMT_BATTERY_RRT_DT)
                                .map(date -> Dates.compactDate(date.code()))
                                .map(date -> "RRT reached on " + date))
                .flatMap(Optional::stream)
                .collect(Collectors.joining(", "));
    }

    private Transmission.Counter counter(Group counter) {
        Trigger trigger = counter.trigger(Term.STAT_EPISODE_VENDOR_TYPE, Term.STAT_EPISODE_TYPE);
        String type = counter.words(Term.STAT_EPISODE_VENDOR_TYPE, Term.STAT_EPISODE_TYPE);
        long sent = episodes().stream()
                .filter(episode -> trigger != null
                        ? triggerOf(episode) == trigger
                        : episode.words(Term.EPISODE_VENDOR_TYPE, Term.EPISODE_TYPE)
                                .equals(type))
                .count();
        return new Transmission.Counter(
                type.isEmpty() ? "Untyped" : type.replace("Epis_", ""),
                counter.count(Term.STAT_EPISODE_RECENT_COUNT),
                counter.count(Term.STAT_EPISODE_TOTAL_COUNT),
                counter.code(Term.STAT_EPISODE_RECENT_COUNT_DTM_START),
                (int) sent);
    }

    private static String zone(Group zone) {
        return Stream.of(
                        zone.words(Term.SET_ZONE_VENDOR_TYPE, Term.SET_ZONE_TYPE, Term.SET_ZONE_STATUS),
                        zone.value(Term.SET_ZONE_DETECTION_INTERVAL)
                                .map(Observation::withUnit)
                                .orElse(""),
                        zone.code(Term.SET_ZONE_DETECTION_DETAILS))
                .filter(part -> !part.isEmpty())
                .collect(Collectors.joining(", "));
    }
}
