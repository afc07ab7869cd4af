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
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.rhythmdesk.io.source.Channel;
import org.rhythmdesk.io.source.Format;
import org.rhythmdesk.io.source.Limits;
import org.rhythmdesk.io.source.SignalFile;
import org.rhythmdesk.io.source.TextDecoding;
import org.rhythmdesk.io.source.TimeAxis;
import org.rhythmdesk.recording.EpisodeFacts;
import org.rhythmdesk.task.UserException;
import us.hebi.matlab.mat.format.BufferAllocator;
import us.hebi.matlab.mat.format.Mat5;
import us.hebi.matlab.mat.types.MatFile;
import us.hebi.matlab.mat.types.Matrix;
import us.hebi.matlab.mat.types.Source;
import us.hebi.matlab.mat.types.Sources;

/**
 * Reads the numeric vectors and matrices of a MAT file, inside structs and cells too. A matrix has a signal along its
 * longer side. {@link Variables} finds its rate, unit and name.
 */
public final class MatlabFormat implements Format {
    /** Deflate cannot pack tighter than this, so a larger claim is damage. */
    private static final int MOST_COMPRESSION = 1040;

    @Override
    public boolean recognises(Path file, byte[] head) {
        return new String(head, StandardCharsets.ISO_8859_1).matches("(?s)MATLAB \\d\\.\\d MAT-file.*");
    }

    @Override
    public SignalFile open(Path file, Consumer<String> warnings) throws IOException, UserException {
        if (new String(TextDecoding.head(file, 10), StandardCharsets.ISO_8859_1).equals("MATLAB 7.3")) {
            throw new UserException(file, "it is a MAT file of version 7.3; save it with save(..., '-v7')");
        }
        Variables variables = new Variables();
        try (InputStream in = new BufferedInputStream(Files.newInputStream(file));
                Source source = Sources.wrapInputStream(in)) {
            for (MatFile.Entry entry : Mat5.newReader(source)
                    .setBufferAllocator(new HeapBuffers(Files.size(file) * MOST_COMPRESSION))
                    .disableSubsystemProcessing()
                    .readMat()
                    .getEntries()) {
                variables.add(entry.getName(), entry.getValue());
            }
            return new SignalFile(file, channels(file, variables, warnings), EpisodeFacts.NONE);
        } catch (IOException | RuntimeException | StackOverflowError e) {
            throw new UserException(file + ": its MATLAB data is damaged or cut off", e);
        }
    }

    private static List<Channel> channels(Path file, Variables variables, Consumer<String> warnings)
            throws UserException {
        List<Channel> channels = new ArrayList<>();
        for (Map.Entry<String, Matrix> signal : variables.signals().entrySet()) {
            String name = signal.getKey();
            Matrix matrix = signal.getValue();
            int count = Math.min(matrix.getNumRows(), matrix.getNumCols());
            Limits.checkChannels(file, (long) channels.size() + count);
            Optional<TimeAxis> own = count > 1 ? axis(values(matrix, 0)) : Optional.empty();
            Optional<TimeAxis> axis = own.or(() ->
                    variables.times(name, matrix.getNumElements() / count).flatMap(times -> axis(values(times, 0))));
            double statedHz = variables.rateHz(name).orElse(Double.NaN);
            List<String> labels = variables.labels(name, count);
            List<String> units = variables.units(name, count);
            for (int c = own.isPresent() ? 1 : 0; c < count; c++) {
                int index = c;
                channels.add(new Channel(
                        labels.get(c),
                        Double.isNaN(statedHz) ? axis.map(TimeAxis::rateHz).orElse(statedHz) : statedHz,
                        units.get(c),
                        enough -> {
                            float[] values = floats(values(matrix, index));
                            return axis.isPresent()
                                    ? axis.get().place(file, values, statedHz, warnings)
                                    : new Channel.Samples(statedHz, values);
                        }));
            }
        }
        return channels;
    }

    /**
     * Returns the values as a time axis, or empty if they are not one. Times must rise, imply an ECG's sampling rate in
     * some unit, and not be row numbers.
     */
    private static Optional<TimeAxis> axis(double[] times) {
        if (times[1] - times[0] == 1
                || !(times[times.length - 1] > times[0])
                || IntStream.range(1, times.length).anyMatch(i -> !(times[i] >= times[i - 1]))) {
            return Optional.empty();
        }
        return TimeAxis.guessUnit(times).stream()
                .mapToObj(unit -> new TimeAxis(
                        Arrays.stream(times).map(time -> time * unit).toArray(), times.length))
                .findFirst();
    }

    private static double[] values(Matrix matrix, int index) {
        boolean inColumns = matrix.getNumRows() >= matrix.getNumCols();
        double[] values = new double[Math.max(matrix.getNumRows(), matrix.getNumCols())];
        Arrays.setAll(values, i -> inColumns ? matrix.getDouble(i, index) : matrix.getDouble(index, i));
        return values;
    }

    private static float[] floats(double[] values) {
        float[] floats = new float[values.length];
        for (int i = 0; i < floats.length; i++) {
            floats[i] = (float) values[i];
        }
        return floats;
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
