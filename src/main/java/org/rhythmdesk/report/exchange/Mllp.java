package org.rhythmdesk.report.exchange;

import ca.uhn.hl7v2.llp.LLPException;
import ca.uhn.hl7v2.llp.MinLLPReader;
import ca.uhn.hl7v2.llp.MinLLPWriter;
import java.io.BufferedInputStream;
import java.io.FilterInputStream;
import java.io.IOException;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;

/** One connection's HL7 messages, framed by HAPI. A message stays bytes, since only its header knows its character set. */
public final class Mllp {
    public static final int LARGEST_MEGABYTES = 32;

    private final MinLLPReader reader;
    private final MinLLPWriter writer;
    private int received;

    /** A message over the limit. The connection cannot be read any further. */
    public static final class TooLargeException extends IOException {
        private static final long serialVersionUID = 1;

        TooLargeException() {
            super("the message is larger than " + LARGEST_MEGABYTES + " MB");
        }
    }

    public Mllp(Socket socket) throws IOException {
        writer = new MinLLPWriter(socket.getOutputStream(), StandardCharsets.ISO_8859_1);
        reader = new MinLLPReader(
                new BufferedInputStream(new FilterInputStream(socket.getInputStream()) {
                    @Override
                    public int read(byte[] buffer, int offset, int length) throws IOException {
                        int count = super.read(buffer, offset, length);
                        received += count;
                        if (received > LARGEST_MEGABYTES << 20) {
                            throw new TooLargeException();
                        }
                        return count;
                    }
                }),
                StandardCharsets.ISO_8859_1);
    }

    /** Returns the next message, or null if there is none. */
    public byte @Nullable [] read() throws IOException {
        received = 0;
        try {
            String message = reader.getMessage();
            return message == null ? null : message.getBytes(StandardCharsets.ISO_8859_1);
        } catch (LLPException unframed) {
            throw new IOException("what came is not framed by MLLP", unframed);
        }
    }

    public void write(byte[] message) throws IOException {
        try {
            writer.writeMessage(new String(message, StandardCharsets.ISO_8859_1));
        } catch (LLPException empty) {
            throw new IOException(empty);
        }
    }
}
