package org.rhythmdesk.io.idco;

import ca.uhn.hl7v2.DefaultHapiContext;
import ca.uhn.hl7v2.HL7Exception;
import ca.uhn.hl7v2.HapiContext;
import ca.uhn.hl7v2.model.GenericMessage;
import ca.uhn.hl7v2.model.GenericSegment;
import ca.uhn.hl7v2.model.Segment;
import ca.uhn.hl7v2.parser.DefaultXMLParser;
import ca.uhn.hl7v2.parser.EncodingCharacters;
import ca.uhn.hl7v2.parser.GenericModelClassFactory;
import ca.uhn.hl7v2.validation.impl.ValidationContextFactory;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.rhythmdesk.io.source.Limits;
import org.rhythmdesk.io.source.TextDecoding;
import org.rhythmdesk.io.xml.Xml;
import org.rhythmdesk.task.UserException;
import org.w3c.dom.Element;

/**
 * Parses the segments of HL7 messages with HAPI. Each segment is parsed alone and untyped, since portals differ in
 * version and depart from the message's structure.
 */
final class Messages {
    private static final int MOST_SEGMENTS = 200_000;

    /** HAPI warns that it has no typed structures, which are not needed. The field keeps the level from being collected. */
    private static final java.util.logging.Logger VERSION_LOG =
            java.util.logging.Logger.getLogger("ca.uhn.hl7v2.VersionLogger");

    static {
        VERSION_LOG.setLevel(java.util.logging.Level.OFF);
    }

    private final Path file;
    private final HapiContext context = new DefaultHapiContext(new GenericModelClassFactory());
    private final GenericMessage holder = new GenericMessage.V26(new GenericModelClassFactory());
    private final Segments read = new Segments();
    private int segments;

    private Messages(Path file) {
        this.file = file;
        context.setValidationContext(ValidationContextFactory.noValidation());
        holder.setParser(context.getPipeParser());
    }

    /** What a file says about each patient: one message, unless it is a batch. */
    static List<Message> read(Path file) throws IOException, UserException {
        Messages messages = new Messages(file);
        try {
            if (Xml.rootName(file, TextDecoding.head(file, 256)).isEmpty()) {
                messages.readPipes(CharacterSets.decode(Limits.readDocument(file)));
            } else {
                messages.readXml(Xml.parse(file), new DefaultXMLParser(messages.context));
            }
        } catch (HL7Exception | IllegalArgumentException | IndexOutOfBoundsException damage) {
            // The cause may quote the patient's name, so it is not kept.
            throw new UserException(file, "it is an HL7 message, but damaged");
        }
        return messages.read.messages;
    }

    private void readPipes(String text) throws HL7Exception, UserException {
        EncodingCharacters marks = EncodingCharacters.defaultInstance();
        // Some senders wrap Base64 into lines, so a line that starts no segment goes on with the one before.
        String separator = Pattern.quote(text.strip().replace("\u000B", "").substring(3, 4));
        for (String lines : text.split("[\\r\\n\\x0B\\x1C](?=[A-Z][A-Z\\d]{2}" + separator + ")")) {
            String line = lines.replaceAll("[\\r\\n\\x0B\\x1C]", "").strip();
            String name = line.substring(0, Math.min(3, line.length()));
            if (name.equals("MSH")) {
                marks = new EncodingCharacters(line.charAt(3), line.substring(4, 8));
            }
            if (Segments.WANTED.contains(name)) {
                Segment segment = new GenericSegment(holder, name);
                checkMarks(line, marks);
                context.getPipeParser().parse(segment, line, marks);
                accept(segment);
            }
        }
    }

    /** HAPI makes an object of every field and component. */
    private void checkMarks(String line, EncodingCharacters marks) throws UserException {
        String all = "" + marks.getFieldSeparator() + marks.getComponentSeparator() + marks.getRepetitionSeparator()
                + marks.getSubcomponentSeparator();
        if (line.chars().filter(letter -> all.indexOf(letter) >= 0).count() > 5000) {
            throw new UserException(file, "one of its segments has more values than the limit of 5,000");
        }
    }

    private void readXml(Element group, DefaultXMLParser parser) throws HL7Exception, UserException {
        for (Element child : Xml.children(group)) {
            String name = child.getLocalName();
            if (Segments.WANTED.contains(name)) {
                Segment segment = new GenericSegment(holder, name);
                parser.parse(segment, plain(child));
                accept(segment);
            } else if (name.length() > 3) {
                readXml(child, parser);
            }
        }
    }

    /** Drops a field with an absurd number, for which HAPI would make room, and indentation, which takes it minutes. */
    private static Element plain(Element element) {
        if (Xml.children(element).isEmpty()) {
            element.setTextContent(element.getTextContent().replaceAll("\\s+", " "));
        }
        for (Element child : Xml.children(element)) {
            if (child.getLocalName().matches("\\w+\\.[1-9]\\d?")) {
                plain(child);
            } else {
                element.removeChild(child);
            }
        }
        return element;
    }

    private void accept(Segment segment) throws HL7Exception, UserException {
        if (++segments > MOST_SEGMENTS) {
            throw new UserException(file, "it has more segments than the limit of 200,000");
        }
        read.add(segment);
    }
}
