package org.rhythmdesk.detect.ear;

import java.util.Arrays;
import java.util.function.BiFunction;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.recording.Span;

/**
 * How well each moment of a lead matches the lead's own beat. Ear beats and brain waves differ so much between people
 * that no fixed template comes near this.
 *
 * @param logRatio at {@link EarSignal#RATE_HZ}, the log-likelihood ratio of a beat to none; 0 where nothing is known
 * @param inverted whether the beat's largest deflection points down
 */
public record OwnBeat(float[] logRatio, boolean inverted) {
    /** The shortest signal in which a beat can be looked for. */
    public static final int SHORTEST_SAMPLES = 1000;

    /** A long lead is fitted in parts of about three minutes, as the contact and the noise change. */
    private static final int PART_SAMPLES = 45_000;

    /** Searches a signal, as from {@link EarSignal#of}, for its beat, starting from a generic template. */
    public static OwnBeat find(float[] signal, float[] generic) {
        double[] height = {0};
        float[] logRatio = byParts(signal, (part, span) -> {
            AdaptedFilter filter = AdaptedFilter.fit(part, generic);
            height[0] += Math.max(0, filter.posterior().evidence())
                    * EarSignal.height(
                            EarSignal.meanBeat(part, filter.posterior().candidates()));
            return filter.logRatio();
        });
        return new OwnBeat(logRatio, height[0] < 0);
    }

    /** The log-likelihood ratio from the mean of beats that are already known. */
    public static float[] logRatio(float[] signal, Beats beats) {
        return byParts(signal, (part, span) -> {
            Beats inside = beats.within(span).shifted(-span.startSeconds());
            return AdaptedFilter.logRatio(part, EarSignal.meanBeat(part, inside), inside)
                    .orElse(new float[part.length]);
        });
    }

    private static float[] byParts(float[] signal, BiFunction<float[], Span, float[]> fit) {
        float[] logRatio = new float[signal.length];
        int parts = Math.max(1, Math.round((float) signal.length / PART_SAMPLES));
        for (int part = 0; part < parts; part++) {
            int from = (int) ((long) part * signal.length / parts);
            int to = (int) ((part + 1L) * signal.length / parts);
            var span = new Span(from / EarSignal.RATE_HZ, Math.max(from, to - 1) / EarSignal.RATE_HZ);
            System.arraycopy(fit.apply(Arrays.copyOfRange(signal, from, to), span), 0, logRatio, from, to - from);
        }
        return logRatio;
    }
}
