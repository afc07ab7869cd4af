package org.rhythmdesk.io.idco;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.rhythmdesk.io.xml.Xml;
import org.rhythmdesk.recording.Identity;
import org.rhythmdesk.recording.Provenance.Mention.Status;
import org.w3c.dom.Element;

/**
 * Reads Biotronik's XML, in which nested sections spell each term's name and repeated sections group the values. The
 * layout is known only from other people's parsers; no real file has been tried.
 */
final class BiotronikExport {
    static final String ROOT = "biotronik-ieee11073-export";
    private static final String PATIENT = "MDC_ATTR_PT_";
    private static final Map<String, String> PATIENT_CODES =
            Map.of("67930", "ID", "67932", "NAME_FAMILY", "67933", "NAME_GIVEN", "67928", "DOB");

    private final Message message = new Message();
    private final Map<String, String> patient = new HashMap<>();
    private int sections;

    private BiotronikExport() {}

    /** A message for each data set. */
    static List<Message> read(Element root) {
        List<Message> messages = new ArrayList<>();
        for (Element dataSet : Xml.at(root, "dataset")) {
            BiotronikExport export = new BiotronikExport();
            export.add(dataSet, "", "");
            export.message.identity = Identity.of(
                    List.of(new Identity.Identifier(export.ofPatient("ID"), "", "")),
                    export.ofPatient("NAME_FAMILY"),
                    export.ofPatient("NAME_GIVEN"),
                    switch (export.ofPatient("SEX").toLowerCase(Locale.ROOT)) {
                        case "f", "female" -> "F";
                        case "m", "male" -> "M";
                        default -> "";
                    });
            export.message.born = export.ofPatient("DOB");
            messages.add(export.message);
        }
        return messages;
    }

    private String ofPatient(String name) {
        return patient.getOrDefault(name, "");
    }

    private void add(Element section, String path, String group) {
        for (Element child : Xml.children(section)) {
            String name = path + child.getAttribute("name");
            if (child.getLocalName().equals("section")) {
                // The sections within an episode, a counter or a zone belong to its group.
                add(child, name + "_", path.matches(".*_(EPISODE|ZONE)_.*") ? group : Integer.toString(++sections));
            } else if (child.getLocalName().equals("value")) {
                addValue(child, name, group);
            }
        }
    }

    private void addValue(Element value, String name, String group) {
        String code = value.getAttribute("code").strip();
        String text = value.getTextContent().strip();
        if (PATIENT_CODES.containsKey(code) || name.startsWith(PATIENT)) {
            patient.putIfAbsent(PATIENT_CODES.getOrDefault(code, name.replace(PATIENT, "")), text);
        } else if (!text.isEmpty()) {
            message.aboutDevice |= name.startsWith("MDC_IDC");
            Term.of(code, name)
                    .ifPresent(term -> message.observations.add(
                            new Observation(term, group, text, "", "", value.getAttribute("unit"), "", Status.FINAL)));
        }
    }
}
