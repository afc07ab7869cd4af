package org.rhythmdesk.neural;

import java.util.Optional;

/**
 * Adds the product of two matrices to a third. With a signal stored frame by frame, a convolution and both of its
 * gradients are such a product, in which the rows of one matrix overlap.
 */
public interface MatrixProduct {
    /** The number of columns must be a multiple of this, which is the number of lanes in the widest vector. */
    int COLUMN_BLOCK = 16;

    /** The definition in plain loops. It runs anywhere, and is many times slower than {@link #vectorised}. */
    MatrixProduct PLAIN = (left, right, sum, rows, terms, columns) -> {
        for (int row = 0; row < rows; row++) {
            for (int term = 0; term < terms; term++) {
                float factor = left.values()[left.at(row, term)];
                for (int column = 0; column < columns; column++) {
                    sum.values()[sum.at(row, column)] += factor * right.values()[right.at(term, column)];
                }
            }
        }
    };

    /** A view of an array as a matrix, with the steps from one row and from one column to the next. */
    record Matrix(float[] values, int offset, int rowStep, int columnStep) {
        /** Views an array that holds one whole row after another. */
        public static Matrix dense(float[] values, int columns) {
            return new Matrix(values, 0, columns, 1);
        }

        public Matrix transposed() {
            return new Matrix(values, offset, columnStep, rowStep);
        }

        public int at(int row, int column) {
            return offset + row * rowStep + column * columnStep;
        }
    }

    /**
     * Adds {@code left × right} to {@code sum}.
     *
     * @param left has {@code rows} rows and {@code terms} columns
     * @param right has {@code terms} rows and {@code columns} adjacent columns
     * @param sum has {@code rows} rows, which may overlap, and {@code columns} adjacent columns
     */
    void add(Matrix left, Matrix right, Matrix sum, int rows, int terms, int columns);

    /** Returns the product on the processor's vector instructions, if this Java lets it use them. */
    static Optional<MatrixProduct> vectorised() {
        return VectorModule.PRODUCT;
    }

    static MatrixProduct fastest() {
        return vectorised().orElse(PLAIN);
    }
}
