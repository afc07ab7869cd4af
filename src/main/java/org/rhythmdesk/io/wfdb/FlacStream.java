package org.rhythmdesk.io.wfdb;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.rhythmdesk.io.source.Limits;
import org.rhythmdesk.task.UserException;

/**
 * Decodes one channel of a FLAC file (RFC 9639), checking each frame's CRC. A file that is cut short yields its whole
 * frames.
 */
final class FlacStream {
    private static final int[][] FIXED_PREDICTORS = {{}, {1}, {2, -1}, {3, -3, 1}, {4, -6, 4, -1}};
    private static final int[] SAMPLE_BITS = {0, 8, 12, 0, 16, 20, 24, 0};
    private static final int LEFT_SIDE = 8;
    private static final int SIDE_RIGHT = 9;
    private static final int MID_SIDE = 10;
    private static final int[] CRC_TABLE =
            IntStream.range(0, 256).map(FlacStream::crcOfByte).toArray();

    private final Path file;
    private final InputStream in;
    private final byte[] buffer = new byte[1 << 16];
    private int position;
    private int filled;
    private long cache;
    private int cachedBits;
    private int crc;

    private FlacStream(Path file, InputStream in) {
        this.file = file;
        this.in = in;
    }

    static int[] channel(Path file, int channel, long enough) throws IOException, UserException {
        try (InputStream in = Files.newInputStream(file)) {
            FlacStream stream = new FlacStream(file, in);
            int bits = stream.metadata();
            int[] samples = new int[1 << 12];
            int count = 0;
            while (count < enough) {
                int[] block = stream.frameOrNothing(channel, bits);
                if (block.length == 0) {
                    break;
                }
                Limits.checkLength(file, (double) count + block.length);
                if (count + block.length > samples.length) {
                    samples = Arrays.copyOf(samples, count + count / 2 + block.length);
                }
                System.arraycopy(block, 0, samples, count, block.length);
                count += block.length;
            }
            return Arrays.copyOf(samples, count);
        }
    }

    /** Passes the metadata blocks, and returns the bits per sample. */
    private int metadata() throws IOException, UserException {
        require(bits(32) == 0x664C6143);
        int sampleBits = 0;
        boolean last = false;
        while (!last) {
            last = bits(1) == 1;
            int type = bits(7);
            int length = bits(24);
            if (type == 0) {
                skipBytes(12);
                sampleBits = (bits(16) >> 4 & 31) + 1;
                length -= 14;
            }
            skipBytes(length);
        }
        require(sampleBits >= 4 && sampleBits <= 24);
        return sampleBits;
    }

    private int[] frameOrNothing(int channel, int streamBits) throws IOException, UserException {
        try {
            return frame(channel, streamBits);
        } catch (EOFException end) {
            return new int[0];
        }
    }

    private int[] frame(int channel, int streamBits) throws IOException, UserException {
        crc = 0;
        require(bits(16) >> 1 == 0x7FFC);
        int sizeCode = bits(4);
        int rateCode = bits(4);
        int layout = bits(4);
        int bitsCode = bits(4) >> 1;
        int sampleBits = bitsCode == 0 ? streamBits : SAMPLE_BITS[bitsCode];
        int channels = layout < LEFT_SIDE ? layout + 1 : 2;
        require(sizeCode > 0 && layout <= MID_SIDE && sampleBits > 0 && channel < channels);
        skipBytes(Integer.numberOfLeadingZeros(~(bits(8) << 24)) - 1);
        int size = switch (sizeCode) {
            case 1 -> 192;
            case 2, 3, 4, 5 -> 144 << sizeCode;
            case 6 -> bits(8) + 1;
            case 7 -> bits(16) + 1;
            default -> 1 << sizeCode;
        };
        skipBytes(1 + (rateCode == 12 ? 1 : rateCode > 12 ? 2 : 0));
        int[][] blocks = new int[channels][];
        for (int c = 0; c < channels; c++) {
            boolean side = layout >= LEFT_SIDE && c == (layout == SIDE_RIGHT ? 0 : 1);
            blocks[c] = subframe(size, sampleBits + (side ? 1 : 0));
        }
        cachedBits = 0;
        int computed = crc;
        require(bits(16) == computed);
        int[] out = blocks[channel];
        for (int i = 0; layout >= LEFT_SIDE && i < size; i++) {
            int first = blocks[0][i];
            int second = blocks[1][i];
            out[i] = switch (layout) {
                case LEFT_SIDE -> channel == 0 ? first : first - second;
                case SIDE_RIGHT -> channel == 0 ? first + second : second;
                default -> ((first << 1 | second & 1) + (channel == 0 ? second : -second)) >> 1;
            };
        }
        return out;
    }

