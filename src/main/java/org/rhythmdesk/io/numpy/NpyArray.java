package org.rhythmdesk.io.numpy;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.IntUnaryOperator;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.io.source.Limits;
import org.rhythmdesk.io.source.Units;
import org.rhythmdesk.io.variables.Grid;
import org.rhythmdesk.io.variables.Variables;
import org.rhythmdesk.task.UserException;

/** Reads one array in NumPy's format, versions 1 to 3. An array of Python objects is pickled, and is never loaded. */
final class NpyArray {
    static final String MAGIC = "\u0093NUMPY";
    private static final int PREFIX_BYTES = 8;
    private static final Pattern SHAPE = Pattern.compile("'shape'\\s*:\\s*\\(([\\d,\\sL]*)\\)");
    private static final Pattern PLAIN = Pattern.compile("'descr'\\s*:\\s*'([^']*)'");
    private static final Pattern RECORDS = Pattern.compile("'descr'\\s*:\\s*\\[(.*)]");
    private static final Pattern FIELD = Pattern.compile("\\('([^']*)',\\s*'([^']*)'\\)");
    private static final Pattern TYPE = Pattern.compile("([<>|=])([fiubcmMSUV])(\\d{1,6})(?:\\[(\\w+)])?");

    /** One column of a table of records, or the only one of a plain array. */
    private record Field(String name, ByteOrder order, char kind, int bytes, String timeUnit) {}

    private NpyArray() {}

    /**
     * Adds the array to the variables, or each of its fields if it is a table of records.
     *
     * @param storedBytes the size of the stream, beyond which the header's shape is not believed
     * @return null, or why the array was passed over, as words that follow its name
     */
    static @Nullable String read(Path file, String name, InputStream in, long storedBytes, Variables into)
            throws IOException, UserException {
        String header = header(file, in);
        if (header.matches("(?s).*'[|<>]?O\\d*'.*")) {
            return "holds pickled Python objects, which are never loaded";
        }
        Matcher shape = SHAPE.matcher(header);
        List<Field> fields = fields(file, name, header);
        if (fields.isEmpty()) {
            return "holds nested records";
        }
        if (!shape.find()) {
            throw damaged(file);
        }
        double[] sizes = Pattern.compile("\\d+")
                .matcher(shape.group(1))
                .results()
                .mapToDouble(size -> Double.parseDouble(size.group()))
                .filter(size -> size != 1)
                .toArray();
        if (sizes.length > 2) {
            return "has more than two dimensions";
        }
        int stride = fields.stream().mapToInt(Field::bytes).sum();
        double bytes = Arrays.stream(sizes).reduce(stride, (product, size) -> product * size);
        if (bytes > storedBytes) {
            throw damaged(file);
        }
        if (bytes > Integer.MAX_VALUE - PREFIX_BYTES) {
            throw new UserException(file, "its array " + name + " is larger than the limit of 2 GB; split it");
        }
        Limits.checkHeld(file, bytes);
        byte[] data = new byte[(int) bytes];
        if (in.readNBytes(data, 0, data.length) < data.length) {
            throw damaged(file);
        }
        int rows = sizes.length > 0 ? (int) sizes[0] : 1;
        int columns = sizes.length > 1 ? (int) sizes[1] : 1;
        boolean byColumn = columns == 1 || header.matches("(?s).*'fortran_order'\\s*:\\s*True.*");
        int offset = 0;
        for (Field field : fields) {
            int start = offset;
            add(field, data, rows, columns, i -> start + stride * (byColumn ? i : i % rows * columns + i / rows), into);
            offset += field.bytes;
        }
        return null;
    }

