package org.rhythmdesk.io.source;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;

/** Reads binary files a block at a time. */
public final class Blocks {
    private Blocks() {}

    /** Fills the first {@code count} bytes from a position, and returns how many the file had. */
    public static int read(FileChannel file, long position, byte[] into, int count) throws IOException {
        ByteBuffer buffer = ByteBuffer.wrap(into, 0, count);
        int read = 0;
        while (buffer.hasRemaining() && read >= 0) {
            read = file.read(buffer, position + buffer.position());
        }
        return buffer.position();
    }
}
