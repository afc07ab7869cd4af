package org.rhythmdesk.denoise.published;

import java.util.Arrays;

/**
 * An immutable square matrix with a row for each lead. The filters make millions of these, mostly 1 by 1 or 2 by 2,
 * where a general library's checks and copies cost many times the arithmetic.
 */
record Square(int size, double[] values) {
    static Square diagonal(double... entries) {
        double[] values = new double[entries.length * entries.length];
        for (int i = 0; i < entries.length; i++) {
            values[i * entries.length + i] = entries[i];
        }
        return new Square(entries.length, values);
    }

    static Square identity(int size, double factor) {
        double[] entries = new double[size];
        Arrays.fill(entries, factor);
        return diagonal(entries);
    }

    static Square outer(double[] vector) {
        double[] values = new double[vector.length * vector.length];
        for (int i = 0; i < values.length; i++) {
            values[i] = vector[i / vector.length] * vector[i % vector.length];
        }
        return new Square(vector.length, values);
    }

    double at(int row, int column) {
        return values[row * size + column];
    }

    Square plus(Square other) {
        return plus(other, 1);
    }

    Square plus(Square other, double factor) {
        double[] sum = new double[values.length];
        for (int i = 0; i < sum.length; i++) {
            sum[i] = values[i] + factor * other.values[i];
        }
        return new Square(size, sum);
    }

    Square times(double factor) {
        return plus(this, factor - 1);
    }

    Square times(Square other) {
        double[] product = new double[values.length];
        for (int row = 0; row < size; row++) {
            for (int k = 0; k < size; k++) {
                for (int column = 0; column < size; column++) {
                    product[row * size + column] += at(row, k) * other.at(k, column);
                }
            }
        }
        return new Square(size, product);
    }

    double[] times(double[] vector) {
        double[] product = new double[size];
        for (int row = 0; row < size; row++) {
            for (int k = 0; k < size; k++) {
                product[row] += at(row, k) * vector[k];
            }
        }
        return product;
    }

    Square transposed() {
        double[] turned = new double[values.length];
        for (int i = 0; i < turned.length; i++) {
            turned[i] = at(i % size, i / size);
        }
        return new Square(size, turned);
    }

    Square symmetric() {
        return plus(transposed()).times(0.5);
    }

    double trace() {
        double sum = 0;
        for (int i = 0; i < size; i++) {
            sum += at(i, i);
        }
        return sum;
    }

    /** {@code vector' * this * vector}. */
    double quadratic(double[] vector) {
        double[] product = times(vector);
        double sum = 0;
        for (int i = 0; i < size; i++) {
            sum += vector[i] * product[i];
        }
        return sum;
    }

    /** The lower factor. It holds NaN unless the matrix is positive definite. */
    Square cholesky() {
        double[] lower = new double[values.length];
        for (int row = 0; row < size; row++) {
            for (int column = 0; column <= row; column++) {
                double rest = at(row, column);
                for (int k = 0; k < column; k++) {
                    rest -= lower[row * size + k] * lower[column * size + k];
                }
                lower[row * size + column] =
                        row > column ? rest / lower[column * size + column] : rest > 0 ? Math.sqrt(rest) : Double.NaN;
            }
        }
        return new Square(size, lower);
    }

    /** NaN unless the matrix is positive definite. */
    double logDeterminant() {
        Square lower = cholesky();
        double sum = 0;
        for (int i = 0; i < size; i++) {
            sum += 2 * Math.log(lower.at(i, i));
        }
        return sum;
    }

    /** Of a positive definite matrix. */
    Square inverse() {
        Square lower = cholesky();
        double[] inverse = new double[values.length];
        for (int column = 0; column < size; column++) {
            for (int row = column; row < size; row++) {
                double rest = row == column ? 1 : 0;
                for (int k = column; k < row; k++) {
                    rest -= lower.at(row, k) * inverse[k * size + column];
                }
                inverse[row * size + column] = rest / lower.at(row, row);
            }
        }
        var half = new Square(size, inverse);
        return half.transposed().times(half);
    }

    /** Each replaced by the mean of those within a reach of it: equations 42, 44 and 48. */
    static Square[] averaged(Square[] series, int reach) {
        Square[] means = new Square[series.length];
        for (int t = 0; t < series.length; t++) {
            int from = Math.max(0, t - reach);
            int to = Math.min(series.length, t + reach + 1);
            Square sum = series[from];
            for (int k = from + 1; k < to; k++) {
                sum = sum.plus(series[k]);
            }
            means[t] = sum.times(1.0 / (to - from));
        }
        return means;
    }
}
