package org.rhythmdesk.io.atc;

import static org.rhythmdesk.recording.Warning.Kind.CUT_SHORT;
import static org.rhythmdesk.recording.Warning.Kind.DAMAGED;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.rhythmdesk.io.source.Dates;
import org.rhythmdesk.io.source.Limits;
import org.rhythmdesk.io.source.format.Channel;
import org.rhythmdesk.io.source.format.Format;
import org.rhythmdesk.io.source.format.SignalFile;
import org.rhythmdesk.recording.EpisodeFacts;
import org.rhythmdesk.recording.Warning;
import org.rhythmdesk.task.UserException;

/** Reads little-endian blocks, each of a tag, a length, data, and the sum of all those bytes. */
public final class AtcFormat implements Format {
    private static final int HEADER_BYTES = 12;
    private static final int DATE_BYTES = 32;
    private static final Map<String, String> LEADS =
            Map.of("ecg ", "I", "ecg2", "II", "ecg3", "III", "ecg4", "aVR", "ecg5", "aVL", "ecg6", "aVF");

    @Override
    public boolean recognises(Path file, byte[] head) {
        return new String(head, StandardCharsets.ISO_8859_1).startsWith("ALIVE\0");
    }

    @Override
    public SignalFile open(Path file, Consumer<Warning> warnings) throws IOException, UserException {
        Map<String, ByteBuffer> blocks =
                blocks(ByteBuffer.wrap(Limits.readDocument(file)).order(ByteOrder.LITTLE_ENDIAN), warnings);
        ByteBuffer format = blocks.get("fmt ");
        if (format == null || format.limit() < 5 || format.get(0) != 1) {
            throw new UserException(
                    file, "it is a Kardia file whose format block is missing, damaged or of an unknown kind");
        }
        double rateHz = format.getShort(1) & 0xFFFF;
        int nanovolts = format.getShort(3) & 0xFFFF;
        List<Channel> channels = new ArrayList<>();
        blocks.forEach((tag, block) -> {
            String lead = LEADS.get(tag);
            if (lead != null) {
                float[] values = new float[block.limit() / 2];
                for (int i = 0; i < values.length; i++) {
                    values[i] = (float) (block.getShort(2 * i) * (nanovolts > 0 ? nanovolts * 1e-6 : 1));
                }
                channels.add(Channel.of(lead, rateHz, nanovolts > 0 ? "mV" : "", values));
            }
        });
        ByteBuffer info = blocks.getOrDefault("info", ByteBuffer.allocate(0));
        String date = StandardCharsets.ISO_8859_1
                .decode(info.slice(0, Math.min(DATE_BYTES, info.limit())))
                .toString();
        return new SignalFile(
                file,
                channels,
                new EpisodeFacts(null, null, null, null, null, null, "Kardia").withMoment(Dates.moment(date)));
    }

    private static Map<String, ByteBuffer> blocks(ByteBuffer in, Consumer<Warning> warnings) {
        Map<String, ByteBuffer> blocks = new LinkedHashMap<>();
        for (int at = HEADER_BYTES; at + 8 <= in.limit(); ) {
            String tag = new String(in.array(), at, 4, StandardCharsets.ISO_8859_1);
            long stated = Integer.toUnsignedLong(in.getInt(at + 4));
            int length = (int) Math.min(stated, in.limit() - at - 8);
            int end = at + 8 + length;
            if (LEADS.containsKey(tag) || tag.equals("fmt ") || tag.equals("info")) {
                blocks.putIfAbsent(tag, in.slice(at + 8, length).order(ByteOrder.LITTLE_ENDIAN));
                if (end + 4 > in.limit()) {
                    warnings.accept(CUT_SHORT.because(
                            "The file is shorter than its header says; the samples that are there were read"));
                } else if (IntStream.range(at, end).map(i -> in.get(i) & 0xFF).sum() != in.getInt(end)) {
                    warnings.accept(DAMAGED.because("The checksum of the block \"" + tag.strip()
                            + "\" does not match, so the file may be damaged"));
                }
            }
            at = end + 4;
        }
        return blocks;
    }
}
