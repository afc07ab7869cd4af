package org.rhythmdesk.io.idco;

import ca.uhn.hl7v2.HL7Exception;
import ca.uhn.hl7v2.model.Segment;
import ca.uhn.hl7v2.util.Terser;
import java.io.ByteArrayOutputStream;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.io.pdf.PdfFormat;
import org.rhythmdesk.io.picture.PictureFormat;
import org.rhythmdesk.io.source.Dates;
import org.rhythmdesk.io.source.FactFields;
import org.rhythmdesk.io.strip.ReportText;
import org.rhythmdesk.recording.EpisodeFacts;
import org.rhythmdesk.recording.Trigger;

/** What one message says about a patient, the device, its episodes and their reports. Terms are matched by number. */
final class Transmission {
    private static final String MODEL = "720898";
    private static final String SERIAL = "720899";
    private static final String MAKER = "720900";
    private static final String EPISODE_ID = "739536";
    private static final String EPISODE_TIME = "739552";
    private static final String EPISODE_TYPE = "739568";
    private static final String VENDOR_TYPE = "739600";
    private static final String DURATION = "739712";
    private static final Set<String> EPISODE_TERMS =
            Set.of(EPISODE_ID, EPISODE_TIME, EPISODE_TYPE, VENDOR_TYPE, DURATION);

    /** @param data encoded, and joined from all the segments that the report was split over */
    record Report(String title, String group, boolean hexadecimal, StringBuilder data) {
        /** Returns nothing if the encoding is damaged. */
        byte[] content() {
            try {
                if (hexadecimal) {
                    return HexFormat.of().parseHex(data);
                }
                // Pieces that were encoded one by one each end in their own padding.
                ByteArrayOutputStream bytes = new ByteArrayOutputStream();
                for (String piece : data.toString().split("=+")) {
                    bytes.writeBytes(Base64.getMimeDecoder().decode(piece));
                }
                return bytes.toByteArray();
            } catch (IllegalArgumentException damaged) {
                return new byte[0];
            }
        }

        boolean startsDocument() {
            byte[] head = new Report(
                            title,
                            group,
                            hexadecimal,
                            new StringBuilder(data.substring(0, Math.min(64, data.length()))))
                    .content();
            return PdfFormat.isPdf(head) || PictureFormat.mediaType(head) != null;
        }
    }

    /** The rows that OBX-4 groups, by their terms. */
    record Episode(String group, Map<String, String> terms) {
        String id() {
            return terms.getOrDefault(EPISODE_ID, "");
        }

        @Nullable
        LocalDateTime time() {
            return Dates.compactDateTime(terms.getOrDefault(EPISODE_TIME, ""));
        }

        /** The maker's own word is the more exact, since the standard has no type for most of a monitor's triggers. */
        @Nullable
        Trigger trigger() {
            Trigger own = ReportText.triggerIn(terms.getOrDefault(VENDOR_TYPE, ""));
            return own != null ? own : ReportText.triggerIn(terms.getOrDefault(EPISODE_TYPE, ""));
        }

        String typeInWords() {
            return Stream.of(VENDOR_TYPE, EPISODE_TYPE)
                    .map(term -> terms.getOrDefault(term, "").replaceAll("MDC_IDC_ENUM_EPISODE_(VENDOR_)?TYPE_", ""))
                    .filter(words -> !words.isEmpty())
                    .distinct()
                    .collect(Collectors.joining(", "));
        }

        String duration() {
            return terms.getOrDefault(DURATION, "");
        }
    }

    final List<Episode> episodes = new ArrayList<>();
    final List<Report> reports = new ArrayList<>();
    final List<String> patientIds = new ArrayList<>();

    private final Map<String, Episode> open = new HashMap<>();
    private final Map<String, String> device = new HashMap<>();
    private EpisodeFacts patient = EpisodeFacts.NONE;
    private String session = "";

    boolean hasPatient() {
        return !patient.equals(EpisodeFacts.NONE);
    }

    void add(Segment segment) throws HL7Exception {
        switch (segment.getName()) {
            case "PID" -> addPatient(segment);
            case "OBR" -> session = session.isEmpty() ? value(segment, 7, 1) : session;
            case "OBX" -> addObservation(segment);
            default -> open.clear();
        }
    }

