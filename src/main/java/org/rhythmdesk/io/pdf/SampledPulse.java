package org.rhythmdesk.io.pdf;

import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.io.strip.Curve;
import org.rhythmdesk.io.strip.Pulse;

/**
 * A calibration pulse that is part of a line: flat, straight up, flat, straight down, and flat again.
 *
 * @param end where its last flat stretch ends
 */
record SampledPulse(Pulse pulse, double end) {
    private static final double FLAT = 0.02;
    private static final double EDGE = 0.75;
    private static final double LONGEST_FOOT = 6;

    static @Nullable SampledPulse atStartOf(Curve curve) {
        double[] x = curve.x();
        double[] y = curve.y();
        int foot = endOfFlat(y, 0);
        if (foot + 2 >= x.length || x[foot] - x[0] > 2 * LONGEST_FOOT) {
            return null;
        }
        int topStart = foot + 1;
        int topEnd = endOfFlat(y, topStart);
        int down = topEnd + 1;
        double height = y[foot] - y[topStart];
        double width = x[topEnd] - x[topStart];
        if (down >= x.length
                || !(height >= 1)
                || width < 0.9
                || width > 16
                || x[topStart] - x[foot] > EDGE
                || x[down] - x[topEnd] > EDGE
                || !(Math.abs(y[down] - y[foot]) < 0.05 * height)) {
            return null;
        }
        Pulse pulse = new Pulse((x[foot] + x[topStart]) / 2, (x[topEnd] + x[down]) / 2, y[foot], height);
        return new SampledPulse(pulse, Math.min(x[endOfFlat(y, down)], x[down] + LONGEST_FOOT));
    }

    /** The same at a line's other end; {@code end} is then where the pulse's first flat stretch starts. */
    static @Nullable SampledPulse atEndOf(Curve curve) {
        int last = curve.size() - 1;
        SampledPulse mirrored = atStartOf(new Curve(
                IntStream.rangeClosed(0, last)
                        .mapToDouble(i -> -curve.x()[last - i])
                        .toArray(),
                IntStream.rangeClosed(0, last)
                        .mapToDouble(i -> curve.y()[last - i])
                        .toArray()));
        return mirrored == null
                ? null
                : new SampledPulse(
                        new Pulse(
                                -mirrored.pulse.right(),
                                -mirrored.pulse.left(),
                                mirrored.pulse.base(),
                                mirrored.pulse.height()),
                        -mirrored.end);
    }

    private static int endOfFlat(double[] y, int from) {
        int end = from;
        while (end + 1 < y.length && Math.abs(y[end + 1] - y[from]) < FLAT) {
            end++;
        }
        return end;
    }
}
