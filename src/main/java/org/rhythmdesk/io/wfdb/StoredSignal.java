package org.rhythmdesk.io.wfdb;

import static org.rhythmdesk.recording.Warning.Kind.CUT_SHORT;
import static org.rhythmdesk.recording.Warning.Kind.DAMAGED;
import static org.rhythmdesk.recording.Warning.Kind.LEFT_OUT;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.rhythmdesk.io.source.Blocks;
import org.rhythmdesk.io.source.Limits;
import org.rhythmdesk.io.source.format.Channel;
import org.rhythmdesk.io.source.format.DataFiles;
import org.rhythmdesk.recording.Warning;
import org.rhythmdesk.task.UserException;

/** One signal of a single-segment record, read from the file that it may share with others. */
final class StoredSignal {
    private static final int BLOCK_SAMPLES = 6 << 15;
    private static final Set<Integer> FLAC_FORMATS = Set.of(508, 516, 524);

    /**
     * Samples beyond the stated length give a warning only from this duration on; fewer may be the padding of the last
     * block.
     */
    private static final double LEAST_SPARE_SECONDS = 5;

    private final Header header;
    private final Header.Signal signal;
    private final Path data;
    private final Consumer<Warning> warnings;
    private int frameSamples;
    private int firstInFrame;
    private int column;
    private long offset = -1;

    StoredSignal(Header header, int index, Consumer<Warning> warnings) throws UserException {
        this.warnings = warnings;
        this.header = header;
        this.signal = header.signals().get(index);
        this.data = header.signals().stream().allMatch(other -> other.fileName().equals(signal.fileName()))
                ? DataFiles.namedOrRenamed(header.file(), signal.fileName(), warnings)
                : DataFiles.named(header.file(), signal.fileName());
        for (int i = 0; i < header.signals().size(); i++) {
            Header.Signal other = header.signals().get(i);
            if (other.fileName().equals(signal.fileName())) {
                if (other.format() != signal.format()) {
                    throw new UserException(header.file(), "it gives " + signal.fileName() + " two different formats");
                }
                offset = offset < 0 ? other.offset() : offset;
                frameSamples += other.samplesPerFrame();
                firstInFrame += i < index ? other.samplesPerFrame() : 0;
                column += i < index ? 1 : 0;
            }
        }
    }

    /** The header's number of samples, or fewer if the file's size shows that it holds fewer. */
    long length() throws IOException {
        long stated = header.frames() * signal.samplesPerFrame();
        Optional<Packing> packing = Packing.of(signal.format());
        if (packing.isEmpty()) {
            return stated;
        }
        long present = packing.get().samplesIn(Math.max(0, Files.size(data) - offset))
                / frameSamples
                * signal.samplesPerFrame();
        return stated > 0 ? Math.min(stated, present) : present;
    }

    /** Reads the physical values. A skewed signal's last frames lie past the end, and are missing. */
    float[] read(int enough) throws IOException, UserException {
        int perFrame = signal.samplesPerFrame();
        long skew = (long) signal.skewFrames() * perFrame;
        long stated = header.frames() * perFrame;
        Limits.checkLength(header.file(), stated);
        long wanted = Math.min(stated > 0 ? stated : Limits.SAMPLES + 1, enough);
        Physical out = FLAC_FORMATS.contains(signal.format()) ? flac(wanted, skew) : packed(wanted, skew);
        if (enough == Channel.WHOLE && out.values.length < stated) {
            warnings.accept(CUT_SHORT.because(String.format(
                    Locale.ROOT,
                    "%s is shorter than its header says: it holds %.1f s of %.1f s",
                    signal.fileName(),
                    out.values.length / (header.frameRateHz() * perFrame),
                    header.frames() / header.frameRateHz())));
        } else if (out.values.length == stated
                && skew == 0
                && signal.checksum() != 0
                && (short) out.sum != (short) signal.checksum()) {
            warnings.accept(DAMAGED.because(
                    "The checksum of " + signal.name() + " does not match its header: the file may be damaged"));
        }
        return out.values;
    }

    private Physical packed(long wanted, long skew) throws IOException, UserException {
        Packing packing = Packing.of(signal.format())
                .orElseThrow(() -> new UserException(header.file(), signal.format() + " is no WFDB signal format"));
        int perFrame = signal.samplesPerFrame();
        try (FileChannel file = FileChannel.open(data)) {
            long present = packing.samplesIn(Math.max(0, file.size() - offset)) / frameSamples * perFrame;
            long length = Math.min(present, wanted);
            double spareSeconds = ((double) present - skew) / perFrame / header.frameRateHz()
                    - header.frames() / header.frameRateHz();
            if (header.frames() > 0 && spareSeconds >= LEAST_SPARE_SECONDS) {
                warnings.accept(LEFT_OUT.because(String.format(
                        Locale.ROOT,
                        "%s is longer than its header says: its last %.1f s were left out",
                        signal.fileName(),
                        spareSeconds)));
            }
            Physical out = new Physical(Limits.allocate(header.file(), length, length), skew, packing.bits);
            long left = Math.min(present, length + skew);
            int blockSamples = (int) Math.min(BLOCK_SAMPLES, (left / perFrame + 1) * frameSamples / 6 * 6 + 6);
            byte[] block = new byte[blockSamples / packing.groupSamples * packing.groupBytes];
            int next = firstInFrame;
            int inFrame = 0;
            int running = signal.initialValue();
            for (long position = offset; left > 0; position += block.length, next -= blockSamples) {
                Blocks.read(file, position, block, block.length);
                for (; next < blockSamples && left > 0; left--) {
                    int digital = packing.sample(block, next++);
                    running = packing == Packing.DIFFERENCES ? running + digital : digital;
                    out.add(running);
                    if (++inFrame == perFrame) {
                        inFrame = 0;
                        next += frameSamples - perFrame;
                    }
                }
            }
            return out;
        }
    }

    /** In a FLAC file each signal is a channel, and the offset counts samples. */
    private Physical flac(long wanted, long skew) throws IOException, UserException {
        int[] digital = FlacStream.channel(data, column, offset + wanted + skew);
        long length = Math.max(0, Math.min(wanted, digital.length - offset));
        Physical out = new Physical(Limits.allocate(header.file(), length, length), skew, signal.format() - 500);
        for (long i = offset; i < Math.min(digital.length, offset + length + skew); i++) {
            out.add(digital[(int) i]);
        }
        return out;
    }

    /** Collects digital samples as physical ones. A format's lowest value marks a missing sample. */
    private final class Physical {
        private final float[] values;
        private final long invalid;
        private final double perStep = 1 / signal.gain();
        private final double baseline = signal.baseline();
        private long next;
        private int sum;

        Physical(float[] values, long skew, int bits) {
            this.values = values;
            this.next = -skew;
            this.invalid = signal.format() == 8 ? Short.MIN_VALUE : -(1L << (bits - 1));
        }

        void add(int digital) {
            sum += digital;
            if (next >= 0 && digital != invalid) {
                values[(int) next] = (float) ((digital - baseline) * perStep);
            }
            next++;
        }
    }
}