    private int[] subframe(int size, int fullBits) throws IOException, UserException {
        int type = bits(7);
        int wasted = bits(1) == 1 ? zeros() + 1 : 0;
        int sampleBits = fullBits - wasted;
        int order = type == 1 ? size : type >= 32 ? type - 31 : type >= 8 ? type - 8 : 0;
        require(sampleBits > 0 && order <= size && (type <= 1 || type >= 8 && type <= 12 || type >= 32 && type < 64));
        int[] samples = new int[size];
        for (int i = 0; i < order; i++) {
            samples[i] = signed(sampleBits);
        }
        if (type == 0) {
            Arrays.fill(samples, signed(sampleBits));
        } else if (type > 1) {
            int[] weights = type < 32 ? FIXED_PREDICTORS[order] : new int[order];
            int shift = 0;
            if (type >= 32) {
                int precision = bits(4) + 1;
                shift = bits(5);
                for (int i = 0; i < order; i++) {
                    weights[i] = signed(precision);
                }
            }
            residuals(samples, order);
            for (int i = order; i < size; i++) {
                long prediction = 0;
                for (int k = 0; k < order; k++) {
                    prediction += (long) weights[k] * samples[i - 1 - k];
                }
                samples[i] += (int) (prediction >> shift);
            }
        }
        for (int i = 0; i < size; i++) {
            samples[i] <<= wasted;
        }
        return samples;
    }

    private void residuals(int[] samples, int order) throws IOException, UserException {
        int parameterBits = 4 + bits(2);
        int partitions = 1 << bits(4);
        require(parameterBits <= 5 && samples.length % partitions == 0 && samples.length / partitions >= order);
        int next = order;
        for (int partition = 1; partition <= partitions; partition++) {
            int rice = bits(parameterBits);
            int rawBits = rice == (1 << parameterBits) - 1 ? bits(5) : -1;
            for (; next < partition * (samples.length / partitions); next++) {
                if (rawBits >= 0) {
                    samples[next] = signed(rawBits);
                } else {
                    int folded = zeros() << rice | bits(rice);
                    samples[next] = folded >>> 1 ^ -(folded & 1);
                }
            }
        }
    }

    private int zeros() throws IOException {
        int count = 0;
        while (bits(1) == 0) {
            count++;
        }
        return count;
    }

    private int signed(int count) throws IOException {
        return bits(count) << -count >> -count;
    }

    private void skipBytes(int count) throws IOException {
        for (int i = 0; i < count; i++) {
            bits(8);
        }
    }

    private int bits(int count) throws IOException {
        while (cachedBits < count) {
            if (position == filled) {
                position = 0;
                filled = in.readNBytes(buffer, 0, buffer.length);
                if (filled == 0) {
                    throw new EOFException();
                }
            }
            int next = buffer[position++] & 0xFF;
            crc = (crc << 8 & 0xFFFF) ^ CRC_TABLE[crc >> 8 ^ next];
            cache = cache << 8 | next;
            cachedBits += 8;
        }
        cachedBits -= count;
        return (int) (cache >> cachedBits & (1L << count) - 1);
    }

    private static int crcOfByte(int value) {
        int sum = value << 8;
        for (int bit = 0; bit < 8; bit++) {
            sum = (sum << 1 ^ ((sum & 0x8000) != 0 ? 0x8005 : 0)) & 0xFFFF;
        }
        return sum;
    }

    private void require(boolean valid) throws UserException {
        if (!valid) {
            throw new UserException(file, "its FLAC data is damaged");
        }
    }
}
