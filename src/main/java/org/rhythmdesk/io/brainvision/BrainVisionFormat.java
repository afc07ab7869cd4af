package org.rhythmdesk.io.brainvision;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.rhythmdesk.io.source.FileNames;
import org.rhythmdesk.io.source.Limits;
import org.rhythmdesk.io.source.TextDecoding;
import org.rhythmdesk.io.source.Units;
import org.rhythmdesk.io.source.format.Channel;
import org.rhythmdesk.io.source.format.DataFiles;
import org.rhythmdesk.io.source.format.Format;
import org.rhythmdesk.io.source.format.SignalFile;
import org.rhythmdesk.recording.EpisodeFacts;
import org.rhythmdesk.recording.Warning;
import org.rhythmdesk.task.UserException;

/** Opens a BrainVision recording by its header, its marker file or its data file. */
public final class BrainVisionFormat implements Format {
    @Override
    public boolean recognises(Path file, byte[] head) {
        return isHeader(head)
                || FileNames.extension(file).equals("vhdr")
                || Set.of("eeg", "vmrk", "dat").contains(FileNames.extension(file))
                        && FileNames.sibling(file, "vhdr").isPresent();
    }

    @Override
    public SignalFile open(Path file, Consumer<Warning> warnings) throws IOException, UserException {
        Path headerFile = main(file);
        Settings header = Settings.read(headerFile);
        double count = header.number("NumberOfChannels", "");
        Limits.checkChannels(headerFile, (long) count);
        if (!header.text("DataType", "TIMEDOMAIN").equalsIgnoreCase("TIMEDOMAIN")) {
            throw new UserException(headerFile, "it holds a spectrum, not a signal");
        }
        double rateHz = Units.rateHz(header.number("SamplingInterval", "") / 1e6);
        Segments segments = Segments.of(header, rateHz, warnings);
        DataFile data = new DataFile(header, dataFile(header, warnings), (int) count, warnings);
        List<Channel> channels = new ArrayList<>();
        for (int c = 0; c < (int) count; c++) {
            String[] fields = (header.text("Ch" + (c + 1), "signal " + c) + ",,,").split(",", -1);
            double resolution =
                    fields[2].isBlank() ? 1 : header.parse("resolution of channel " + (c + 1), fields[2].strip());
            int index = c;
            channels.add(new Channel(
                    fields[0].replace("\\1", ","),
                    rateHz,
                    fields[3].isBlank() ? "µV" : fields[3].strip(),
                    enough -> {
                        float[] values = data.read(index, resolution, enough);
                        return new Channel.Samples(
                                rateHz,
                                enough == Channel.WHOLE
                                        ? segments.skips().insertedInto(values, headerFile, warnings)
                                        : values);
                    },
                    data::length));
        }
        return new SignalFile(
                headerFile, channels, new EpisodeFacts(null, null, null, segments.start(), null, null, null));
    }

    @Override
    public Path main(Path file) throws IOException {
        return isHeader(TextDecoding.head(file, 256))
                ? file
                : FileNames.sibling(file, "vhdr").orElse(file);
    }

    @Override
    public List<Path> companions(Path file) throws IOException, UserException {
        Settings header = Settings.read(file);
        return Stream.concat(
                        Stream.of(dataFile(header, warning -> {})), Segments.fileOf(header, warning -> {}).stream())
                .toList();
    }

    private static boolean isHeader(byte[] head) {
        return TextDecoding.decode(head).matches("(?is)\\s*Brain ?Vision [^\\n]*Header File.*");
    }

    private static Path dataFile(Settings header, Consumer<Warning> warnings) throws UserException {
        String name = header.fileName("DataFile");
        if (name.isEmpty()) {
            throw new UserException(header.file(), "it names no DataFile");
        }
        return DataFiles.namedOrRenamed(header.file(), name, warnings);
    }
}
