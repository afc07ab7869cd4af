package org.rhythmdesk.neural;

import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.zip.CRC32;
import org.rhythmdesk.io.source.files.ProtectedFiles;
import org.rhythmdesk.io.source.files.WholeFile;
import org.rhythmdesk.task.UserException;

/**
 * Reads and writes model files ({@code .rdm}).
 *
 * <p>Big-endian: the magic {@code RDMODEL\n}, the format version, the kind, a count and that many key and value
 * strings, a count and that many tensors (name, rank, sizes, 32-bit floats), then the CRC-32 of all before it. Counts,
 * sizes and the length before each UTF-8 string are 32-bit integers.
 */
public final class WeightsFile {
    public static final String EXTENSION = ".rdm";

    private static final byte[] MAGIC = "RDMODEL\n".getBytes(StandardCharsets.US_ASCII);
    private static final int VERSION = 1;
    private static final String TENSOR_HASH = "tensors.sha256";
    private static final long LARGEST_BYTES = 1L << 30;

    private WeightsFile() {}

    /** Reads a model that comes with the product, by its name in {@code models/} without the extension. */
    public static Weights shipped(String name, String kind) throws UserException {
        Path file = Path.of("models", name + EXTENSION);
        try (InputStream in = WeightsFile.class.getResourceAsStream("/models/" + name + EXTENSION)) {
            if (in == null) {
                throw new UserException(file, "this model is missing from the installation; install RhythmDesk again");
            }
            return parse(file, in.readAllBytes(), kind);
        } catch (IOException failure) {
            throw new UserException(file, failure);
        }
    }

    /** Reads a model of any of these kinds. */
    public static Weights read(Path file, String... kinds) throws UserException {
        return readOwn(ProtectedFiles.input(file), kinds);
    }

    /** Reads a file that this run will write again, such as its checkpoint, which is therefore not protected as input. */
    public static Weights readOwn(Path file, String... kinds) throws UserException {
        try {
            if (Files.size(file) > LARGEST_BYTES) {
                throw new UserException(file, "not a RhythmDesk model file: it is far too large");
            }
            return parse(file, Files.readAllBytes(file), kinds);
        } catch (IOException failure) {
            throw new UserException(file, failure);
        }
    }

    /** Replaces the file in one step, so that an interruption leaves the old one whole. */
    public static void write(Path file, Weights weights) throws UserException {
        WholeFile.write(file, out -> out.write(encode(weights.with(TENSOR_HASH, weights.tensorHash()))));
    }

    /** Builds something from a model's weights. It throws {@link IllegalArgumentException} if they do not fit it. */
    @FunctionalInterface
    public interface Fitting<T> {
        T build() throws UserException;
    }

    /** Builds something from a file's weights, and refuses the file if they do not fit. */
    public static <T> T fitted(Path file, Fitting<T> fitting) throws UserException {
        try {
            return fitting.build();
        } catch (IllegalArgumentException misfit) {
            throw new UserException(
                    file,
                    "this RhythmDesk cannot run the model: " + misfit.getMessage()
                            + "; use the release that wrote it, or train it again");
        }
    }

    private static byte[] encode(Weights weights) throws IOException {
        var bytes = new ByteArrayOutputStream();
        var out = new DataOutputStream(bytes);
        out.write(MAGIC);
        out.writeInt(VERSION);
        writeText(out, weights.kind());
        out.writeInt(weights.metadata().size());
        for (Map.Entry<String, String> fact : weights.metadata().entrySet()) {
            writeText(out, fact.getKey());
            writeText(out, fact.getValue());
        }
        out.writeInt(weights.tensors().size());
        for (Map.Entry<String, Tensor> named : weights.tensors().entrySet()) {
            Tensor tensor = named.getValue();
            writeText(out, named.getKey());
            out.writeInt(tensor.shape().length);
            for (long size : tensor.shape()) {
                out.writeInt(Math.toIntExact(size));
            }
            ByteBuffer values = ByteBuffer.allocate(Float.BYTES * tensor.values().length);
            values.asFloatBuffer().put(tensor.values());
            out.write(values.array());
        }
        out.writeInt(checksum(bytes.toByteArray(), bytes.size()));
        return bytes.toByteArray();
    }