    private static void add(
            Field field, byte[] data, int rows, int columns, IntUnaryOperator position, Variables into) {
        ByteBuffer buffer = ByteBuffer.wrap(data).order(field.order);
        if (field.kind == 'S' || field.kind == 'U') {
            Charset charset = field.kind == 'S'
                    ? StandardCharsets.UTF_8
                    : Charset.forName(field.order.equals(ByteOrder.BIG_ENDIAN) ? "UTF-32BE" : "UTF-32LE");
            into.put(
                    field.name,
                    IntStream.range(0, (int) Math.min(Limits.CHANNELS, (long) rows * columns))
                            .mapToObj(i -> new String(data, position.applyAsInt(i), field.bytes, charset)
                                    .replace("\0", "")
                                    .strip())
                            .toList());
        } else if ("fiumM".indexOf(field.kind) >= 0
                && Integer.bitCount(field.bytes) == 1
                && field.bytes <= Long.BYTES) {
            double scale = Units.secondsPer(field.timeUnit).orElse(1);
            into.put(field.name, new Grid(rows, columns, i -> scale * number(buffer, position.applyAsInt(i), field)));
        }
    }

    private static double number(ByteBuffer data, int at, Field field) {
        if (field.kind == 'f') {
            return field.bytes == 8
                    ? data.getDouble(at)
                    : field.bytes == 4 ? data.getFloat(at) : half(data.getShort(at));
        }
        long value = switch (field.bytes) {
            case 1 -> data.get(at);
            case 2 -> data.getShort(at);
            case 4 -> data.getInt(at);
            default -> data.getLong(at);
        };
        return field.kind == 'u' && value < 0 ? value + Math.scalb(1.0, 8 * field.bytes) : (double) value;
    }

    /** A 16-bit float has a sign, five bits of exponent and ten of fraction. */
    private static double half(short bits) {
        int exponent = bits >> 10 & 0x1F;
        double size = Math.scalb((double) ((bits & 0x3FF) + (exponent > 0 ? 0x400 : 0)), Math.max(1, exponent) - 25);
        return exponent == 0x1F ? Double.NaN : bits < 0 ? -size : size;
    }

    private static String header(Path file, InputStream in) throws IOException, UserException {
        byte[] prefix = in.readNBytes(PREFIX_BYTES);
        if (prefix.length < PREFIX_BYTES || !new String(prefix, StandardCharsets.ISO_8859_1).startsWith(MAGIC)) {
            throw damaged(file);
        }
        int version = prefix[MAGIC.length()];
        int length = ByteBuffer.wrap(Arrays.copyOf(in.readNBytes(version == 1 ? 2 : 4), 4))
                .order(ByteOrder.LITTLE_ENDIAN)
                .getInt();
        if (length <= 0 || length > Limits.HEADER_BYTES) {
            throw damaged(file);
        }
        return new String(in.readNBytes(length), version < 3 ? StandardCharsets.ISO_8859_1 : StandardCharsets.UTF_8);
    }

    private static List<Field> fields(Path file, String name, String header) throws UserException {
        Matcher plain = PLAIN.matcher(header);
        if (plain.find()) {
            return List.of(field(file, name, plain.group(1)));
        }
        Matcher records = RECORDS.matcher(header);
        if (!records.find() || !FIELD.matcher(records.group(1)).replaceAll("").matches("[,\\s]+|")) {
            return List.of();
        }
        List<Field> fields = new ArrayList<>();
        for (MatchResult field : FIELD.matcher(records.group(1))
                .results()
                .limit(Limits.CHANNELS + 1)
                .toList()) {
            fields.add(field(file, field.group(1), field.group(2)));
        }
        Limits.checkChannels(file, fields.size());
        return fields;
    }

    private static Field field(Path file, String name, String description) throws UserException {
        Matcher type = TYPE.matcher(description);
        if (!type.matches() || description.endsWith("f1")) {
            throw damaged(file);
        }
        char kind = type.group(2).charAt(0);
        return new Field(
                name,
                type.group(1).equals(">") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN,
                kind,
                Integer.parseInt(type.group(3)) * (kind == 'U' ? 4 : 1),
                Objects.requireNonNullElse(type.group(4), ""));
    }

    private static UserException damaged(Path file) {
        return new UserException(file, "its NumPy data is damaged or cut off");
    }
}
