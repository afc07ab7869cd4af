package org.rhythmdesk.io.matlab;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.rhythmdesk.io.source.Channel;
import org.rhythmdesk.io.source.FactFields;
import org.rhythmdesk.io.source.Format;
import org.rhythmdesk.io.source.Limits;
import org.rhythmdesk.io.source.SignalFile;
import org.rhythmdesk.io.source.TextDecoding;
import org.rhythmdesk.io.source.TimeAxis;
import org.rhythmdesk.io.source.Units;
import org.rhythmdesk.recording.EpisodeFacts;
import org.rhythmdesk.task.UserException;
import us.hebi.matlab.mat.format.BufferAllocator;
import us.hebi.matlab.mat.format.Mat5;
import us.hebi.matlab.mat.types.Array;
import us.hebi.matlab.mat.types.Cell;
import us.hebi.matlab.mat.types.Char;
import us.hebi.matlab.mat.types.MatFile;
import us.hebi.matlab.mat.types.Matrix;
import us.hebi.matlab.mat.types.Source;
import us.hebi.matlab.mat.types.Sources;
import us.hebi.matlab.mat.types.Sparse;
import us.hebi.matlab.mat.types.Struct;

/**
 * Reads the numeric vectors and matrices of a MAT file, inside structs and cells too. A matrix has a signal along its
 * longer side. The rate comes from a scalar such as {@code fs} or from a time vector, the unit from a text {@code unit}.
 */
public final class MatlabFormat implements Format {
    private static final int LEAST_SAMPLES = 32;
    private static final int DEEPEST = 4;

    /** Deflate cannot pack tighter than this, so a larger claim is damage. */
    private static final int MOST_COMPRESSION = 1040;

    private static final Pattern RATE = Pattern.compile(
            "fs|fsample|sr|srate|sfreq|freq|rate|hz|sampl(e|ing)(rate|freq|frequency)(hz)?|(fs|rate)hz");
    private static final Pattern TIME = Pattern.compile("t|tm|time(s|stamps?|ms|sec|vector)?");

    @Override
    public boolean recognises(Path file, byte[] head) {
        return new String(head, StandardCharsets.ISO_8859_1).matches("(?s)MATLAB \\d\\.\\d MAT-file.*");
    }

    @Override
    public SignalFile open(Path file, Consumer<String> warnings) throws IOException, UserException {
        if (new String(TextDecoding.head(file, 10), StandardCharsets.ISO_8859_1).equals("MATLAB 7.3")) {
            throw new UserException(file, "it is a MAT file of version 7.3; save it with save(..., '-v7')");
        }
        Map<String, Array> variables = new LinkedHashMap<>();
        try (InputStream in = new BufferedInputStream(Files.newInputStream(file));
                Source source = Sources.wrapInputStream(in)) {
            for (MatFile.Entry entry : Mat5.newReader(source)
                    .setBufferAllocator(new HeapBuffers(Files.size(file) * MOST_COMPRESSION))
                    .disableSubsystemProcessing()
                    .readMat()
                    .getEntries()) {
                flatten(entry.getName(), entry.getValue(), variables, 0);
            }
            return new SignalFile(file, channels(file, variables, warnings), EpisodeFacts.NONE);
        } catch (IOException | RuntimeException | StackOverflowError e) {
            throw new UserException(file + ": its MATLAB data is damaged or cut off", e);
        }
    }

    private static void flatten(String name, Array value, Map<String, Array> into, int depth) {
        if (value instanceof Struct struct && struct.getNumElements() > 0 && depth < DEEPEST) {
            struct.getFieldNames().forEach(field -> flatten(name + "." + field, struct.get(field, 0), into, depth + 1));
        } else if (value instanceof Cell cell && depth < DEEPEST) {
            IntStream.range(0, Math.min(Limits.CHANNELS, cell.getNumElements()))
                    .forEach(i -> flatten(name + "{" + (i + 1) + "}", cell.get(i), into, depth + 1));
        } else {
            into.put(name, value);
        }
    }

