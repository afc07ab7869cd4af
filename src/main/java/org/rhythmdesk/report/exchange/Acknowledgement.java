package org.rhythmdesk.report.exchange;

import ca.uhn.hl7v2.HL7Exception;
import ca.uhn.hl7v2.preparser.PreParser;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.UUID;
import java.util.stream.Stream;

/**
 * HL7's answer to a message.
 *
 * @param code AA if it was accepted, AE if something is wrong with it, and AR if it could not be taken now
 * @param messageId the ID of the message that is answered
 */
public record Acknowledgement(String code, String messageId, String text) {
    /** Enough for a header, and for any answer. */
    private static final int HEAD_BYTES = 8192;

    public static Acknowledgement read(byte[] answer) {
        List<String> fields = fields(answer, "MSA-1", "MSA-2", "MSA-3", "ERR-8", "ERR-7", "ERR-3-2");
        return new Acknowledgement(
                fields.get(0),
                fields.get(1),
                fields.stream()
                        .skip(2)
                        .filter(text -> !text.isEmpty())
                        .findFirst()
                        .orElse(""));
    }

    /** Returns a message's ID, which is empty if it has no header. */
    public static String idOf(byte[] message) {
        return fields(message, "MSH-10").get(0);
    }

    /** Returns the answer to a message, addressed back to its sender. */
    public static byte[] to(byte[] message, String code, String why) {
        List<String> header = fields(message, "MSH-5", "MSH-6", "MSH-3", "MSH-4", "MSH-10", "MSH-12");
        String reason = Hl7Message.escaped(why.replaceAll("[^ -~]", "?"));
        return ("MSH|^~\\&|" + String.join("|", header.subList(0, 4)) + "|" + Hl7Message.time(Instant.now())
                        + "||ACK^R01^ACK|"
                        + UUID.randomUUID().toString().substring(0, 18) + "|P|"
                        + (header.get(5).isEmpty() ? "2.6" : header.get(5))
                        + "\rMSA|" + code + "|" + header.get(4)
                        + (why.isEmpty() ? "" : "\rERR|||207^Application internal error^HL70357|E||||" + reason) + "\r")
                .getBytes(StandardCharsets.ISO_8859_1);
    }

    /** CA is how a receiver in HL7's enhanced mode says that it has stored the message. */
    public boolean accepts(String sentId) {
        return (code.equals("AA") || code.equals("CA")) && messageId.equals(sentId);
    }

    private static List<String> fields(byte[] message, String... paths) {
        String head = new String(message, 0, Math.min(message.length, HEAD_BYTES), StandardCharsets.ISO_8859_1)
                .replaceAll("[\r\n]+", "\r");
        try {
            return Stream.of(PreParser.getFields(head, paths))
                    .map(field -> Objects.toString(field, ""))
                    .toList();
        } catch (HL7Exception | RuntimeException noMessage) {
            return Collections.nCopies(paths.length, "");
        }
    }
}
