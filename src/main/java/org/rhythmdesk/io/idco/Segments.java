package org.rhythmdesk.io.idco;

import ca.uhn.hl7v2.HL7Exception;
import ca.uhn.hl7v2.model.Segment;
import ca.uhn.hl7v2.util.Terser;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.rhythmdesk.recording.Identity;
import org.rhythmdesk.recording.Provenance.Mention.Status;

/** Turns HL7 segments into messages, by IHE's profile for implantable devices (PCD-09). */
final class Segments {
    static final Set<String> WANTED = Set.of("MSH", "PID", "OBR", "OBX", "NTE");
    private static final Set<String> NO_VALUE = Set.of("NI", "NAV", "OFF");

    final List<Message> messages = new ArrayList<>();
    private boolean hasPatient;
    private String orderStatus = "";

    void add(Segment segment) throws HL7Exception {
        boolean isHeader = segment.getName().equals("MSH");
        if (isHeader || messages.isEmpty() || segment.getName().equals("PID") && hasPatient) {
            Message next = new Message();
            next.sentAt = isHeader ? value(segment, 7, 1) : messages.isEmpty() ? "" : last().sentAt;
            next.training = isHeader ? value(segment, 11, 1).matches("[TD]") : !messages.isEmpty() && last().training;
            messages.add(next);
            hasPatient = false;
            orderStatus = "";
        }
        switch (segment.getName()) {
            case "PID" -> addPatient(segment);
            case "OBR" -> addSession(segment);
            case "OBX" -> addObservation(segment);
            case "NTE" -> addNote(segment);
            default -> {}
        }
    }

    private Message last() {
        return messages.get(messages.size() - 1);
    }

    private void addPatient(Segment segment) throws HL7Exception {
        List<Identity.Identifier> identifiers = new ArrayList<>();
        for (int repetition = 0; repetition < repetitions(segment, 3); repetition++) {
            List<String> authority = new ArrayList<>();
            for (int part = 1; part <= 3; part++) {
                authority.add(value(segment, 3, repetition, 4, part));
            }
            identifiers.add(new Identity.Identifier(
                    value(segment, 3, repetition, 1, 1),
                    String.join("&", authority).replaceFirst("&+$", ""),
                    value(segment, 3, repetition, 5, 1)));
        }
        identifiers.add(new Identity.Identifier(value(segment, 19, 1), "", "SS"));
        last().identity = Identity.of(identifiers, value(segment, 5, 1), value(segment, 5, 2), value(segment, 8, 1));
        last().born = value(segment, 7, 1);
        hasPatient = true;
    }

    private void addSession(Segment segment) throws HL7Exception {
        orderStatus = value(segment, 25, 1);
        if (last().sessionAt.isEmpty()) {
            last().sessionId = value(segment, 3, 1);
            last().sessionAt = value(segment, 7, 1);
            last().sessionType = new Observation(
                            Term.SESS_TYPE, "", value(segment, 4, 1), value(segment, 4, 2), "", "", "", Status.FINAL)
                    .words();
        }
    }

    private void addNote(Segment segment) throws HL7Exception {
        List<String> lines = new ArrayList<>();
        for (int repetition = 0; repetition < repetitions(segment, 3); repetition++) {
            lines.add(value(segment, 3, repetition, 1, 1).replace("\\.br\\", "\n"));
        }
        String note = String.join("\n", lines).strip();
        if (!note.isEmpty()) {
            last().notes.add(note);
        }
    }

    private void addObservation(Segment segment) throws HL7Exception {
        String given = value(segment, 11, 1);
        Status status = given.matches("[WD]") || orderStatus.equals("X")
                ? Status.WITHDRAWN
                : given.equals("C") || given.isEmpty() && orderStatus.equals("C") ? Status.CORRECTED : Status.FINAL;
        if (value(segment, 2, 1).matches("ED|RP")) {
            if (status != Status.WITHDRAWN) {
                addReport(report(segment));
            }
            return;
        }
        Optional<Term> term = Term.of(value(segment, 3, 1), value(segment, 3, 2));
        last().aboutDevice |= term.isPresent() || value(segment, 3, 2).startsWith("MDC_IDC");
        String flag = value(segment, 8, 1);
        if (term.isPresent()
                && !NO_VALUE.contains(flag)
                && (status == Status.WITHDRAWN
                        || !(value(segment, 5, 1) + value(segment, 5, 2) + value(segment, 5, 9)).isEmpty())) {
            last().observations
                    .add(new Observation(
                            term.get(),
                            value(segment, 4, 1),
                            value(segment, 5, 1),
                            value(segment, 5, 2),
                            value(segment, 5, 9),
                            value(segment, 6, 1),
                            flag.matches("[<>]") ? flag : "",
                            status));
        }
    }

    private void addReport(Report report) {
        List<Report> reports = last().reports;
        Report before = reports.isEmpty() ? null : reports.get(reports.size() - 1);
        // Some senders number the pieces of one report, so the group may differ where the title does not.
        if (before != null
                && (before.group().equals(report.group()) || before.title().equals(report.title()))
                && !report.data().isEmpty()
                && before.startsDocument()
                && !report.startsDocument()) {
            before.data().append(report.data());
        } else {
            reports.add(report);
        }
    }

    /** The data is the fifth component, but senders leave out some before it. */
    private static Report report(Segment segment) throws HL7Exception {
        StringBuilder data = new StringBuilder();
        boolean hexadecimal = false;
        for (int repetition = 0;
                value(segment, 2, 1).equals("ED") && repetition < repetitions(segment, 5);
                repetition++) {
            String longest = "";
            for (int component = 1; component <= 6; component++) {
                String text = value(segment, 5, repetition, component, 1);
                hexadecimal |= text.equalsIgnoreCase("Hex");
                longest = text.length() > longest.length() ? text : longest;
            }
            data.append(longest.replaceAll("\\\\(\\.br|X0[DA](0A)?)\\\\|\\s", ""));
        }
        return new Report(value(segment, 3, 5) + " " + value(segment, 3, 2), value(segment, 4, 1), hexadecimal, data);
    }

    private static int repetitions(Segment segment, int field) throws HL7Exception {
        return segment.numFields() < field ? 0 : segment.getField(field).length;
    }

    private static String value(Segment segment, int field, int component) throws HL7Exception {
        return value(segment, field, 0, component, 1);
    }

    /** Two quotation marks are HL7's way to say that there is no value. */
    private static String value(Segment segment, int field, int repetition, int component, int part)
            throws HL7Exception {
        String text = Objects.toString(Terser.get(segment, field, repetition, component, part), "")
                .strip();
        return text.equals("\"\"") ? "" : text;
    }
}
