package org.rhythmdesk.review.store.database;

import java.nio.ByteBuffer;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** How values stand in the database. */
public final class Columns {
    private Columns() {}

    /** A constant's stored name: {@code MODEL_LABELLED} is {@code model-labelled}. */
    public static String id(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    public static @Nullable String idOrNull(@Nullable Enum<?> constant) {
        return constant == null ? null : id(constant);
    }

    public static <E extends Enum<E>> E constant(Class<E> type, String id) {
        return Enum.valueOf(type, id.toUpperCase(Locale.ROOT).replace('-', '_'));
    }

    public static <E extends Enum<E>> @Nullable E constantOrNull(Class<E> type, @Nullable String id) {
        return id == null ? null : constant(type, id);
    }

    /** PostgreSQL's text cannot hold the zero character. */
    public static String text(String text) {
        return text.replace("\0", "");
    }

    /** Folded here, because the two databases fold letters beyond ASCII differently. */
    public static String searchable(String text) {
        return java.text.Normalizer.normalize(text(text), java.text.Normalizer.Form.NFKD)
                .replaceAll("\\p{M}", "")
                .toLowerCase(Locale.ROOT);
    }

    public static byte[] bytes(float[] values) {
        ByteBuffer buffer = ByteBuffer.allocate(Float.BYTES * values.length);
        buffer.asFloatBuffer().put(values);
        return buffer.array();
    }

    public static float[] floats(byte[] bytes) {
        float[] values = new float[bytes.length / Float.BYTES];
        ByteBuffer.wrap(bytes).asFloatBuffer().get(values);
        return values;
    }
}