    private static List<Channel> channels(Path file, Map<String, Array> variables, Consumer<String> warnings)
            throws UserException {
        double statedHz = Double.NaN;
        String unit = "";
        List<double[]> times = new ArrayList<>();
        Map<String, Matrix> signals = new LinkedHashMap<>();
        for (Map.Entry<String, Array> variable : variables.entrySet()) {
            String key =
                    FactFields.key(variable.getKey().substring(variable.getKey().lastIndexOf('.') + 1));
            if (variable.getValue() instanceof Char text
                    && key.matches("units?\\d*")
                    && text.getNumRows() > 0
                    && unit.isEmpty()) {
                unit = text.getRow(0).strip();
            } else if (variable.getValue() instanceof Matrix matrix
                    && !(matrix instanceof Sparse)
                    && matrix.getNumDimensions() == 2) {
                if (matrix.getNumElements() == 1 && RATE.matcher(key).matches()) {
                    statedHz = matrix.getDouble(0);
                } else if (matrix.getNumElements() >= LEAST_SAMPLES
                        && TIME.matcher(key).matches()) {
                    times.add(IntStream.range(0, matrix.getNumElements())
                            .mapToDouble(matrix::getDouble)
                            .toArray());
                } else if (Math.max(matrix.getNumRows(), matrix.getNumCols()) >= LEAST_SAMPLES
                        && !matrix.isComplex()
                        && !matrix.isLogical()) {
                    signals.put(variable.getKey(), matrix);
                }
            }
        }
        List<Channel> channels = new ArrayList<>();
        for (Map.Entry<String, Matrix> signal : signals.entrySet()) {
            Matrix matrix = signal.getValue();
            int count = Math.min(matrix.getNumRows(), matrix.getNumCols());
            int length = Math.max(matrix.getNumRows(), matrix.getNumCols());
            Limits.checkChannels(file, (long) channels.size() + count);
            Optional<TimeAxis> axis = times.stream()
                    .filter(time -> time.length == length)
                    .findFirst()
                    .flatMap(MatlabFormat::axis);
            double rateHz = Double.isNaN(statedHz) ? axis.map(TimeAxis::rateHz).orElse(Double.NaN) : statedHz;
            String suffix = signal.getKey().substring(signal.getKey().lastIndexOf('_') + 1);
            for (int c = 0; c < count; c++) {
                int index = c;
                channels.add(new Channel(
                        count == 1 ? signal.getKey() : signal.getKey() + " " + c,
                        rateHz,
                        unit.isEmpty() && signal.getKey().contains("_") && Units.isVoltage(suffix) ? suffix : unit,
                        enough -> {
                            float[] values = values(matrix, index, length);
                            return new Channel.Samples(
                                    rateHz,
                                    axis.isPresent() ? axis.get().place(file, values, rateHz, warnings) : values);
                        }));
            }
        }
        return channels;
    }

    private static Optional<TimeAxis> axis(double[] times) {
        return TimeAxis.guessUnit(times).stream()
                .mapToObj(unit -> new TimeAxis(
                        Arrays.stream(times).map(time -> time * unit).toArray(), times.length))
                .filter(axis -> axis.firstBackward() < 0 && times[1] - times[0] != 1)
                .findFirst();
    }

    private static float[] values(Matrix matrix, int index, int length) {
        float[] values = new float[length];
        boolean inColumns = matrix.getNumRows() == length;
        for (int i = 0; i < length; i++) {
            values[i] = (float) (inColumns ? matrix.getDouble(i, index) : matrix.getDouble(index, i));
        }
        return values;
    }

    /** Heap buffers, which need no closing, and never more than the file could really hold. */
    private record HeapBuffers(long mostBytes) implements BufferAllocator {
        @Override
        public ByteBuffer allocate(int bytes) {
            if (bytes > mostBytes) {
                throw new IllegalArgumentException("A variable claims more data than the file can hold");
            }
            return ByteBuffer.allocate(bytes);
        }

        @Override
        public void release(ByteBuffer buffer) {}
    }
}
