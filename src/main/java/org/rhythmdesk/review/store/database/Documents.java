package org.rhythmdesk.review.store.database;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import com.google.gson.JsonParseException;
import com.google.gson.TypeAdapter;
import com.google.gson.stream.JsonReader;
import com.google.gson.stream.JsonWriter;
import java.io.BufferedWriter;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.OutputStreamWriter;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.ByteBuffer;
import java.nio.DoubleBuffer;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.Base64;
import java.util.function.Function;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import org.rhythmdesk.recording.BeatType;
import org.rhythmdesk.rhythm.Reason;
import org.rhythmdesk.task.UserException;

/**
 * Stores records as JSON under their components' names, which are therefore part of the workspace's format. Arrays of
 * numbers are Base64 of their big-endian bytes: a week of beats would take seconds to print and parse.
 */
public final class Documents {
    private static final Gson GSON = new GsonBuilder()
            .serializeSpecialFloatingPointValues()
            .registerTypeAdapter(
                    float[].class,
                    adapter(values -> encode(Columns.bytes(values)), text -> Columns.floats(decode(text))))
            .registerTypeAdapter(double[].class, adapter(Documents::encodeDoubles, Documents::decodeDoubles))
            .registerTypeAdapter(LocalDateTime.class, adapter(LocalDateTime::toString, LocalDateTime::parse))
            .registerTypeAdapter(
                    BeatType[].class,
                    adapter(
                            Documents::letters,
                            text -> text.chars()
                                    .mapToObj(letter -> BeatType.ofLetter((char) letter))
                                    .toArray(BeatType[]::new)))
            .registerTypeAdapter(LocalDate.class, adapter(LocalDate::toString, LocalDate::parse))
            .registerTypeAdapter(Reason.class, new StoredReason())
            .create();

    private Documents() {}

    public static String json(Object document) {
        return GSON.toJson(document);
    }

    public static <T> T parse(String json, Class<T> type) {
        return GSON.fromJson(json, type);
    }

    public static byte[] pack(Object document) {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (Writer writer = new BufferedWriter(new OutputStreamWriter(new GZIPOutputStream(packed), UTF_8))) {
            GSON.toJson(document, writer);
        } catch (IOException impossible) {
            throw new UncheckedIOException(impossible);
        }
        return packed.toByteArray();
    }

    public static <T> T unpack(byte[] packed, Class<T> type) throws UserException {
        try (Reader reader = new InputStreamReader(new GZIPInputStream(new ByteArrayInputStream(packed)), UTF_8)) {
            return GSON.fromJson(reader, type);
        } catch (IOException | JsonParseException damaged) {
            throw new UserException("This episode's analysis is damaged in the workspace. Restore a backup.", damaged);
        }
    }

    private static String encode(byte[] bytes) {
        return Base64.getUrlEncoder().withoutPadding().encodeToString(bytes);
    }

    private static byte[] decode(String text) {
        return Base64.getUrlDecoder().decode(text);
    }

    private static String letters(BeatType[] types) {
        StringBuilder letters = new StringBuilder(types.length);
        Stream.of(types).forEach(type -> letters.append(type.letter()));
        return letters.toString();
    }

    private static String encodeDoubles(double[] values) {
        ByteBuffer buffer = ByteBuffer.allocate(Double.BYTES * values.length);
        buffer.asDoubleBuffer().put(values);
        return encode(buffer.array());
    }

    private static double[] decodeDoubles(String text) {
        DoubleBuffer buffer = ByteBuffer.wrap(decode(text)).asDoubleBuffer();
        double[] values = new double[buffer.remaining()];
        buffer.get(values);
        return values;
    }

    private static <T> TypeAdapter<T> adapter(Function<T, String> toText, Function<String, T> fromText) {
        return new TypeAdapter<T>() {
            @Override
            public void write(JsonWriter out, T value) throws IOException {
                out.value(toText.apply(value));
            }

            @Override
            public T read(JsonReader in) throws IOException {
                return fromText.apply(in.nextString());
            }
        }.nullSafe();
    }
}
