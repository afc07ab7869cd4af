package org.rhythmdesk.denoise.published;

/**
 * Fits a full process covariance to one innovation (section IV-F), by Riemannian gradient descent in the log-Cholesky
 * metric (Lin, arXiv 1908.09326). Its geodesics move the factor's lower part along lines and its diagonal by
 * exponentials, so every step stays positive definite.
 */
final class LogCholeskyDescent {
    private static final int STEPS = 2;
    private static final double FIRST_STEP = 6;
    private static final double LONGEST_GEODESIC = 2;
    private static final double CONTRACTION = 0.3;
    private static final int MOST_TRIES = 12;
    private static final double SUFFICIENT_DECREASE = 1e-4;
    private static final double NEW_SHARE = 0.8;

    private LogCholeskyDescent() {}

    /** @param known the innovation's covariance without the process noise */
    static Square next(Square process, Square known, double[] innovation) {
        Square lower = process.cholesky();
        for (int step = 0; step < STEPS; step++) {
            lower = descended(lower, known, innovation);
        }
        return squared(lower)
                .times(NEW_SHARE)
                .plus(process, 1 - NEW_SHARE)
                .plus(Square.identity(process.size(), IntraBeatSmoother.FLOOR));
    }

    static double loss(Square total, double[] innovation) {
        return 0.5 * (total.logDeterminant() + total.inverse().quadratic(innovation));
    }

    private static Square descended(Square lower, Square known, double[] innovation) {
        int size = lower.size();
        Square total = known.plus(squared(lower));
        Square inverse = total.inverse();
        Square byFactor =
                inverse.plus(Square.outer(inverse.times(innovation)), -1).times(lower);
        double[] gradient = new double[size * size];
        double squaredNorm = 0;
        for (int row = 0; row < size; row++) {
            for (int column = 0; column <= row; column++) {
                gradient[row * size + column] = byFactor.at(row, column) * (row == column ? lower.at(row, row) : 1);
                squaredNorm += Math.pow(gradient[row * size + column], 2);
            }
        }
        double before = loss(total, innovation);
        // A very surprising beat would pass the test with a step so long that the matrix loses all precision.
        double length = Math.min(FIRST_STEP, LONGEST_GEODESIC / Math.sqrt(squaredNorm));
        for (int tries = 0; tries < MOST_TRIES; tries++, length *= CONTRACTION) {
            Square moved = lower.plus(new Square(size, gradient), -length);
            for (int i = 0; i < size; i++) {
                moved.values()[i * size + i] = lower.at(i, i) * Math.exp(-length * gradient[i * size + i]);
            }
            if (loss(known.plus(squared(moved)), innovation) <= before - SUFFICIENT_DECREASE * length * squaredNorm) {
                return moved;
            }
        }
        return lower;
    }

    private static Square squared(Square lower) {
        return lower.times(lower.transposed());
    }
}
