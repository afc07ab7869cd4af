package org.rhythmdesk.detect.ear;

import java.util.Arrays;
import java.util.Comparator;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.rhythmdesk.dsp.Sample;
import org.rhythmdesk.dsp.SlidingDot;
import org.rhythmdesk.recording.Beats;

/**
 * A matched filter fitted to one stretch of up to a few minutes, by expectation-maximisation from a generic template.
 *
 * <p>Each part of the signal is filtered with a template averaged from the other parts. A template that had seen the
 * same samples would find in pure noise the very beats that it was made from.
 *
 * @param logRatio for each sample, the log-likelihood ratio of a beat there to none
 */
record AdaptedFilter(float[] logRatio, RhythmLattice.Posterior posterior) {
    private static final int ROUNDS = 4;
    private static final int FOLDS = 4;
    private static final int FOLD_SAMPLES = 1000;
    private static final int LOCAL_REACH = 190;
    private static final double FIRST_AMPLITUDE = 2.3;
    private static final double FEWEST_BEATS = 4;

    /**
     * The cost of a gap in the rhythm during the first rounds. It is high, to keep the beats going while the template
     * is poor; the last rounds allow the gaps that the signal shows.
     */
    private static final double FIRST_BREAK_COST = 200;

    private static final double SEARCH_BREAK_COST = 25;

    private record Start(float[] template, AdaptedFilter filter) {}

    static AdaptedFilter fit(float[] signal, float[] generic) {
        Whitening whitening = Whitening.of(signal);
        float[] white = whitening.apply(signal);
        // Between the ears a QRS may point either way or be two-sided, like the slope of an upright one.
        float[] twoSided = SlidingDot.correlate(generic, new float[] {-1, 0, 1}, 1);
        Start start = Stream.of(generic, EarSignal.scaled(generic, -1), twoSided, EarSignal.scaled(twoSided, -1))
                .map(template -> new Start(template, first(white, whitening.apply(template))))
                .max(Comparator.comparingDouble(
                        tried -> tried.filter().posterior().evidence()))
                .orElseThrow();
        AdaptedFilter filter = start.filter();
        for (int round = 1; round <= ROUNDS; round++) {
            filter = filter.refined(
                    signal, start.template(), round < ROUNDS ? SEARCH_BREAK_COST : RhythmLattice.BREAK_COST);
        }
        return filter;
    }

    private static AdaptedFilter first(float[] white, float[] template) {
        float[] match = SlidingDot.correlate(white, template, EarSignal.BEFORE_SAMPLES);
        float[] variance = localVariance(match);
        for (int i = 0; i < match.length; i++) {
            match[i] = (float) (FIRST_AMPLITUDE * (match[i] / Math.sqrt(variance[i]) - FIRST_AMPLITUDE / 2));
        }
        return new AdaptedFilter(
                match, new RhythmLattice(match, new RhythmLattice.Prior(0.04, Double.NaN, FIRST_BREAK_COST)).solve());
    }

    private AdaptedFilter refined(float[] signal, float[] generic, double breakCost) {
        return logRatio(signal, generic, posterior.candidates())
                .map(match -> new AdaptedFilter(match, RhythmLattice.likeliest(match, posterior, breakCost)))
                .orElse(this);
    }

