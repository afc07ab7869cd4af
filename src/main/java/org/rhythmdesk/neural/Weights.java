package org.rhythmdesk.neural;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.Collections;
import java.util.HexFormat;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.rhythmdesk.io.source.Digests;

/**
 * Everything in a model file: named tensors, and facts about them as text.
 *
 * @param kind which network the tensors belong to, such as {@code smf}; a file of another kind is refused
 */
public record Weights(String kind, Map<String, String> metadata, Map<String, Tensor> tensors) {
    public Weights {
        // Sorted, so that the same model always gives the same file.
        metadata = Collections.unmodifiableMap(new TreeMap<>(metadata));
        tensors = Collections.unmodifiableMap(new TreeMap<>(tensors));
    }

    public Tensor tensor(String name) {
        return Objects.requireNonNull(tensors.get(name), () -> "A " + kind + " model needs the tensor " + name);
    }

    public String text(String key) {
        return Objects.requireNonNull(metadata.get(key), () -> "A " + kind + " model needs the setting " + key);
    }

    public double number(String key) {
        return Double.parseDouble(text(key));
    }

    public int integer(String key) {
        return Integer.parseInt(text(key));
    }

    /** With one more fact, stored as its {@code toString()}. */
    public Weights with(String key, Object value) {
        Map<String, String> more = new TreeMap<>(metadata);
        more.put(key, value.toString());
        return new Weights(kind, more, tensors);
    }

    /** With more tensors, each under a prefix. They replace any of the same name. */
    public Weights withTensors(String prefix, Map<String, Tensor> added) {
        Map<String, Tensor> more = new TreeMap<>(tensors);
        added.forEach((name, tensor) -> more.put(prefix + name, tensor));
        return new Weights(kind, metadata, more);
    }

    /** The tensors under a prefix, without it. */
    public Map<String, Tensor> tensorsUnder(String prefix) {
        Map<String, Tensor> found = new TreeMap<>();
        tensors.forEach((name, tensor) -> {
            if (name.startsWith(prefix)) {
                found.put(name.substring(prefix.length()), tensor);
            }
        });
        return found;
    }

    /** Returns the SHA-256 of the tensors' names, shapes and values, in hexadecimal. */
    public String tensorHash() {
        MessageDigest digest = Digests.sha256();
        tensors.forEach((name, tensor) -> {
            digest.update((name + Arrays.toString(tensor.shape())).getBytes(StandardCharsets.UTF_8));
            ByteBuffer values = ByteBuffer.allocate(Float.BYTES * tensor.values().length);
            values.asFloatBuffer().put(tensor.values());
            digest.update(values);
        });
        return HexFormat.of().formatHex(digest.digest());
    }

    /** Returns eight hexadecimal digits that tell these weights from any others. */
    public String checksum() {
        return tensorHash().substring(0, 8);
    }
}