    private void addPatient(Segment segment) throws HL7Exception {
        String best = null;
        int bestRank = -1;
        for (int repetition = 0; segment.numFields() >= 3 && repetition < segment.getField(3).length; repetition++) {
            String id = Objects.toString(Terser.get(segment, 3, repetition, 1, 1), "")
                    .strip();
            String kind = Objects.toString(Terser.get(segment, 3, repetition, 5, 1), "");
            // The first is usually the device's; the clinic's own comes later.
            int rank = id.matches("(?i)model:.*|.*serial:.*")
                    ? 0
                    : kind.equals("U") ? 1 : kind.matches("MR|PI|PT") ? 3 : 2;
            if (!id.isEmpty()) {
                patientIds.add(id);
                best = rank > bestRank ? id : best;
                bestRank = Math.max(rank, bestRank);
            }
        }
        patient = new EpisodeFacts(
                best,
                FactFields.joined(value(segment, 5, 2), value(segment, 5, 1)),
                Dates.compactDate(value(segment, 7, 1)),
                null,
                null,
                null,
                null);
    }

    private void addObservation(Segment segment) throws HL7Exception {
        String term = value(segment, 3, 1);
        String code = value(segment, 5, 1);
        String words = value(segment, 5, 2);
        if (value(segment, 2, 1).equals("ED")) {
            Report report = report(segment);
            Report before = reports.isEmpty() ? null : reports.get(reports.size() - 1);
            if (before != null
                    && before.group.equals(report.group)
                    && before.startsDocument()
                    && !report.startsDocument()) {
                before.data.append(report.data);
            } else {
                reports.add(report);
            }
        } else if (term.equals(MODEL) || term.equals(SERIAL) || term.equals(MAKER)) {
            device.putIfAbsent(term, (words.isEmpty() ? code : words).replace("MDC_IDC_ENUM_MFG_", ""));
        } else if (EPISODE_TERMS.contains(term)) {
            String group = value(segment, 4, 1);
            Episode episode = open.get(group);
            // Without groups, a term that comes again starts the next episode.
            if (episode == null || episode.terms.containsKey(term) && (group.isEmpty() || term.equals(EPISODE_ID))) {
                episode = new Episode(group, new HashMap<>());
                open.put(group, episode);
                episodes.add(episode);
            }
            episode.terms.put(
                    term,
                    term.equals(DURATION)
                            ? (code + " " + value(segment, 6, 1)).strip()
                            : term.equals(EPISODE_ID) || term.equals(EPISODE_TIME)
                                    ? code
                                    : ((code.matches("\\d*") || code.equals(words) ? "" : code) + " " + words).strip());
        }
    }

    /** The data is the fifth component, but senders leave out some before it. */
    private static Report report(Segment segment) throws HL7Exception {
        StringBuilder data = new StringBuilder();
        boolean hexadecimal = false;
        for (int repetition = 0; segment.numFields() >= 5 && repetition < segment.getField(5).length; repetition++) {
            String longest = "";
            for (int component = 1; component <= 6; component++) {
                String text = Objects.toString(Terser.get(segment, 5, repetition, component, 1), "");
                hexadecimal |= text.equalsIgnoreCase("Hex");
                longest = text.length() > longest.length() ? text : longest;
            }
            data.append(longest.replaceAll("\\\\(\\.br|X0[DA](0A)?)\\\\|\\s", ""));
        }
        return new Report(value(segment, 3, 5) + " " + value(segment, 3, 2), value(segment, 4, 1), hexadecimal, data);
    }

    private static String value(Segment segment, int field, int component) throws HL7Exception {
        return Objects.toString(Terser.get(segment, field, 0, component, 1), "").strip();
    }

    /** The facts that every episode shares. */
    EpisodeFacts facts() {
        return patient.orElse(new EpisodeFacts(
                null,
                null,
                null,
                null,
                null,
                null,
                FactFields.joined(
                        device.getOrDefault(MAKER, ""),
                        device.getOrDefault(MODEL, ""),
                        device.getOrDefault(SERIAL, ""))));
    }

    /** Names an episode alike in every message that tells of it. */
    String keyOf(Episode episode) {
        boolean named = episode.time() != null && !episode.id().isEmpty();
        return String.join(
                "/",
                device.getOrDefault(SERIAL, ""),
                episode.id(),
                String.valueOf(episode.time()),
                episode.typeInWords(),
                named ? "" : session + "/" + episodes.indexOf(episode));
    }
}