    private static Weights parse(Path file, byte[] bytes, String... kinds) throws UserException {
        if (bytes.length < MAGIC.length || !Arrays.equals(bytes, 0, MAGIC.length, MAGIC, 0, MAGIC.length)) {
            throw new UserException(file, "not a RhythmDesk model file");
        }
        String damaged = "the model file is damaged or cut short (%s); copy or train it again";
        try {
            ByteBuffer in = ByteBuffer.wrap(bytes).position(MAGIC.length);
            int version = in.getInt();
            if (version != VERSION) {
                throw new UserException(
                        file,
                        "the model file is of version " + version + ", and this RhythmDesk reads version " + VERSION
                                + "; use the release that wrote it");
            }
            int end = bytes.length - Integer.BYTES;
            if (in.getInt(end) != checksum(bytes, end)) {
                throw new UserException(file, damaged.formatted("its checksum does not match"));
            }
            Weights weights = withoutHash(decode(in), file);
            if (!List.of(kinds).contains(weights.kind())) {
                throw new UserException(
                        file,
                        "holds a model of kind " + weights.kind() + ", where " + String.join(" or ", kinds)
                                + " is needed");
            }
            return weights;
        } catch (BufferUnderflowException | IllegalArgumentException | ArithmeticException failure) {
            throw new UserException(file, damaged.formatted("its sizes do not add up"));
        }
    }

    /** Checks the hash, which files of the first two releases lack, and takes it out of the facts. */
    private static Weights withoutHash(Weights stored, Path file) throws UserException {
        Map<String, String> facts = new TreeMap<>(stored.metadata());
        String hash = facts.remove(TENSOR_HASH);
        if (hash != null && !hash.equals(stored.tensorHash())) {
            throw new UserException(
                    file, "the model's weights are not those that it was saved with; copy or train it again");
        }
        return new Weights(stored.kind(), facts, stored.tensors());
    }

    private static Weights decode(ByteBuffer in) {
        String kind = readText(in);
        Map<String, String> metadata = new TreeMap<>();
        for (int left = in.getInt(); left > 0; left--) {
            metadata.put(readText(in), readText(in));
        }
        Map<String, Tensor> tensors = new TreeMap<>();
        for (int left = in.getInt(); left > 0; left--) {
            String name = readText(in);
            long[] shape = new long[fitting(in.getInt(), Integer.BYTES, in)];
            Arrays.setAll(shape, axis -> in.getInt());
            float[] values = new float[fitting(Arrays.stream(shape).reduce(1, Math::multiplyExact), Float.BYTES, in)];
            in.asFloatBuffer().get(values);
            in.position(in.position() + Float.BYTES * values.length);
            tensors.put(name, new Tensor(shape, values));
        }
        return new Weights(kind, metadata, tensors);
    }

    /** Checks a count against what is left of the file before anything is allocated for it. */
    private static int fitting(long count, int bytesEach, ByteBuffer in) {
        if (count < 0 || count > in.remaining() / bytesEach) {
            throw new BufferUnderflowException();
        }
        return (int) count;
    }

    private static void writeText(DataOutputStream out, String text) throws IOException {
        byte[] utf8 = text.getBytes(StandardCharsets.UTF_8);
        out.writeInt(utf8.length);
        out.write(utf8);
    }

    private static String readText(ByteBuffer in) {
        byte[] utf8 = new byte[fitting(in.getInt(), 1, in)];
        in.get(utf8);
        return new String(utf8, StandardCharsets.UTF_8);
    }

    private static int checksum(byte[] bytes, int length) {
        var crc = new CRC32();
        crc.update(bytes, 0, length);
        return (int) crc.getValue();
    }
}
