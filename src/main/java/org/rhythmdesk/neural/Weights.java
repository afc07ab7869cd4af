package org.rhythmdesk.neural;

import java.util.Collections;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;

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
}
