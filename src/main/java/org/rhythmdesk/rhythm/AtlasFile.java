package org.rhythmdesk.rhythm;

import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Objects;
import java.util.zip.CRC32;
import org.rhythmdesk.io.source.files.ProtectedFiles;
import org.rhythmdesk.io.source.files.WholeFile;
import org.rhythmdesk.recording.Label;
import org.rhythmdesk.rhythm.projection.Perceptron;
import org.rhythmdesk.rhythm.projection.Projection;
import org.rhythmdesk.rhythm.projection.RankScale;
import org.rhythmdesk.task.UserException;

/**
 * Reads and writes atlases ({@code .atlas}).
 *
 * <p>Big-endian: the magic {@code RDATLAS\n}, the format version, the feature set, the detector, the rank scale, the
 * networks, the points, the confidence settings, from version 2 on the {@link Atlas.Basis basis},
 * then the CRC-32 of all before it. A matrix is its two sizes and its
 * 32-bit floats.
 */
public final class AtlasFile {
    private static final byte[] MAGIC = "RDATLAS\n".getBytes(StandardCharsets.US_ASCII);
    private static final int VERSION = 2;

    /** The first format lacks the basis. An atlas that came in it is written in it again, and so keeps its version. */
    private static final int FIRST_VERSION = 1;

    private static final long MOST_BYTES = 1 << 30;

    private AtlasFile() {}

    public static Atlas read(Path file) throws UserException {
        try {
            if (!Files.exists(file)) {
                throw new UserException(
                        file, "no such atlas; name default, paper or a file that \"train atlas\" wrote");
            }
            if (Files.size(file) > MOST_BYTES) {
                throw new UserException(file, "it is far too large for an atlas");
            }
            return fromBytes(Files.readAllBytes(ProtectedFiles.input(file)), file.toString());
        } catch (IOException e) {
            throw new UserException(file, e);
        }
    }

    static Atlas shipped(String name) throws UserException {
        String path = "models/" + name + ".atlas";
        try (InputStream in = AtlasFile.class.getResourceAsStream("/" + path)) {
            if (in == null) {
                throw new UserException(
                        path + ": this atlas is missing from the installation; install RhythmDesk again");
            }
            return fromBytes(in.readAllBytes(), path);
        } catch (IOException e) {
            throw new UserException(Path.of(path), e);
        }
    }

    public static void write(Path file, Atlas atlas) throws UserException {
        WholeFile.write(file, out -> out.write(toBytes(atlas)));
    }

    static String checksum(Atlas atlas) {
        byte[] bytes = toBytes(atlas);
        return HexFormat.of().formatHex(bytes, bytes.length - Integer.BYTES, bytes.length);
    }

    public static byte[] toBytes(Atlas atlas) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (DataOutputStream out = new DataOutputStream(bytes)) {
            out.write(MAGIC);
            Atlas.Basis basis = atlas.statedBasis;
            out.writeInt(basis == null ? FIRST_VERSION : VERSION);
            out.writeUTF(atlas.featureSetId());
            out.writeUTF(atlas.detector());
            RankScale scale = atlas.projection.scale();
            write(out, scale == null ? new float[0][] : scale.knots());
            out.writeInt(atlas.projection.networks().size());
            for (Perceptron network : atlas.projection.networks()) {
                write(out, network.hidden());
                write(out, network.output());
            }
            write(out, atlas.points().stream().map(Atlas.Point::position).toArray(float[][]::new));
            write(
                    out,
                    atlas.points().stream()
                            .map(point -> new float[] {
                                point.mapX(),
                                point.mapY(),
                                point.cluster(),
                                point.label() == null ? -1 : point.label().ordinal()
                            })
                            .toArray(float[][]::new));
            out.writeFloat(atlas.assurance.leastShare());
            write(out, atlas.assurance.landmarks());
            out.writeFloat(atlas.assurance.strangeSquaredDistance());
            if (basis != null) {
                out.writeUTF(Objects.requireNonNullElse(basis.weights(), ""));
                out.writeDouble(basis.sharePower());
            }
            out.writeInt(crc(bytes.toByteArray(), bytes.size()));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return bytes.toByteArray();
    }

