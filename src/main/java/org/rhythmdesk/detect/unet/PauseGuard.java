package org.rhythmdesk.detect.unet;

import java.util.Arrays;
import org.rhythmdesk.dsp.MonitorBand;
import org.rhythmdesk.dsp.Quantiles;
import org.rhythmdesk.recording.Beats;

/**
 * Keeps P waves from hiding a pause. The network is taught that small beats are beats, and so can take the P waves of a
 * heart block for them. Where leaving the suspects out would open a pause, they are left out.
 */
final class PauseGuard {
    private static final double PAUSE_SECONDS = 2.8;
    private static final double LEAST_SHARE = 0.1;
    private static final double SMALL_SHARE = 0.45;
    private static final double TALL_SHARE = 0.7;
    private static final double DOUBTFUL = 0.45;
    private static final double CERTAIN = 0.87;
    private static final double SOMEWHAT_ALIKE = 0.6;
    private static final double ALIKE = 0.8;
    private static final double VERY_ALIKE = 0.9;
    private static final int COMPARED_BEATS = 8;
    private static final int LEAST_RUN = 4;
    private static final double TALLEST_P_MILLIVOLTS = 0.28;
    private static final double RIPPLE_MILLIVOLTS = 0.075;
    private static final double LEAST_T_SHARE = 0.13;

    /** The steepest step of a wave, as a share of its height. */
    private static final double BLUNT = 0.31;

    private static final double SHARP = 0.36;

    private final Waves waves;
    private final Beats beats;
    private final double[] heights;
    private final double usualHeight;
    private final Beats tall;
    private final Beats full;
    private final Beats small;

    private PauseGuard(float[] band, Beats beats) {
        this.beats = beats;
        waves = new Waves(band);
        heights = Arrays.stream(beats.seconds()).map(waves::height).toArray();
        usualHeight = Quantiles.of(heights, 0.75);
        tall = beats.keeping(i -> heights[i] >= TALL_SHARE * usualHeight);
        full = beats.keeping(i -> heights[i] >= SMALL_SHARE * usualHeight);
        small = beats.keeping(i -> heights[i] < SMALL_SHARE * usualHeight && beats.confidence()[i] >= DOUBTFUL);
    }

    static Beats apply(float[] band, boolean calibrated, Beats beats) {
        PauseGuard guard = new PauseGuard(band, beats);
        if (calibrated && guard.isStandstill()) {
            return Beats.NONE;
        }
        double[] at = beats.seconds();
        Beats firm = beats.keeping(guard::isTrusted);
        return beats.keeping(i -> {
            int next = firm.indexFrom(at[i]);
            double end = next == firm.count() ? band.length / MonitorBand.RATE_HZ : firm.seconds()[next];
            return end == at[i] || end - (next == 0 ? 0 : firm.seconds()[next - 1]) < PAUSE_SECONDS;
        });
    }

    private boolean isTrusted(int beat) {
        double seconds = beats.seconds()[beat];
        float confidence = beats.confidence()[beat];
        if (heights[beat] >= TALL_SHARE * usualHeight) {
            return true;
        }
        if (isOwnPWave(seconds)) {
            return false;
        }
        return heights[beat] >= SMALL_SHARE * usualHeight
                || confidence >= CERTAIN
                || confidence >= DOUBTFUL
                        && (waves.qrsLikeness(seconds, near(full, seconds)) >= ALIKE
                                || hasUsualTWave(seconds)
                                || isOneOfARun(seconds));
    }

    /** It has the shape and about the size of the wave before the tall beats near it, and is not like those beats. */
    private boolean isOwnPWave(double seconds) {
        Beats others = near(tall, seconds);
        Waves.Match match = waves.asPWave(seconds, others);
        return match.likeness() >= VERY_ALIKE
                && match.size() > 0.6
                && match.size() < 2.2
                && waves.qrsLikeness(seconds, others) < VERY_ALIKE
                && !hasUsualTWave(seconds);
    }

    /** A complex can shrink with the heart's axis while its T wave stays; a P wave has none. */
    private boolean hasUsualTWave(double seconds) {
        Beats others = near(full, seconds);
        Waves.Match match = waves.asTWave(seconds, others);
        return match.likeness() >= ALIKE && match.size() > 0.5 && waves.tWave(others) > 0.5 * waves.height(seconds);
    }

    /** Small beats of another shape, as when a bundle-branch block lifts, are sharp and alike, and share a T wave of their own. */
    private boolean isOneOfARun(double seconds) {
        Beats run = near(small, seconds);
        Beats others = run.keeping(i -> run.seconds()[i] != seconds);
        return run.count() >= LEAST_RUN
                && waves.height(seconds) >= LEAST_SHARE * usualHeight
                && waves.steepness(run) >= SHARP
                && waves.tWave(run) >= LEAST_T_SHARE * waves.height(seconds)
                && waves.qrsLikeness(seconds, others) >= ALIKE
                && waves.asTWave(seconds, others).likeness() >= SOMEWHAT_ALIKE;
    }

    /** With no real beat to compare them to, P waves are known by being low, blunt and without a T wave, and ripples by being lower still. */
    private boolean isStandstill() {
        double height = Quantiles.median(heights);
        return Quantiles.of(heights, 0.9) < TALLEST_P_MILLIVOLTS
                && (waves.steepness(beats) < BLUNT && waves.tWave(beats) < LEAST_T_SHARE * height
                        || height < RIPPLE_MILLIVOLTS && Quantiles.median(beats.confidence()) < DOUBTFUL + 0.1);
    }

    private static Beats near(Beats beats, double seconds) {
        int next = beats.indexFrom(seconds);
        return Beats.of(Arrays.copyOfRange(
                beats.seconds(), Math.max(0, next - COMPARED_BEATS), Math.min(beats.count(), next + COMPARED_BEATS)));
    }
}
