package org.rhythmdesk.io.xdf;

import static org.rhythmdesk.recording.Warning.Kind.CUT_SHORT;
import static org.rhythmdesk.recording.Warning.Kind.TIMING;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import org.rhythmdesk.io.source.Blocks;
import org.rhythmdesk.io.source.LeadNames;
import org.rhythmdesk.io.source.Limits;
import org.rhythmdesk.io.source.format.Channel;
import org.rhythmdesk.io.source.format.Format;
import org.rhythmdesk.io.source.format.SignalFile;
import org.rhythmdesk.io.source.format.TimedLoader;
import org.rhythmdesk.io.source.timing.TimedRows;
import org.rhythmdesk.recording.EpisodeFacts;
import org.rhythmdesk.recording.Warning;
import org.rhythmdesk.task.UserException;

/** Reads the sampled streams of an XDF file. All start when the first stream with an ECG does, so that they line up. */
public final class XdfFormat implements Format {
    private static final String MAGIC = "XDF:";
    private static final int STREAM_HEADER = 2;
    private static final int SAMPLES = 3;
    private static final int CLOCK_OFFSET = 4;

    /** Enough for a chunk's length, tag and stream, and then a count of samples or a clock offset. */
    private static final int PREFIX_BYTES = 32;

    private static final double NOTABLE_RATE_ERROR = 0.01;
    private static final int LEAST_SAMPLES = 32;
    private static final double LOWEST_RATE_HZ = 25;

    @Override
    public boolean recognises(Path file, byte[] head) {
        return new String(head, StandardCharsets.ISO_8859_1).startsWith(MAGIC);
    }

    @Override
    public SignalFile open(Path file, Consumer<Warning> warnings) throws IOException, UserException {
        List<XdfStream> streams = streams(file, warnings).stream()
                .filter(stream ->
                        stream.isSampled() && stream.samples() >= LEAST_SAMPLES && stream.rateHz() >= LOWEST_RATE_HZ)
                .toList();
        if (streams.isEmpty()) {
            throw new UserException(
                    file, "it holds no ECG: its streams are markers, or are too slow or too short to be one");
        }
        double origin = streams.stream()
                .filter(stream -> stream.names().stream().anyMatch(LeadNames::isEcg))
                .findFirst()
                .orElse(streams.get(0))
                .startSeconds();
        List<Channel> channels = new ArrayList<>();
        for (XdfStream stream : streams) {
            List<String> names = stream.names();
            List<String> units = stream.units();
            Limits.checkChannels(file, (long) channels.size() + names.size());
            for (int c = 0; c < names.size(); c++) {
                channels.add(new Channel(
                        names.get(c),
                        stream.rateHz(),
                        units.get(c),
                        loader(file, stream, c, origin, warnings),
                        stream::samples));
            }
        }
        return new SignalFile(file, channels, EpisodeFacts.NONE);
    }

    private static TimedLoader loader(
            Path file, XdfStream stream, int channel, double origin, Consumer<Warning> warnings) {
        return (enough, givenHz) -> {
            int count = (int) Math.min(stream.samples(), enough);
            Limits.checkHeld(file, (double) count * (3 * Double.BYTES + 3 * Float.BYTES));
            double[] seconds = new double[count];
            float[] values = new float[count];
            stream.read(channel, seconds, values);
            if (enough != Channel.WHOLE) {
                return new Channel.Samples(stream.rateHz(), values);
            }
            // The header's rate is nominal, so it counts only for a stream without time stamps.
            double statedHz = Double.isNaN(seconds[0]) ? stream.rateHz() : Double.NaN;
            Channel.Samples placed = new TimedRows(file, seconds, values, count).place(statedHz, givenHz, warnings);
            if (Math.abs(placed.rateHz() / stream.rateHz() - 1) > NOTABLE_RATE_ERROR) {
                warnings.accept(TIMING.because(String.format(
                        Locale.ROOT,
                        "The stream's nominal rate is %.6g Hz, but its time stamps give %.6g Hz",
                        stream.rateHz(),
                        placed.rateHz())));
            }
            double late = Math.rint((stream.startSeconds() - origin) * placed.rateHz());
            float[] own = placed.values();
            if (!(Math.abs(late) > 0)) {
                return placed;
            }
            if (Math.abs(late) >= own.length) {
                warnings.accept(TIMING.because("The file's streams do not overlap in time, so they were not lined up"));
                return placed;
            }
            float[] shifted = Limits.allocate(file, own.length + late, own.length);
            int skipped = (int) Math.max(0, -late);
            System.arraycopy(own, skipped, shifted, (int) Math.max(0, late), own.length - skipped);
            return new Channel.Samples(placed.rateHz(), shifted);
        };
    }

    /** Walks the chunks, each of which is a length, a tag and its content. */
    private static Collection<XdfStream> streams(Path file, Consumer<Warning> warnings)
            throws IOException, UserException {
        Map<Integer, XdfStream> streams = new LinkedHashMap<>();
        try (FileChannel in = FileChannel.open(file)) {
            long size = in.size();
            for (long position = MAGIC.length(); position < size; ) {
                ByteBuffer prefix = ByteBuffer.allocate(PREFIX_BYTES).order(ByteOrder.LITTLE_ENDIAN);
                Blocks.read(in, position, prefix.array(), PREFIX_BYTES);
                long length = count(prefix);
                if (length < Short.BYTES || length > size - position - prefix.position()) {
                    warnings.accept(CUT_SHORT.because("The file is cut off or damaged at byte " + position
                            + "; what stands before that was read"));
                    break;
                }
                long end = position + prefix.position() + length;
                int tag = prefix.getShort();
                int id = prefix.getInt();
                XdfStream stream = streams.get(id);
                if (tag == STREAM_HEADER) {
                    if (length < Short.BYTES + Integer.BYTES || length > Limits.HEADER_BYTES) {
                        throw damaged(file);
                    }
                    byte[] xml = new byte[(int) (end - position - prefix.position())];
                    Blocks.read(in, position + prefix.position(), xml, xml.length);
                    streams.putIfAbsent(id, new XdfStream(file, xml));
                } else if (tag == SAMPLES && stream != null) {
                    long samples = count(prefix);
                    stream.addChunk(position + prefix.position(), end - position - prefix.position(), samples);
                } else if (tag == CLOCK_OFFSET && stream != null) {
                    stream.clock().addOffset(prefix.getDouble(), prefix.getDouble());
                }
                position = end;
            }
        }
        return streams.values();
    }

    /** A number that its first byte gives 1, 4 or 8 bytes; −1 if that byte is another. */
    private static long count(ByteBuffer data) {
        return switch (data.get()) {
            case 1 -> Byte.toUnsignedLong(data.get());
            case 4 -> Integer.toUnsignedLong(data.getInt());
            case 8 -> data.getLong();
            default -> -1;
        };
    }

    static UserException damaged(Path file) {
        return new UserException(file, "its XDF data is damaged");
    }
}
