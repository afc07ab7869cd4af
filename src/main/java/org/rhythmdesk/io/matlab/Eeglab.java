package org.rhythmdesk.io.matlab;

import static org.rhythmdesk.recording.Warning.Kind.CUT_SHORT;
import static org.rhythmdesk.recording.Warning.Kind.TIMING;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.rhythmdesk.io.source.Blocks;
import org.rhythmdesk.io.source.FileNames;
import org.rhythmdesk.io.source.Limits;
import org.rhythmdesk.io.source.format.Channel;
import org.rhythmdesk.io.source.format.DataFiles;
import org.rhythmdesk.io.source.timing.Skips;
import org.rhythmdesk.io.variables.Grid;
import org.rhythmdesk.io.variables.Variables;
import org.rhythmdesk.recording.Warning;
import org.rhythmdesk.task.UserException;

/**
 * An EEGLAB data set: a MAT file that holds its samples in microvolts, or names an {@code .fdt} file of 32-bit floats.
 *
 * @param scope {@code EEG.}, or empty where the fields are variables of their own
 */
record Eeglab(Path file, Variables variables, String scope) {
    private static final int BLOCK_BYTES = 1 << 20;
    /** Where the types of the events are numbers, EEGLAB writes −99 for a boundary. */
    private static final Set<String> BOUNDARY_TYPES = Set.of("boundary", "-99", "-99.0");

    static Optional<Eeglab> in(Path file, Variables variables) {
        return Stream.of("EEG.", "")
                .filter(scope -> Stream.of("srate", "nbchan", "pnts")
                        .allMatch(field -> variables.number(scope + field).isPresent()))
                .map(scope -> new Eeglab(file, variables, scope))
                .findFirst();
    }

    /** Whether a field is needed from every element of an array of structs, and so is kept as a list of texts. */
    static boolean isListed(String struct, String field) {
        return (struct + "." + field).matches("(.*\\.)?(chanlocs\\.labels|event\\.(type|latency|duration))");
    }

    List<Channel> channels(Consumer<Warning> warnings) throws IOException, UserException {
        if (number("trials") > 1) {
            throw new UserException(
                    file, "it is cut into epochs, which do not follow each other; save the continuous data set");
        }
        int count = (int) number("nbchan");
        Limits.checkChannels(file, count);
        double rateHz = number("srate");
        Optional<Grid> inside = variables.grid(scope + "data").filter(grid -> grid.rows() == count);
        Path outside = inside.isPresent() ? file : dataFile(warnings);
        long stored =
                inside.isPresent() ? inside.get().columns() : Files.size(outside) / Float.BYTES / Math.max(1, count);
        if (stored < number("pnts")) {
            warnings.accept(CUT_SHORT.because(FileNames.name(outside) + " is shorter than its header says"));
        }
        long length = (long) Math.max(0, Math.min(stored, number("pnts")));
        Limits.checkLength(file, length);
        List<String> labels = variables.texts(scope + "chanlocs.labels");
        Skips skips = boundaries(length, warnings);
        List<Channel> channels = new ArrayList<>();
        for (int c = 0; c < count; c++) {
            int index = c;
            Channel.Loader loader = enough -> {
                float[] values = new float[(int) Math.min(length, enough)];
                if (inside.isPresent()) {
                    IntStream.range(0, values.length)
                            .forEach(i -> values[i] = (float) inside.get().at(index, i));
                } else {
                    read(outside, index, count, values);
                }
                return new Channel.Samples(
                        rateHz, enough == Channel.WHOLE ? skips.insertedInto(values, file, warnings) : values);
            };
            channels.add(new Channel(
                    labels.size() == count ? labels.get(c) : "signal " + c, rateHz, "µV", loader, () -> length));
        }
        return channels;
    }

    private Path dataFile(Consumer<Warning> warnings) throws UserException {
        String name = String.join("", variables.texts(scope + "data"));
        if (!name.toLowerCase(Locale.ROOT).endsWith(".fdt")) {
            throw new UserException(file, "it holds no samples and names no .fdt file; save it again with EEGLAB");
        }
        return DataFiles.namedOrRenamed(file, DataFiles.withoutFolder(file, name), warnings);
    }

    /** A boundary event stands between two samples, counted from 1, and lasts as many samples as were cut out there. */
    private Skips boundaries(long length, Consumer<Warning> warnings) {
        List<String> types = variables.texts(scope + "event.type");
        Skips skips = new Skips();
        for (int i = 0; i < types.size(); i++) {
            double sample = Math.ceil(eventNumber("latency", i)) - 1;
            if (BOUNDARY_TYPES.contains(types.get(i)) && sample > 0 && sample < length) {
                if (eventNumber("duration", i) >= 1) {
                    skips.add((int) sample, eventNumber("duration", i));
                } else {
                    warnings.accept(
                            TIMING.because(
                                    "The data set has a boundary of unknown length; its parts follow each other without the time between them"));
                }
            }
        }
        return skips;
    }

    private double eventNumber(String field, int event) {
        List<String> texts = variables.texts(scope + "event." + field);
        return event < texts.size() && texts.get(event).matches("\\d+\\.\\d+(E\\d+)?")
                ? Double.parseDouble(texts.get(event))
                : Double.NaN;
    }

    private double number(String field) {
        return variables.number(scope + field).orElse(Double.NaN);
    }

    private static void read(Path data, int channel, int channels, float[] into) throws IOException {
        int stride = Float.BYTES * channels;
        int perBlock = BLOCK_BYTES / stride;
        ByteBuffer block = ByteBuffer.allocate(perBlock * stride).order(ByteOrder.LITTLE_ENDIAN);
        try (FileChannel in = FileChannel.open(data)) {
            for (int i = 0; i < into.length; i++) {
                if (i % perBlock == 0) {
                    Blocks.read(in, (long) i * stride, block.array(), block.capacity());
                }
                into[i] = block.getFloat(i % perBlock * stride + Float.BYTES * channel);
            }
        }
    }
}
