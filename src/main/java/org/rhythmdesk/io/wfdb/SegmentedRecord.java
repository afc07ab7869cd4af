package org.rhythmdesk.io.wfdb;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.rhythmdesk.io.source.Limits;
import org.rhythmdesk.io.source.Units;
import org.rhythmdesk.io.source.format.Channel;
import org.rhythmdesk.io.source.format.DataFiles;
import org.rhythmdesk.recording.Warning;
import org.rhythmdesk.task.UserException;

/** A multi-segment record, of fixed or variable layout. A gap, or a segment without the signal, is missing. */
final class SegmentedRecord {
    private final Header master;
    private final Consumer<Warning> warnings;

    SegmentedRecord(Header master, Consumer<Warning> warnings) {
        this.master = master;
        this.warnings = warnings;
    }

    List<Channel> channels() throws IOException, UserException {
        Header.Segment first = master.segments().stream()
                .filter(segment -> !segment.name().equals("~"))
                .findFirst()
                .orElseThrow(() -> new UserException(master.file(), "all of its segments are gaps"));
        List<Header.Signal> layout = header(master, first).signals();
        boolean byName = first.frames() == 0;
        List<Channel> channels = new ArrayList<>();
        for (int i = 0; i < layout.size(); i++) {
            Header.Signal signal = layout.get(i);
            int index = i;
            double rateHz = master.frameRateHz() * signal.samplesPerFrame();
            channels.add(new Channel(
                    signal.name(),
                    rateHz,
                    signal.unit(),
                    enough -> new Channel.Samples(rateHz, read(signal, byName ? -1 : index, enough)),
                    () -> master.segments().stream()
                                    .filter(segment -> !segment.name().equals("~"))
                                    .mapToLong(Header.Segment::frames)
                                    .sum()
                            * signal.samplesPerFrame()));
        }
        return channels;
    }

    static Header header(Header master, Header.Segment segment) throws IOException, UserException {
        Header header = Header.read(DataFiles.named(master.file(), segment.name() + ".hea"));
        if (!header.segments().isEmpty()) {
            throw new UserException(master.file(), "its segment " + segment.name() + " has segments of its own");
        }
        return header;
    }

    private float[] read(Header.Signal wanted, int fixedIndex, int enough) throws IOException, UserException {
        Map<Long, float[]> parts = new LinkedHashMap<>();
        long length = 0;
        long present = 0;
        for (Header.Segment segment : master.segments()) {
            long samples = segment.frames() * wanted.samplesPerFrame();
            Limits.checkLength(master.file(), (double) length + samples);
            if (samples > 0 && !segment.name().equals("~") && present < enough) {
                float[] part = part(header(master, segment), wanted, fixedIndex, enough);
                parts.put(length, part.length > samples ? Arrays.copyOf(part, (int) samples) : part);
                present += part.length;
            }
            length += present < enough ? samples : Math.min(samples, parts.getOrDefault(length, new float[0]).length);
        }
        float[] whole = Limits.allocate(master.file(), length, present);
        parts.forEach((start, part) -> System.arraycopy(part, 0, whole, start.intValue(), part.length));
        return whole;
    }

    private float[] part(Header segment, Header.Signal wanted, int fixedIndex, int enough)
            throws IOException, UserException {
        int index = fixedIndex >= 0
                ? fixedIndex
                : segment.signals().stream().map(Header.Signal::name).toList().indexOf(wanted.name());
        if (index < 0
                || index >= segment.signals().size()
                || !segment.signals().get(index).isStored()) {
            return new float[0];
        }
        Header.Signal signal = segment.signals().get(index);
        if (signal.samplesPerFrame() != wanted.samplesPerFrame() || segment.frameRateHz() != master.frameRateHz()) {
            throw new UserException(segment.file(), "its rate differs from that of the record that it belongs to");
        }
        float[] values = new StoredSignal(segment, index, warnings).read(enough);
        float toLayoutUnit = (float) (Units.millivoltsPer(signal.unit()).orElse(1)
                / Units.millivoltsPer(wanted.unit()).orElse(1));
        for (int i = 0; i < values.length; i++) {
            values[i] *= toLayoutUnit;
        }
        return values;
    }
}
