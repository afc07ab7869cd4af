package org.rhythmdesk.io.idco;

import java.io.ByteArrayOutputStream;
import java.util.Base64;
import java.util.HexFormat;
import org.rhythmdesk.io.pdf.PdfFormat;
import org.rhythmdesk.io.picture.PictureFormat;

/**
 * A document in a message.
 *
 * @param group that of its episode; empty if it belongs to none
 * @param data encoded, and joined from all the segments that it was split over; empty if it is kept elsewhere
 */
record Report(String title, String group, boolean hexadecimal, StringBuilder data) {
    /** Returns nothing if the encoding is damaged. */
    byte[] content() {
        return decoded(data.toString());
    }

    boolean startsDocument() {
        byte[] head = decoded(data.substring(0, Math.min(64, data.length())));
        return PdfFormat.isPdf(head) || PictureFormat.mediaType(head) != null;
    }

    private byte[] decoded(String text) {
        try {
            if (hexadecimal) {
                return HexFormat.of().parseHex(text);
            }
            // Pieces that were encoded one by one each end in their own padding.
            ByteArrayOutputStream bytes = new ByteArrayOutputStream();
            for (String piece : text.split("=", -1)) {
                bytes.writeBytes(Base64.getMimeDecoder().decode(piece));
            }
            return bytes.toByteArray();
        } catch (IllegalArgumentException damaged) {
            return new byte[0];
        }
    }
}