    /**
     * Computes the log-likelihood ratio from the template and noise level that these candidate beats imply. It is empty
     * if they are too few to average.
     */
    static Optional<float[]> logRatio(float[] signal, float[] generic, Beats all) {
        Beats likely = all.keeping(i -> all.confidence()[i] > 0.05);
        if (weight(likely) < FEWEST_BEATS) {
            return Optional.empty();
        }
        float[] noise = EarSignal.withoutBeats(signal, likely);
        Whitening whitening = Whitening.of(noise);
        float[] white = whitening.apply(signal);
        float[] whiteNoise = whitening.apply(noise);
        float[] whiteGeneric = EarSignal.normalised(whitening.apply(generic));
        double noiseVariance = Math.pow(EarSignal.rms(whiteNoise, 0, noise.length), 2);
        float[] match = new float[signal.length];
        float[] noiseMatch = new float[signal.length];
        double matchEnergy = 0;
        for (int fold = 0; fold < FOLDS; fold++) {
            int own = fold;
            Beats others = likely.keeping(i -> EarSignal.sampleAt(likely.seconds()[i]) / FOLD_SAMPLES % FOLDS != own);
            float[] template = shrunk(
                    EarSignal.meanBeat(white, others), whiteGeneric, noiseVariance / Math.max(1e-3, weight(others)));
            float[] ownMatch = SlidingDot.correlate(template, template, EarSignal.BEFORE_SAMPLES);
            matchEnergy += EarSignal.dot(ownMatch, ownMatch, 0, ownMatch.length) / FOLDS;
            filterFold(white, template, fold, match);
            filterFold(whiteNoise, template, fold, noiseMatch);
        }
        double amplitude = Math.max(
                0,
                IntStream.range(0, likely.count())
                                .mapToDouble(
                                        i -> likely.confidence()[i] * match[EarSignal.sampleAt(likely.seconds()[i])])
                                .sum()
                        / weight(likely));
        // A doubtful beat was only partly subtracted, so its uncertainty is added to the noise. Otherwise pure noise
        // would seem to hold beats.
        double doubt = IntStream.range(0, all.count())
                .mapToDouble(i -> all.confidence()[i] * (1 - all.confidence()[i]))
                .sum();
        double doubtVariance = doubt * amplitude * amplitude * matchEnergy / match.length;
        float[] variance = localVariance(noiseMatch);
        for (int i = 0; i < match.length; i++) {
            match[i] = (float) (amplitude * (match[i] - amplitude / 2) / (variance[i] + doubtVariance));
        }
        return Optional.of(match);
    }

    private static void filterFold(float[] signal, float[] template, int fold, float[] into) {
        for (int from = fold * FOLD_SAMPLES; from < signal.length; from += FOLDS * FOLD_SAMPLES) {
            int to = Math.min(signal.length, from + FOLD_SAMPLES);
            int margin = Math.min(from, template.length);
            float[] piece = Arrays.copyOfRange(signal, from - margin, Math.min(signal.length, to + template.length));
            System.arraycopy(
                    SlidingDot.correlate(piece, template, EarSignal.BEFORE_SAMPLES), margin, into, from, to - from);
        }
    }

    /**
     * Shrinks a mean beat towards the generic template, keeping only the differences that exceed the noise left after
     * averaging.
     */
    private static float[] shrunk(float[] mean, float[] generic, double noiseVariance) {
        float[] along = EarSignal.scaled(generic, Math.max(1e-6, EarSignal.dot(mean, generic, 0, mean.length)));
        float[] departure = new float[mean.length];
        for (int i = 0; i < mean.length; i++) {
            departure[i] = mean[i] - along[i];
        }
        float[] power = meanSquare(departure, 12);
        for (int i = 0; i < mean.length; i++) {
            along[i] += (float) (departure[i] * Math.max(0, 1 - noiseVariance / (power[i] + 1e-20)));
        }
        return EarSignal.normalised(along);
    }

    /**
     * Estimates the noise variance at each sample, mostly from the surrounding 1.5 s, so that matches within a burst of
     * noise get little weight.
     */
    private static float[] localVariance(float[] match) {
        float[] local = meanSquare(match, LOCAL_REACH);
        double typical = Math.max(Sample.of(local).median(), 0.05 * Math.pow(EarSignal.rms(match, 0, match.length), 2));
        for (int i = 0; i < local.length; i++) {
            local[i] = (float) (0.65 * local[i] + 0.35 * typical + 1e-12);
        }
        return local;
    }

    private static float[] meanSquare(float[] values, int reach) {
        double[] sums = new double[values.length + 1];
        for (int i = 0; i < values.length; i++) {
            sums[i + 1] = sums[i] + (double) values[i] * values[i];
        }
        float[] means = new float[values.length];
        for (int i = 0; i < means.length; i++) {
            int from = Math.max(0, i - reach);
            int to = Math.min(values.length, i + reach + 1);
            means[i] = (float) ((sums[to] - sums[from]) / (to - from));
        }
        return means;
    }

    private static double weight(Beats beats) {
        return IntStream.range(0, beats.count())
                .mapToDouble(i -> beats.confidence()[i])
                .sum();
    }
}
