package org.rhythmdesk.neural;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDManager;
import ai.djl.nn.core.Linear;
import java.lang.ref.Cleaner;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;

/**
 * A network's tensors in native memory. Any number of threads may run a network on them, each in its own
 * {@link #newScope() scope}, as long as no {@link Adam} is changing them.
 *
 * <p>DJL gives a result to the scope of its first operand. So write {@code input.mul(parameters.get(name))}, or use
 * {@link #in}; the other way round, every result would pile up here.
 */
public final class ParameterSet implements AutoCloseable {
    private static final Cleaner CLEANER = Cleaner.create();

    private final NDManager owner;
    private final Cleaner.Cleanable cleanable;
    private final Map<String, NDArray> arrays = new TreeMap<>();

    public ParameterSet(Map<String, Tensor> tensors) throws EngineUnavailableException {
        owner = Torch.newScope();
        // The memory is also freed on garbage collection, because the Lab has no safe moment at which to close the
        // models that it opens.
        cleanable = CLEANER.register(this, owner::close);
        tensors.forEach((name, tensor) -> arrays.put(name, tensor.in(owner)));
    }

    /** A scope for one batch, which frees its arrays on closing. It records no gradients; {@link Adam}'s does. */
    public NDManager newScope() {
        Torch.recordGradients(false);
        return owner.newSubManager();
    }

    public NDArray get(String name) {
        return Objects.requireNonNull(arrays.get(name), () -> "The network has no parameter " + name);
    }

    /** A view of a parameter that belongs to a scope, and so can be a first operand. */
    public NDArray in(NDManager scope, String name) {
        NDArray view = get(name).reshape(get(name).getShape());
        view.attach(scope);
        return view;
    }

    /** Applies a layer to {@code [batch, inputs]}. */
    public NDArray linear(String layer, NDArray input) {
        return Linear.linear(input, get(layer + ".weight"), get(layer + ".bias"))
                .head();
    }

    /** Applies a layer to {@code [batch, channels, samples]}, with that many zeros on each side. */
    public NDArray conv(String layer, NDArray input, int stride, int padding) {
        return conv(layer, input, stride, padding, 1);
    }

    public NDArray conv(String layer, NDArray input, int stride, int padding, int dilation) {
        NDManager scope = input.getManager();
        return Convolution.of(input, in(scope, layer + ".weight"), stride, padding, dilation)
                .add(in(scope, layer + ".bias").reshape(-1, 1));
    }

    /** Copies the present values to the heap. */
    public Map<String, Tensor> snapshot() {
        Map<String, Tensor> tensors = new TreeMap<>();
        arrays.forEach((name, array) -> tensors.put(name, Tensor.of(array)));
        return tensors;
    }

    /** Overwrites the parameters that are named, in place. */
    public void assign(Map<String, Tensor> tensors) {
        try (NDManager scope = newScope()) {
            tensors.forEach((name, tensor) -> get(name).muli(0).addi(tensor.in(scope)));
        }
    }

    /** Moves every parameter a fraction of the way to the other set's parameter of the same name: Polyak averaging. */
    public void blendToward(ParameterSet other, double fraction) {
        try (NDManager scope = newScope()) {
            arrays.forEach(
                    (name, array) -> array.muli(1 - fraction).addi(Torch.times(other.in(scope, name), fraction)));
        }
    }

    /** Lets gradients reach these parameters, or holds them fixed inside another network's loss. */
    public void setTrainable(boolean trainable) {
        arrays.values().forEach(array -> array.setRequiresGradient(trainable));
    }

    Set<String> names() {
        return arrays.keySet();
    }

    @Override
    public void close() {
        cleanable.clean();
    }
}
