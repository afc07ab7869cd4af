package org.rhythmdesk.scoring;

import java.util.Arrays;
import java.util.OptionalDouble;
import java.util.stream.DoubleStream;
import org.rhythmdesk.recording.Beats;

/** Where a detector disagrees with the reference. The beats are paired as by {@link BeatScore}. */
public record BeatErrors(double[] missedSeconds, double[] inventedSeconds) {
    public static final BeatErrors NONE = new BeatErrors(new double[0], new double[0]);

    public static BeatErrors of(Beats reference, Beats detected, double toleranceSeconds) {
        DoubleStream.Builder missed = DoubleStream.builder();
        DoubleStream.Builder invented = DoubleStream.builder();
        int next = 0;
        for (double truth : reference.seconds()) {
            while (next < detected.count() && detected.seconds()[next] < truth - toleranceSeconds - 1e-9) {
                invented.add(detected.seconds()[next++]);
            }
            if (next < detected.count() && detected.seconds()[next] <= truth + toleranceSeconds + 1e-9) {
                next++;
            } else {
                missed.add(truth);
            }
        }
        Arrays.stream(detected.seconds(), next, detected.count()).forEach(invented);
        return new BeatErrors(missed.build().toArray(), invented.build().toArray());
    }

    /** The nearest error after a time, or before it. */
    public OptionalDouble next(double fromSeconds, boolean forward) {
        DoubleStream all = DoubleStream.concat(Arrays.stream(missedSeconds), Arrays.stream(inventedSeconds));
        return forward
                ? all.filter(seconds -> seconds > fromSeconds).min()
                : all.filter(seconds -> seconds < fromSeconds).max();
    }
}
