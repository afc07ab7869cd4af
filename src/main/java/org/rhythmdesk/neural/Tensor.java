package org.rhythmdesk.neural;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDManager;
import ai.djl.ndarray.types.Shape;
import java.util.Arrays;
import java.util.Map;

/** An array of floats on the Java heap, in row-major order. The arrays are shared: never write to them. */
public record Tensor(long[] shape, float[] values) {
    public Tensor {
        if (Arrays.stream(shape).reduce(1, Math::multiplyExact) != values.length) {
            throw new IllegalArgumentException(values.length + " values do not fill " + Arrays.toString(shape));
        }
    }

    public static Tensor vector(float... values) {
        return new Tensor(new long[] {values.length}, values);
    }

    /** A copy of a native array. */
    public static Tensor of(NDArray array) {
        return new Tensor(array.getShape().getShape(), array.toFloatArray());
    }

    /** Rows of equal length, as a matrix. */
    public static Tensor matrix(float[][] rows) {
        int width = rows.length == 0 ? 0 : rows[0].length;
        float[] values = new float[rows.length * width];
        for (int i = 0; i < rows.length; i++) {
            System.arraycopy(rows[i], 0, values, i * width, width);
        }
        return new Tensor(new long[] {rows.length, width}, values);
    }

    /** Copies of the runs along the last axis. */
    public float[][] rows() {
        int width = (int) shape[shape.length - 1];
        float[][] rows = new float[width == 0 ? 0 : values.length / width][];
        Arrays.setAll(rows, i -> Arrays.copyOfRange(values, i * width, (i + 1) * width));
        return rows;
    }

    /** A native copy that lives as long as the scope. */
    public NDArray in(NDManager scope) {
        return scope.create(values, new Shape(shape));
    }

    /**
     * Checks that some tensors have exactly the names and shapes that an architecture needs.
     *
     * @throws IllegalArgumentException naming the first that is missing, surplus or of another shape
     */
    static void checkShapes(Map<String, long[]> shapes, Map<String, Tensor> tensors) {
        shapes.forEach((name, shape) -> {
            Tensor tensor = tensors.get(name);
            if (tensor == null) {
                throw new IllegalArgumentException("it lacks the tensor " + name);
            } else if (!Arrays.equals(shape, tensor.shape)) {
                throw new IllegalArgumentException("its tensor " + name + " is " + Arrays.toString(tensor.shape)
                        + ", where " + Arrays.toString(shape) + " is needed");
            }
        });
        for (String name : tensors.keySet()) {
            if (!shapes.containsKey(name)) {
                throw new IllegalArgumentException("it has a tensor " + name + ", which its architecture lacks");
            }
        }
    }
}
