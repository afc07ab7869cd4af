package org.rhythmdesk.io.brainvision;

import static org.rhythmdesk.recording.Warning.Kind.CUT_SHORT;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.rhythmdesk.io.source.Blocks;
import org.rhythmdesk.io.source.FileNames;
import org.rhythmdesk.io.source.Limits;
import org.rhythmdesk.io.source.TextDecoding;
import org.rhythmdesk.io.source.format.Channel;
import org.rhythmdesk.recording.Warning;
import org.rhythmdesk.task.UserException;

/** The samples of a BrainVision recording: binary or text, sample by sample or channel by channel. */
record DataFile(Settings header, Path data, int channels, Consumer<Warning> warnings) {
    private static final int BLOCK_BYTES = 1 << 20;

    float[] read(int channel, double resolution, int enough) throws IOException, UserException {
        boolean byChannel = header.text("DataOrientation", "MULTIPLEXED").equalsIgnoreCase("VECTORIZED");
        float[] values = header.text("DataFormat", "BINARY").equalsIgnoreCase("ASCII")
                ? text(channel, byChannel, enough)
                : binary(channel, byChannel, enough);
        for (int i = 0; i < values.length; i++) {
            values[i] = (float) (values[i] * resolution);
        }
        if (enough == Channel.WHOLE && values.length < header.number("DataPoints", "0")) {
            warnings.accept(CUT_SHORT.because(FileNames.name(data) + " is shorter than its header says"));
        }
        return values;
    }

    /** The samples of each channel that a binary file holds. A text file's are unknown, and count as none. */
    long length() throws IOException, UserException {
        if (header.text("DataFormat", "BINARY").equalsIgnoreCase("ASCII")) {
            return 0;
        }
        long frames = sampleBytes() / (header.text("BinaryFormat", "INT_16").endsWith("16") ? 2 : 4) / channels;
        double stated = header.number("DataPoints", "0");
        return stated >= 1 ? (long) Math.min(frames, stated) : frames;
    }

    /** The size of a binary file without what stands before and after its samples. */
    private long sampleBytes() throws IOException, UserException {
        if (size("SegmentHeaderSize") > 0) {
            throw new UserException(
                    header.file(), "its data has a header before each segment; export it as one continuous recording");
        }
        return Math.max(0, Files.size(data) - size("DataOffset") - size("TrailerSize"));
    }

    private long size(String key) throws UserException {
        double bytes = header.number(key, "0");
        if (bytes < 0 || bytes > Integer.MAX_VALUE) {
            throw new UserException(header.file(), "its " + key + " is impossible");
        }
        return (long) bytes;
    }

    private float[] binary(int channel, boolean byChannel, int enough) throws IOException, UserException {
        String format = header.text("BinaryFormat", "INT_16").toUpperCase(Locale.ROOT);
        if (!Set.of("INT_16", "UINT_16", "INT_32", "IEEE_FLOAT_32").contains(format)) {
            throw new UserException(header.file(), format + " is no BrainVision binary format");
        }
        int bytes = format.endsWith("16") ? 2 : 4;
        long frames = sampleBytes() / bytes / channels;
        double stated = header.number("DataPoints", "0");
        if (byChannel && stated > frames) {
            throw new UserException(
                    header.file(),
                    FileNames.name(data) + " is shorter than its header says, and its channels lie one after another");
        }
        frames = stated >= 1 ? (long) Math.min(frames, stated) : frames;
        Limits.checkLength(header.file(), frames);
        float[] values = new float[(int) Math.min(frames, enough)];
        int stride = byChannel ? bytes : bytes * channels;
        int perBlock = Math.min(values.length, BLOCK_BYTES / stride);
        ByteBuffer block = ByteBuffer.allocate(perBlock * stride)
                .order(
                        header.text("UseBigEndianOrder", "NO").equalsIgnoreCase("YES")
                                ? ByteOrder.BIG_ENDIAN
                                : ByteOrder.LITTLE_ENDIAN);
        long start = size("DataOffset") + bytes * (byChannel ? channel * frames : channel);
        boolean floats = format.startsWith("IEEE");
        int mask = format.startsWith("U") ? 0xFFFF : -1;
        try (FileChannel in = FileChannel.open(data)) {
            for (int i = 0; i < values.length; i++) {
                int at = i % perBlock * stride;
                if (at == 0) {
                    Blocks.read(in, start + (long) i * stride, block.array(), block.capacity());
                }
                values[i] = floats ? block.getFloat(at) : bytes == 4 ? block.getInt(at) : block.getShort(at) & mask;
            }
        }
        return values;
    }

    private float[] text(int channel, boolean byChannel, int enough) throws IOException, UserException {
        int skippedColumns = (int) Math.max(0, Math.min(Limits.CHANNELS, header.number("SkipColumns", "0")));
        double[] numbers;
        try (BufferedReader in = TextDecoding.open(data)) {
            Stream<String[]> rows = in.lines()
                    .skip((long) Math.max(0, header.number("SkipLines", "0")))
                    .filter(line -> !line.isBlank())
                    .map(line -> line.strip().split("\\s+", -1));
            Stream<String> cells = byChannel
                    ? rows.skip(channel)
                            .limit(1)
                            .flatMap(row -> Arrays.stream(row).skip(skippedColumns))
                    : rows.map(row -> skippedColumns + channel < row.length ? row[skippedColumns + channel] : "NaN");
            numbers = cells.limit(enough)
                    .mapToDouble(cell -> Double.parseDouble(cell.replace(',', '.')))
                    .toArray();
        } catch (NumberFormatException e) {
            throw new UserException(data, "it holds words where its header announces numbers");
        }
        float[] values = new float[numbers.length];
        for (int i = 0; i < values.length; i++) {
            values[i] = (float) numbers[i];
        }
        return values;
    }
}
