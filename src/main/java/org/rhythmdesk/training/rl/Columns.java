package org.rhythmdesk.training.rl;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDManager;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.rhythmdesk.neural.Tensor;

/** Turns one field of a batch of records into a native array. */
final class Columns {
    private Columns() {}

    static <T> NDArray matrix(NDManager scope, List<T> batch, Function<T, float[]> field) {
        return Tensor.matrix(batch.stream().map(field).toArray(float[][]::new)).in(scope);
    }

    static <T> NDArray vector(NDManager scope, List<T> batch, ToDoubleFunction<T> field) {
        float[] values = new float[batch.size()];
        for (int i = 0; i < values.length; i++) {
            values[i] = (float) field.applyAsDouble(batch.get(i));
        }
        return scope.create(values);
    }
}
