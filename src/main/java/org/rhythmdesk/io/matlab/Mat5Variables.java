package org.rhythmdesk.io.matlab;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.io.source.Limits;
import org.rhythmdesk.io.variables.Grid;
import org.rhythmdesk.io.variables.Variables;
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

/** Reads the variables of a MAT file of version 5 to 7. */
final class Mat5Variables {
    /** Deflate cannot pack tighter than this, so a larger claim is damage. */
    private static final int MOST_COMPRESSION = 1040;

    private final Variables variables = new Variables();

    private Mat5Variables() {}

    static Variables read(Path file) throws IOException, UserException {
        Mat5Variables reader = new Mat5Variables();
        HeapBuffers buffers = new HeapBuffers(file, Files.size(file) * MOST_COMPRESSION);
        try (InputStream in = new BufferedInputStream(Files.newInputStream(file));
                Source source = Sources.wrapInputStream(in)) {
            for (MatFile.Entry entry : Mat5.newReader(source)
                    .setBufferAllocator(buffers)
                    .disableSubsystemProcessing()
                    .readMat()
                    .getEntries()) {
                reader.add(entry.getName(), entry.getValue(), 0);
            }
            return reader.variables;
        } catch (IOException | RuntimeException | StackOverflowError e) {
            throw buffers.refusal != null
                    ? buffers.refusal
                    : new UserException(file + ": its MATLAB data is damaged or cut off", e);
        }
    }

    private void add(String path, Array value, int depth) {
        if (value instanceof Struct struct && struct.getNumElements() > 0 && depth < Variables.DEEPEST) {
            for (String field : struct.getFieldNames()) {
                if (Eeglab.isListed(path, field)) {
                    variables.put(
                            path + "." + field,
                            IntStream.range(0, struct.getNumElements())
                                    .mapToObj(i -> asText(struct.get(field, i)))
                                    .toList());
                } else {
                    add(path + "." + field, struct.get(field, 0), depth + 1);
                }
            }
        } else if (value instanceof Char
                || value instanceof Cell && !texts(value).isEmpty()) {
            variables.put(path, texts(value));
        } else if (value instanceof Cell cell && depth < Variables.DEEPEST) {
            IntStream.range(0, Math.min(Limits.CHANNELS, cell.getNumElements()))
                    .forEach(i -> add(path + "{" + (i + 1) + "}", cell.get(i), depth + 1));
        } else if (value instanceof Matrix matrix
                && !(matrix instanceof Sparse)
                && matrix.getNumDimensions() == 2
                && !matrix.isComplex()
                && !matrix.isLogical()) {
            variables.put(path, new Grid(matrix.getNumRows(), matrix.getNumCols(), matrix::getDouble));
        }
    }

    private static String asText(Array value) {
        return value instanceof Matrix matrix && matrix.getNumElements() == 1
                ? String.valueOf(matrix.getDouble(0))
                : String.join(" ", texts(value));
    }

    /** The rows of a text, or the texts in a cell. */
    private static List<String> texts(Array value) {
        if (value instanceof Cell cell) {
            List<Array> cells = IntStream.range(0, Math.min(Limits.CHANNELS, cell.getNumElements()))
                    .<Array>mapToObj(cell::get)
                    .toList();
            return cells.stream().allMatch(Char.class::isInstance)
                    ? cells.stream().map(text -> String.join(" ", texts(text))).toList()
                    : List.of();
        }
        return value instanceof Char text
                ? IntStream.range(0, Math.min(Limits.CHANNELS, text.getNumRows()))
                        .mapToObj(row -> text.getRow(row).strip())
                        .toList()
                : List.of();
    }

    /** Heap buffers, which need no closing, and never more than the file could hold or the memory can. */
    private static final class HeapBuffers implements BufferAllocator {
        private final Path file;
        private final long mostBytes;
        private long heldBytes;
        private @Nullable UserException refusal;

        HeapBuffers(Path file, long mostBytes) {
            this.file = file;
            this.mostBytes = mostBytes;
        }

        @Override
        public ByteBuffer allocate(int bytes) {
            if (bytes > mostBytes) {
                throw new IllegalArgumentException("A variable claims more data than the file can hold");
            }
            heldBytes += bytes;
            try {
                Limits.checkHeld(file, heldBytes);
            } catch (UserException tooLarge) {
                refusal = tooLarge;
                throw new IllegalStateException(tooLarge);
            }
            return ByteBuffer.allocate(bytes);
        }

        @Override
        public void release(ByteBuffer buffer) {}
    }
}
