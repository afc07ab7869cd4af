package org.rhythmdesk.review.store.episodes;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.zip.Deflater;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.InflaterInputStream;
import org.jdbi.v3.core.Handle;
import org.rhythmdesk.review.store.database.Columns;
import org.rhythmdesk.task.UserException;

/** Stores a lead's samples exactly, in compressed blocks small enough for any database. */
final class SampleBlocks {
    private static final int BLOCK_SAMPLES = 1 << 18;

    private SampleBlocks() {}

    static int count(int samples) {
        return (samples + BLOCK_SAMPLES - 1) / BLOCK_SAMPLES;
    }

    static byte[] encode(float[] samples, int block) {
        int from = block * BLOCK_SAMPLES;
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        Deflater deflater = new Deflater(Deflater.BEST_SPEED);
        try (OutputStream out = new DeflaterOutputStream(packed, deflater, 1 << 14)) {
            out.write(Columns.bytes(Arrays.copyOfRange(samples, from, Math.min(samples.length, from + BLOCK_SAMPLES))));
        } catch (IOException impossible) {
            throw new UncheckedIOException(impossible);
        } finally {
            deflater.end();
        }
        return packed.toByteArray();
    }

    /** A block that an interrupted import has left holds the same samples, and stays. */
    static void insert(Handle handle, long episodeId, int leadIndex, int block, byte[] packed) {
        handle.execute(
                "INSERT INTO sample_block (episode_id, lead_index, block_index, samples) VALUES (?, ?, ?, ?) ON CONFLICT DO NOTHING",
                episodeId,
                leadIndex,
                block,
                packed);
    }

    /** The samples from one index up to another, reading only the blocks that hold them. */
    static float[] read(Handle handle, long episodeId, int leadIndex, int from, int to) throws UserException {
        float[] samples = new float[to - from];
        for (int done = from; done < to; ) {
            int block = done / BLOCK_SAMPLES;
            byte[] packed = handle.select(
                            "SELECT samples FROM sample_block WHERE episode_id = ? AND lead_index = ? AND block_index = ?",
                            episodeId,
                            leadIndex,
                            block)
                    .mapTo(byte[].class)
                    .findOne()
                    .orElse(new byte[0]);
            try (InputStream in = new InflaterInputStream(new ByteArrayInputStream(packed))) {
                int count = (int) Math.min(to, (block + 1L) * BLOCK_SAMPLES) - done;
                ByteBuffer.wrap(in.readAllBytes())
                        .asFloatBuffer()
                        .get(done % BLOCK_SAMPLES, samples, done - from, count);
                done += count;
            } catch (IOException | IndexOutOfBoundsException damaged) {
                throw new UserException(
                        "This episode's samples are damaged in the workspace. Restore a backup, or delete the episode and import it again.",
                        damaged);
            }
        }
        return samples;
    }
}
