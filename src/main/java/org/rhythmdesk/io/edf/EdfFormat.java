package org.rhythmdesk.io.edf;

import static org.rhythmdesk.recording.Warning.Kind.CUT_SHORT;
import static org.rhythmdesk.recording.Warning.Kind.LEFT_OUT;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.rhythmdesk.io.source.Blocks;
import org.rhythmdesk.io.source.Limits;
import org.rhythmdesk.io.source.format.Channel;
import org.rhythmdesk.io.source.format.Format;
import org.rhythmdesk.io.source.format.SignalFile;
import org.rhythmdesk.recording.Warning;
import org.rhythmdesk.task.UserException;

/** Reads EDF, EDF+ and BDF. The gaps of a discontinuous file become missing samples. */
public final class EdfFormat implements Format {
    /** The annotation that {@link EdfWriter} puts over samples that were missing, since EDF has no value for them. */
    static final String MISSING = "Missing samples";

    /** The annotation that marks the filling of the last data record. */
    static final String PADDING = "Padding";

    private static final int BLOCK_BYTES = 1 << 20;

    @Override
    public boolean recognises(Path file, byte[] head) {
        String start = new String(head, 0, Math.min(head.length, 192), StandardCharsets.ISO_8859_1);
        return start.startsWith("\u00FFBIOSEMI")
                || start.matches("(?s)0[ \\x00]{7}([^\\r\\n]{160,}|.{160}(\\d\\d\\.\\d\\d\\.\\d\\d){2}.*)");
    }

    @Override
    public SignalFile open(Path file, Consumer<Warning> warnings) throws IOException, UserException {
        EdfHeader header = EdfHeader.read(file);
        List<EdfHeader.Signal> signals = header.signals().stream()
                .filter(signal -> !signal.holdsAnnotations())
                .toList();
        if (signals.isEmpty()) {
            throw new UserException(
                    file,
                    header.signals().isEmpty() ? "it holds no signal" : "it holds only annotations and no signal");
        }
        if (!(header.recordSeconds() > 0)) {
            throw new UserException(file, "its header gives no duration for a data record, so the rate is unknown");
        }
        if (header.records() < header.statedRecords()) {
            warnings.accept(CUT_SHORT.because("The file is shorter than its header says: it holds " + header.records()
                    + " whole data records of " + header.statedRecords()));
        }
        long unread = header.recordBytes() == 0
                ? 0
                : (Files.size(file) - header.dataOffset()) / header.recordBytes() - header.records();
        if (unread > 0) {
            warnings.accept(LEFT_OUT.because("The file is longer than its header says: the last " + unread + " of its "
                    + (header.records() + unread) + " data records were left out"));
        }
        Timeline timeline = Timeline.read(file, header);
        List<Channel> channels = new ArrayList<>();
        for (EdfHeader.Signal signal : signals) {
            double rateHz = Math.round(signal.samplesPerRecord() / header.recordSeconds() * 1e9) / 1e9;
            channels.add(new Channel(
                    signal.label(),
                    rateHz,
                    signal.isScaled() ? signal.unit() : "",
                    enough -> new Channel.Samples(rateHz, read(file, header, timeline, signal, enough)),
                    () -> (long) header.records() * signal.samplesPerRecord()));
        }
        return new SignalFile(file, channels, timeline.added(header.facts(), warnings));
    }

    private static float[] read(Path file, EdfHeader header, Timeline timeline, EdfHeader.Signal signal, int enough)
            throws IOException, UserException {
        int perRecord = signal.samplesPerRecord();
        if (perRecord == 0 || header.recordBytes() > Files.size(file)) {
            return new float[0];
        }
        Limits.checkLength(file, (double) header.records() * perRecord);
        int records = (int) Math.min(header.records(), enough / perRecord + 1L);
        double rateHz = perRecord / header.recordSeconds();
        boolean whole = records == header.records();
        // Of a record that is cut off, this signal's whole samples are kept.
        long tailBytes = whole && !header.discontinuous() && records != header.statedRecords()
                ? Files.size(file) - header.dataOffset() - records * header.recordBytes() - signal.offsetBytes()
                : 0;
        int tail = (int) Math.max(0, Math.min(perRecord, tailBytes / header.sampleBytes()));
        double end = records == 0 ? 0 : timeline.firstSample(records - 1, perRecord, rateHz) + perRecord;
        float[] values = Limits.allocate(file, end + tail, (long) records * perRecord);
        int perBlock = (int) Math.max(1, Math.min(records + 1L, BLOCK_BYTES / header.recordBytes()));
        byte[] block = new byte[(int) (perBlock * header.recordBytes())];
        try (FileChannel in = FileChannel.open(file)) {
            for (int record = 0; record < records + (tail > 0 ? 1 : 0); record++) {
                if (record % perBlock == 0) {
                    Blocks.read(in, header.dataOffset() + record * header.recordBytes(), block, block.length);
                }
                int at = (int) (record % perBlock * header.recordBytes()) + signal.offsetBytes();
                int to = (int) (record < records ? timeline.firstSample(record, perRecord, rateHz) : end);
                decode(block, at, header.sampleBytes(), signal, values, to, record < records ? perRecord : tail);
            }
        }
        return timeline.withoutFilling(values, signal.label(), rateHz);
    }

    private static void decode(
            byte[] block, int at, int sampleBytes, EdfHeader.Signal signal, float[] into, int to, int count) {
        double gain = signal.isScaled() ? signal.gain() : 1;
        double zero = signal.isScaled() ? signal.physicalMin() - gain * signal.digitalMin() : 0;
        // The format has no unsigned samples, but a range such as 0 to 65535 can mean nothing else.
        int all = (1 << 8 * sampleBytes) - 1;
        int mask = signal.digitalMin() >= 0 && signal.digitalMax() > all / 2 + 1 ? all : -1;
        for (int i = 0; i < count; i++) {
            int first = at + i * sampleBytes;
            int digital = sampleBytes == 2
                    ? block[first] & 0xFF | block[first + 1] << 8
                    : block[first] & 0xFF | (block[first + 1] & 0xFF) << 8 | block[first + 2] << 16;
            into[to + i] = (float) (zero + gain * (digital & mask));
        }
    }
}
