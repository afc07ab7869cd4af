package org.rhythmdesk.io.strip;

/** A calibration pulse, from its rising to its falling edge. A plain scale bar has no width. */
public record Pulse(double left, double right, double base, double height) {
    public double width() {
        return right - left;
    }

    /** Whether it stands where a pulse does: at either end of a row. */
    public boolean adjoins(Curve row) {
        return left > row.left() - 30 && left < row.left() + 12 || right > row.right() - 12 && right < row.right() + 30;
    }
}