    /** The source names the bytes in an error. */
    public static Atlas fromBytes(byte[] bytes, String source) throws UserException {
        if (bytes.length < MAGIC.length + 2 * Integer.BYTES
                || !Arrays.equals(bytes, 0, MAGIC.length, MAGIC, 0, MAGIC.length)) {
            throw new UserException(source + ": it is no RhythmDesk atlas");
        }
        ByteBuffer in = ByteBuffer.wrap(bytes).position(MAGIC.length);
        int version = in.getInt();
        if (version < FIRST_VERSION || version > VERSION) {
            throw new UserException(source + ": the atlas is of format " + version
                    + ", and this RhythmDesk reads up to format " + VERSION + "; update RhythmDesk");
        }
        try {
            if (in.getInt(bytes.length - Integer.BYTES) != crc(bytes, bytes.length - Integer.BYTES)) {
                throw new BufferUnderflowException();
            }
            return parse(in, version);
        } catch (BufferUnderflowException | IndexOutOfBoundsException e) {
            throw new UserException(source + ": the atlas is damaged or cut short; copy or train it again", e);
        }
    }

    private static Atlas parse(ByteBuffer in, int version) {
        String featureSet = text(in);
        String detector = text(in);
        float[][] knots = matrix(in);
        List<Perceptron> networks = new ArrayList<>();
        for (int left = in.getInt(); left > 0; left--) {
            networks.add(new Perceptron(matrix(in), matrix(in)));
        }
        float[][] positions = matrix(in);
        float[][] facts = matrix(in);
        List<Atlas.Point> points = new ArrayList<>();
        for (int i = 0; i < positions.length; i++) {
            points.add(new Atlas.Point(
                    positions[i],
                    facts[i][0],
                    facts[i][1],
                    (int) facts[i][2],
                    facts[i][3] < 0 ? null : Label.values()[(int) facts[i][3]]));
        }
        return new Atlas(
                featureSet,
                detector,
                new Projection(knots.length == 0 ? null : new RankScale(knots), networks),
                points,
                new Atlas.Assurance(in.getFloat(), matrix(in), in.getFloat()),
                version == FIRST_VERSION ? null : basis(in));
    }

    private static Atlas.Basis basis(ByteBuffer in) {
        String weights = text(in);
        return new Atlas.Basis(weights.isEmpty() ? null : weights, in.getDouble());
    }

    private static void write(DataOutputStream out, float[][] matrix) throws IOException {
        int columns = matrix.length == 0 ? 0 : matrix[0].length;
        out.writeInt(matrix.length);
        out.writeInt(columns);
        ByteBuffer values = ByteBuffer.allocate(Float.BYTES * matrix.length * columns);
        Arrays.stream(matrix).forEach(values.asFloatBuffer()::put);
        out.write(values.array());
    }

    private static float[][] matrix(ByteBuffer in) {
        int rows = in.getInt();
        int columns = in.getInt();
        if (rows < 0 || columns < 0 || (long) rows * Math.max(1, columns) > in.remaining() / Float.BYTES) {
            throw new BufferUnderflowException();
        }
        float[][] matrix = new float[rows][columns];
        Arrays.stream(matrix).forEach(in.asFloatBuffer()::get);
        in.position(in.position() + Float.BYTES * rows * columns);
        return matrix;
    }

    private static String text(ByteBuffer in) {
        byte[] utf8 = new byte[in.getShort() & 0xFFFF];
        in.get(utf8);
        return new String(utf8, StandardCharsets.UTF_8);
    }

    private static int crc(byte[] bytes, int length) {
        CRC32 crc = new CRC32();
        crc.update(bytes, 0, length);
        return (int) crc.getValue();
    }
}
