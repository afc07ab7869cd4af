package org.rhythmdesk.neural.simd;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;
import org.apache.pdfbox.util.Matrix;
import org.rhythmdesk.neural.MatrixProduct;

/**
 * The matrix product in tiles whose sums stay in registers. The tiles are written out, because the compiler keeps a
 * vector in a register only while it is a local variable of one method.
 */
public final class VectorProduct implements MatrixProduct {
    private static final VectorSpecies<Float> SPECIES = FloatVector.SPECIES_PREFERRED;
    private static final int LANES = SPECIES.length();
    private static final int TILE_ROWS = 6;

    /** Refuses a processor whose vectors lack a fused multiply-add, which Java would imitate very slowly. */
    public VectorProduct() {
        if (COLUMN_BLOCK % LANES != 0 || !hasFusedMultiplyAdd()) {
            throw new UnsupportedOperationException("this processor's vectors are unsuitable");
        }
    }

    /** Every 64-bit ARM processor has one. Of the others, only those with vectors of 256 bits are sure to. */
    private static boolean hasFusedMultiplyAdd() {
        return LANES >= 8 || System.getProperty("os.arch").equals("aarch64");
    }

    @Override
    public void add(Matrix left, Matrix right, Matrix sum, int rows, int terms, int columns) {
        if (rows < TILE_ROWS) {
            for (int row = 0; row < rows; row++) {
                for (int column = 0; column < columns; column += LANES) {
                    addOneVector(left, right, sum, row, terms, column);
                }
            }
            return;
        }
        int rest = rows % TILE_ROWS;
        for (int row = 0; row < rows - rest; row += TILE_ROWS) {
            addTiles(left, right, sum, row, terms, columns);
        }
        if (rest > 0) {
            // The last six rows are multiplied apart, and only those that no tile has covered are added.
            Matrix last = Matrix.dense(new float[TILE_ROWS * columns], columns);
            addTiles(
                    new Matrix(left.values(), left.at(rows - TILE_ROWS, 0), left.rowStep(), left.columnStep()),
                    right,
                    last,
                    0,
                    terms,
                    columns);
            for (int row = TILE_ROWS - rest; row < TILE_ROWS; row++) {
                int to = sum.at(rows - TILE_ROWS + row, 0);
                for (int column = 0; column < columns; column++) {
                    sum.values()[to + column] += last.values()[row * columns + column];
                }
            }
        }
    }

    private static void addTiles(Matrix left, Matrix right, Matrix sum, int row, int terms, int columns) {
        int column = 0;
        for (; column + 2 * LANES <= columns; column += 2 * LANES) {
            addWideTile(left, right, sum, row, terms, column);
        }
        if (column < columns) {
            addNarrowTile(left, right, sum, row, terms, column);
        }
    }

    private static void addOneVector(Matrix left, Matrix right, Matrix sum, int row, int terms, int column) {
        float[] a = left.values();
        float[] b = right.values();
        int aStep = left.columnStep();
        int bStep = right.rowStep();
        FloatVector s = FloatVector.zero(SPECIES);
        for (int term = 0, i = left.at(row, 0), j = right.at(0, column); term < terms; term++, i += aStep, j += bStep) {
            s = FloatVector.broadcast(SPECIES, a[i]).fma(FloatVector.fromArray(SPECIES, b, j), s);
        }
        int at = sum.at(row, column);
        s.add(FloatVector.fromArray(SPECIES, sum.values(), at)).intoArray(sum.values(), at);
    }

