package org.rhythmdesk.io.ishne;

import static org.rhythmdesk.recording.Warning.Kind.CUT_SHORT;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.LocalTime;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.io.source.Dates;
import org.rhythmdesk.io.source.FactFields;
import org.rhythmdesk.io.source.Limits;
import org.rhythmdesk.io.source.TextDecoding;
import org.rhythmdesk.io.source.format.Channel;
import org.rhythmdesk.io.source.format.Format;
import org.rhythmdesk.io.source.format.SignalFile;
import org.rhythmdesk.recording.EpisodeFacts;
import org.rhythmdesk.recording.Warning;
import org.rhythmdesk.task.UserException;

/** Reads ISHNE 1.0: a header of 522 bytes, then interleaved samples of 16 bits, all little-endian. */
public final class IshneFormat implements Format {
    private static final int HEADER_BYTES = 522;
    private static final int MOST_LEADS = 12;
    private static final int SAMPLE_COUNT = 14;
    private static final int DATA_OFFSET = 22;
    private static final int FIRST_NAME = 28;
    private static final int LAST_NAME = 68;
    private static final int PATIENT_ID = 108;
    private static final int BIRTH_DATE = 132;
    private static final int RECORDING_DATE = 138;
    private static final int START_TIME = 150;
    private static final int LEAD_COUNT = 156;
    private static final int LEAD_KINDS = 158;
    private static final int NANOVOLTS = 206;
    private static final int RECORDER = 232;
    private static final int RATE = 272;
    private static final List<String> LEADS = List.of(
            "ECG",
            "ECG bipolar",
            "ECG X",
            "ECG Y",
            "ECG Z",
            "I",
            "II",
            "III",
            "aVR",
            "aVL",
            "aVF",
            "V1",
            "V2",
            "V3",
            "V4",
            "V5",
            "V6",
            "ECG ES",
            "ECG AS",
            "ECG AI");

    @Override
    public boolean recognises(Path file, byte[] head) {
        return new String(head, StandardCharsets.ISO_8859_1).startsWith("ISHNE1.0");
    }

    @Override
    public SignalFile open(Path file, Consumer<Warning> warnings) throws IOException, UserException {
        ByteBuffer header =
                ByteBuffer.wrap(TextDecoding.head(file, HEADER_BYTES)).order(ByteOrder.LITTLE_ENDIAN);
        int leads = header.limit() < HEADER_BYTES ? 0 : header.getShort(LEAD_COUNT);
        if (leads < 1
                || leads > MOST_LEADS
                || header.getInt(DATA_OFFSET) < HEADER_BYTES
                || header.getInt(DATA_OFFSET) > Files.size(file)) {
            throw new UserException(file, "its ISHNE header is damaged or cut short");
        }
        int offset = header.getInt(DATA_OFFSET);
        long count = (Files.size(file) - offset) / 2 / leads;
        // Writers differ on whether the header counts one lead's samples or all of them.
        long stated = Integer.toUnsignedLong(header.getInt(SAMPLE_COUNT));
        if (stated > count && stated / leads != count) {
            warnings.accept(CUT_SHORT.because(
                    "The file is shorter than its header says; the samples that are there were read"));
        }
        Limits.checkLength(file, count);
        double rateHz = header.getShort(RATE) > 0 ? header.getShort(RATE) : Double.NaN;
        List<Channel> channels = new ArrayList<>();
        for (int lead = 0; lead < leads; lead++) {
            int index = lead;
            int kind = header.getShort(LEAD_KINDS + 2 * lead);
            int nanovolts = header.getShort(NANOVOLTS + 2 * lead);
            channels.add(new Channel(
                    kind > 1 && kind < LEADS.size() ? LEADS.get(kind) : "ECG " + (lead + 1),
                    rateHz,
                    nanovolts > 0 ? "mV" : "",
                    enough -> new Channel.Samples(
                            rateHz,
                            read(
                                    file,
                                    offset,
                                    leads,
                                    index,
                                    (int) Math.min(count, enough),
                                    nanovolts > 0 ? nanovolts * 1e-6 : 1)),
                    () -> count));
        }
        LocalTime start = Dates.time(header.getShort(START_TIME) + ":" + header.getShort(START_TIME + 2) + ":"
                + header.getShort(START_TIME + 4));
        return new SignalFile(
                file,
                channels,
                new EpisodeFacts(
                        FactFields.joined(text(header, PATIENT_ID, 20)),
                        FactFields.joined(text(header, FIRST_NAME, 40), text(header, LAST_NAME, 40)),
                        date(header, BIRTH_DATE),
                        Dates.at(date(header, RECORDING_DATE), start),
                        null,
                        null,
                        FactFields.joined(text(header, RECORDER, 40))));
    }

    private static float[] read(Path file, int offset, int leads, int lead, int count, double factor)
            throws IOException {
        float[] values = new float[count];
        try (InputStream in = Files.newInputStream(file)) {
            in.skipNBytes(offset);
            for (int done = 0; done < count; ) {
                int frames = Math.min(1 << 14, count - done);
                ByteBuffer block =
                        ByteBuffer.wrap(in.readNBytes(2 * leads * frames)).order(ByteOrder.LITTLE_ENDIAN);
                if (block.limit() < 2 * leads * frames) {
                    throw new EOFException();
                }
                for (int frame = 0; frame < frames; frame++) {
                    short stored = block.getShort(2 * (frame * leads + lead));
                    // The lowest value marks a lead fault.
                    values[done++] = stored == Short.MIN_VALUE ? Float.NaN : (float) (stored * factor);
                }
            }
        }
        return values;
    }

    private static @Nullable LocalDate date(ByteBuffer header, int at) {
        return header.getShort(at + 4) < 1850
                ? null
                : Dates.of(header.getShort(at + 4), header.getShort(at + 2), header.getShort(at));
    }

    private static String text(ByteBuffer header, int at, int length) {
        return new String(header.array(), at, length, StandardCharsets.ISO_8859_1).replaceFirst("(?s)\\x00.*", "");
    }
}
