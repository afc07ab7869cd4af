package org.rhythmdesk.io.variables;

import java.util.function.IntToDoubleFunction;

/**
 * A scalar, vector or matrix of real numbers.
 *
 * @param byColumn gives a value by its index, counted down each column in turn
 */
public record Grid(int rows, int columns, IntToDoubleFunction byColumn) {
    public long size() {
        return (long) rows * columns;
    }

    public double at(int row, int column) {
        return byColumn.applyAsDouble(column * rows + row);
    }

    /** The number of signals, which lie along the longer side. */
    int signals() {
        return Math.min(rows, columns);
    }

    int length() {
        return Math.max(rows, columns);
    }

    double sample(int signal, int index) {
        return rows >= columns ? at(index, signal) : at(signal, index);
    }
}