    /** Adds six rows of two vectors. */
    private static void addWideTile(Matrix left, Matrix right, Matrix sum, int row, int terms, int column) {
        float[] a = left.values();
        float[] b = right.values();
        int a0 = left.at(row, 0);
        int a1 = left.at(row + 1, 0);
        int a2 = left.at(row + 2, 0);
        int a3 = left.at(row + 3, 0);
        int a4 = left.at(row + 4, 0);
        int a5 = left.at(row + 5, 0);
        FloatVector s00 = FloatVector.zero(SPECIES);
        FloatVector s01 = FloatVector.zero(SPECIES);
        FloatVector s10 = FloatVector.zero(SPECIES);
        FloatVector s11 = FloatVector.zero(SPECIES);
        FloatVector s20 = FloatVector.zero(SPECIES);
        FloatVector s21 = FloatVector.zero(SPECIES);
        FloatVector s30 = FloatVector.zero(SPECIES);
        FloatVector s31 = FloatVector.zero(SPECIES);
        FloatVector s40 = FloatVector.zero(SPECIES);
        FloatVector s41 = FloatVector.zero(SPECIES);
        FloatVector s50 = FloatVector.zero(SPECIES);
        FloatVector s51 = FloatVector.zero(SPECIES);
        int aStep = left.columnStep();
        int bStep = right.rowStep();
        for (int term = 0, i = 0, j = right.at(0, column); term < terms; term++, i += aStep, j += bStep) {
            FloatVector b0 = FloatVector.fromArray(SPECIES, b, j);
            FloatVector b1 = FloatVector.fromArray(SPECIES, b, j + LANES);
            FloatVector x = FloatVector.broadcast(SPECIES, a[a0 + i]);
            s00 = x.fma(b0, s00);
            s01 = x.fma(b1, s01);
            x = FloatVector.broadcast(SPECIES, a[a1 + i]);
            s10 = x.fma(b0, s10);
            s11 = x.fma(b1, s11);
            x = FloatVector.broadcast(SPECIES, a[a2 + i]);
            s20 = x.fma(b0, s20);
            s21 = x.fma(b1, s21);
            x = FloatVector.broadcast(SPECIES, a[a3 + i]);
            s30 = x.fma(b0, s30);
            s31 = x.fma(b1, s31);
            x = FloatVector.broadcast(SPECIES, a[a4 + i]);
            s40 = x.fma(b0, s40);
            s41 = x.fma(b1, s41);
            x = FloatVector.broadcast(SPECIES, a[a5 + i]);
            s50 = x.fma(b0, s50);
            s51 = x.fma(b1, s51);
        }
        float[] c = sum.values();
        int at = sum.at(row, column);
        s00.add(FloatVector.fromArray(SPECIES, c, at)).intoArray(c, at);
        s01.add(FloatVector.fromArray(SPECIES, c, at + LANES)).intoArray(c, at + LANES);
        at = sum.at(row + 1, column);
        s10.add(FloatVector.fromArray(SPECIES, c, at)).intoArray(c, at);
        s11.add(FloatVector.fromArray(SPECIES, c, at + LANES)).intoArray(c, at + LANES);
        at = sum.at(row + 2, column);
        s20.add(FloatVector.fromArray(SPECIES, c, at)).intoArray(c, at);
        s21.add(FloatVector.fromArray(SPECIES, c, at + LANES)).intoArray(c, at + LANES);
        at = sum.at(row + 3, column);
        s30.add(FloatVector.fromArray(SPECIES, c, at)).intoArray(c, at);
        s31.add(FloatVector.fromArray(SPECIES, c, at + LANES)).intoArray(c, at + LANES);
        at = sum.at(row + 4, column);
        s40.add(FloatVector.fromArray(SPECIES, c, at)).intoArray(c, at);
        s41.add(FloatVector.fromArray(SPECIES, c, at + LANES)).intoArray(c, at + LANES);
        at = sum.at(row + 5, column);
        s50.add(FloatVector.fromArray(SPECIES, c, at)).intoArray(c, at);
        s51.add(FloatVector.fromArray(SPECIES, c, at + LANES)).intoArray(c, at + LANES);
    }

    /** Adds six rows of one vector. */
    private static void addNarrowTile(Matrix left, Matrix right, Matrix sum, int row, int terms, int column) {
        float[] a = left.values();
        float[] b = right.values();
        int a0 = left.at(row, 0);
        int a1 = left.at(row + 1, 0);
        int a2 = left.at(row + 2, 0);
        int a3 = left.at(row + 3, 0);
        int a4 = left.at(row + 4, 0);
        int a5 = left.at(row + 5, 0);
        FloatVector s0 = FloatVector.zero(SPECIES);
        FloatVector s1 = FloatVector.zero(SPECIES);
        FloatVector s2 = FloatVector.zero(SPECIES);
        FloatVector s3 = FloatVector.zero(SPECIES);
        FloatVector s4 = FloatVector.zero(SPECIES);
        FloatVector s5 = FloatVector.zero(SPECIES);
        int aStep = left.columnStep();
        int bStep = right.rowStep();
        for (int term = 0, i = 0, j = right.at(0, column); term < terms; term++, i += aStep, j += bStep) {
            FloatVector b0 = FloatVector.fromArray(SPECIES, b, j);
            s0 = FloatVector.broadcast(SPECIES, a[a0 + i]).fma(b0, s0);
            s1 = FloatVector.broadcast(SPECIES, a[a1 + i]).fma(b0, s1);
            s2 = FloatVector.broadcast(SPECIES, a[a2 + i]).fma(b0, s2);
            s3 = FloatVector.broadcast(SPECIES, a[a3 + i]).fma(b0, s3);
            s4 = FloatVector.broadcast(SPECIES, a[a4 + i]).fma(b0, s4);
            s5 = FloatVector.broadcast(SPECIES, a[a5 + i]).fma(b0, s5);
        }
        float[] c = sum.values();
        int at = sum.at(row, column);
        s0.add(FloatVector.fromArray(SPECIES, c, at)).intoArray(c, at);
        at = sum.at(row + 1, column);
        s1.add(FloatVector.fromArray(SPECIES, c, at)).intoArray(c, at);
        at = sum.at(row + 2, column);
        s2.add(FloatVector.fromArray(SPECIES, c, at)).intoArray(c, at);
        at = sum.at(row + 3, column);
        s3.add(FloatVector.fromArray(SPECIES, c, at)).intoArray(c, at);
        at = sum.at(row + 4, column);
        s4.add(FloatVector.fromArray(SPECIES, c, at)).intoArray(c, at);
        at = sum.at(row + 5, column);
        s5.add(FloatVector.fromArray(SPECIES, c, at)).intoArray(c, at);
    }
}
