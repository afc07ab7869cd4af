package org.rhythmdesk.io.xdf;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.rhythmdesk.dsp.Sample;

/**
 * Turns a stream's time stamps into the recorder's time. As in the format's reference reader, pyxdf, the measured
 * offsets are split where the device's clock was reset, and each stretch gets a straight line that outliers do not move.
 * That line comes from medians here, and from a Huber regression there.
 */
final class StreamClock {
    /** At a reset, both the time between two measurements and the offset jump by at least this much. */
    private static final double RESET_TIME_SECONDS = 5;

    private static final double RESET_OFFSET_SECONDS = 1;
    /** No clock runs this far from its nominal rate, so a longer step between two stamps is a dropout. */
    private static final double MOST_RATE_ERROR = 0.05;

    private record Measurement(double seconds, double offset) {}

    /** The offsets between two resets, by the device's clock. */
    private record Stretch(double first, double last, double offset, double drift) {
        static Stretch of(List<Measurement> all) {
            int half = all.size() / 2;
            double first = all.get(0).seconds;
            double slope = Sample.of(
                            0,
                            half,
                            i -> (all.get(i + half).offset - all.get(i).offset)
                                    / (all.get(i + half).seconds - all.get(i).seconds))
                    .median();
            double drift = Math.abs(slope) < MOST_RATE_ERROR ? slope : 0;
            double offset = Sample.of(0, all.size(), i -> all.get(i).offset - drift * (all.get(i).seconds - first))
                    .median();
            return new Stretch(first, all.get(all.size() - 1).seconds, offset, drift);
        }

        double distanceTo(double seconds) {
            return Math.max(0, Math.max(first - seconds, seconds - last));
        }
    }

    private final List<Measurement> measurements = new ArrayList<>();

    void addOffset(double deviceSeconds, double offsetSeconds) {
        if (Double.isFinite(deviceSeconds + offsetSeconds)) {
            measurements.add(new Measurement(deviceSeconds, offsetSeconds));
        }
    }

    /** Corrects the stamps in place, and gives a time to each sample whose stamp is NaN. */
    void apply(double[] seconds, double nominalHz) {
        int[] stamped = IntStream.range(0, seconds.length)
                .filter(i -> !Double.isNaN(seconds[i]))
                .toArray();
        List<Stretch> stretches = stretches();
        int current = 0;
        double before = Double.NaN;
        for (int i = 0; i < stamped.length && !stretches.isEmpty(); i++) {
            double stamp = seconds[stamped[i]];
            while (current + 1 < stretches.size()
                    && liesInNext(stretches.get(current), stretches.get(current + 1), before, stamp)) {
                current++;
                before = Double.NaN;
            }
            Stretch stretch = stretches.get(current);
            seconds[stamped[i]] += stretch.offset + stretch.drift * (stamp - stretch.first);
            before = stamp;
        }
        fillIn(seconds, stamped, 1 / nominalHz);
    }

    /** A clock that was set back shows the same times again, so there only a step backward tells the stretches apart. */
    private static boolean liesInNext(Stretch current, Stretch next, double before, double stamp) {
        if (next.first > current.last) {
            return next.distanceTo(stamp) < current.distanceTo(stamp);
        }
        return Double.isNaN(before)
                ? next.distanceTo(stamp) + 2 * RESET_TIME_SECONDS < current.distanceTo(stamp)
                : stamp < before - RESET_OFFSET_SECONDS;
    }

    private List<Stretch> stretches() {
        double usual = Sample.of(
                        1, measurements.size(), i -> measurements.get(i).seconds - measurements.get(i - 1).seconds)
                .median();
        List<Stretch> stretches = new ArrayList<>();
        for (int from = 0, to = 1; to <= measurements.size(); to++) {
            if (to == measurements.size() || isReset(measurements.get(to - 1), measurements.get(to), usual)) {
                stretches.add(Stretch.of(measurements.subList(from, to)));
                from = to;
            }
        }
        return stretches;
    }

    private static boolean isReset(Measurement before, Measurement after, double usualSeconds) {
        double step = after.seconds - before.seconds;
        return (step < 0 || step > usualSeconds + RESET_TIME_SECONDS)
                && Math.abs(after.offset - before.offset) > RESET_OFFSET_SECONDS;
    }

    /** Samples lie evenly between their stamps. Before a dropout, which exceeds the stamps' jitter, they keep their pace. */
    private static void fillIn(double[] seconds, int[] stamped, double nominalPeriod) {
        double measured = Sample.of(
                        1,
                        stamped.length,
                        k -> (seconds[stamped[k]] - seconds[stamped[k - 1]]) / (stamped[k] - stamped[k - 1]))
                .median();
        double period = Math.abs(measured / nominalPeriod - 1) < MOST_RATE_ERROR ? measured : nominalPeriod;
        double[] late = IntStream.range(1, stamped.length)
                .mapToDouble(k -> Math.abs(
                        seconds[stamped[k]] - seconds[stamped[k - 1]] - period * (stamped[k] - stamped[k - 1])))
                .toArray();
        double jitter = period / 2 + (late.length < 4 ? 0 : 5 * Sample.of(late).median());
        for (int k = 0; k < stamped.length; k++) {
            int from = stamped[k];
            int to = k + 1 < stamped.length ? stamped[k + 1] : seconds.length;
            double step = k < late.length && late[k] <= jitter ? (seconds[to] - seconds[from]) / (to - from) : period;
            for (int i = k == 0 ? 0 : from + 1; i < to; i++) {
                seconds[i] = seconds[from] + (i - from) * step;
            }
        }
    }
}
