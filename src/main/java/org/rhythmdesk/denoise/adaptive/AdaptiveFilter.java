package org.rhythmdesk.denoise.adaptive;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.rhythmdesk.denoise.estimate.BeatFusion;
import org.rhythmdesk.denoise.estimate.BeatPrior;
import org.rhythmdesk.denoise.estimate.Estimate;
import org.rhythmdesk.detect.trace.TraceReading;
import org.rhythmdesk.dsp.Butterworth;
import org.rhythmdesk.dsp.MainsHum;
import org.rhythmdesk.dsp.Windows;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.recording.Span;

/**
 * The default method, a hierarchical Kalman filter for coloured and changing noise. Wander and mains hum are tracked and
 * taken out. The beats of each kind then predict the lead ({@link BeatTrain}), and each sample corrects that prediction
 * as far as its noise allows ({@link BandUpdate}). It works on the continuous signal, pauses included.
 */
public record AdaptiveFilter(float[][] signals, double rateHz) {
    /** A longer recording is taken in parts, which keeps the cost linear and follows changes of shape. */
    private static final double PART_SECONDS = 240;

    private static final double MARGIN_SECONDS = 6;
    private static final double PRIOR_BEFORE_SECONDS = 0.4;
    private static final double QRS_REACH_SECONDS = 0.06;

    public Estimate run(TraceReading reading) {
        int length = signals[0].length;
        int parts = (int) Math.max(1, Math.round(length / rateHz / PART_SECONDS));
        int margin = (int) (MARGIN_SECONDS * rateHz);
        Estimate whole = Estimate.empty(signals.length, length, new ArrayList<>(), BeatPrior.NONE);
        BeatPrior prior = BeatPrior.NONE;
        for (int part = 0; part < parts && length > 0; part++) {
            int ownFrom = (int) ((long) length * part / parts);
            int ownTo = (int) ((long) length * (part + 1) / parts);
            int from = Math.max(0, ownFrom - margin);
            int to = Math.min(length, ownTo + margin);
            Estimate piece = piece(
                    Stream.of(signals)
                            .map(signal -> Arrays.copyOfRange(signal, from, to))
                            .toArray(float[][]::new),
                    reading.slice(new Span(from / rateHz, to / rateHz)));
            whole.copyFrom(piece, ownFrom - from, ownFrom, ownTo - ownFrom);
            Span own = new Span(ownFrom / rateHz, ownTo / rateHz);
            piece.beats().stream()
                    .map(beat ->
                            new BeatFusion(beat.seconds() + from / rateHz, beat.kind(), beat.gain(), beat.novelty()))
                    .filter(beat -> own.contains(beat.seconds()))
                    .forEach(whole.beats()::add);
            prior = prior == BeatPrior.NONE ? piece.prior() : prior;
        }
        return whole.withPrior(prior);
    }

    /** The first lead gives the beats their kinds, for all leads. */
    private Estimate piece(float[][] raw, TraceReading reading) {
        Estimate estimate = Estimate.empty(raw.length, raw[0].length, new ArrayList<>(), BeatPrior.NONE);
        BeatKinds sorted = new BeatKinds(new double[0], new int[0]);
        List<BeatZones.Zone> zones = List.of();
        for (int lead = 0; lead < raw.length; lead++) {
            float[] level = Butterworth.highPass(2, rateHz, Band.LOWEST_HZ).zeroPhase(raw[lead]);
            Optional<float[]> hum = MainsHum.in(level, rateHz);
            float[] signal = MainsHum.less(level, hum);
            if (lead == 0) {
                sorted = BeatKinds.of(signal, rateHz, reading.beats());
                zones = BeatZones.of(reading, sorted.kinds(), rateHz);
            }
            BeatTrain train = new BeatTrain(signal, rateHz, sorted.marks(), zones);
            if (hum.isPresent()) {
                // The QRS complexes leak into the hum, so it is fitted again without them.
                hum = MainsHum.in(MainsHum.less(level, Optional.of(train.predicted)), rateHz);
                train = new BeatTrain(MainsHum.less(level, hum), rateHz, sorted.marks(), zones);
            }
            BeatVariations variations = new BeatVariations(train, rateHz, BeatZones.tWaveEndSeconds(reading.beats()));
            for (double[] marks : sorted.marksByKind()) {
                variations.add(marks);
            }
            BandUpdate update = new BandUpdate(
                    train, reading.beats(), new ExpectedWaves(reading, train.fused, rateHz, signal.length), rateHz);
            CleanComplexes.restore(
                    raw[lead],
                    MainsHum.less(level, Optional.of(train.predicted)),
                    update.result,
                    reading.details(),
                    rateHz);
            estimate.signals()[lead] = update.result;
            estimate.intraBeat()[lead] = update.alone;
            estimate.borrowed()[lead] = update.borrowed;
            for (int i = 0; i < signal.length; i++) {
                estimate.deviation()[lead][i] = (float) Math.sqrt(update.errorVariance[i]);
            }
            if (lead == 0) {
                estimate = describeBeats(estimate, reading.beats(), sorted, train, update);
            }
        }
        return estimate;
    }

    private Estimate describeBeats(
            Estimate estimate, Beats beats, BeatKinds sorted, BeatTrain train, BandUpdate update) {
        int reach = (int) Math.ceil(QRS_REACH_SECONDS * rateHz);
        int before = (int) (PRIOR_BEFORE_SECONDS * rateHz);
        float[] shape = new float[(int) rateHz + 1];
        float[] variation = new float[shape.length];
        long commonest = IntStream.range(0, beats.count())
                .filter(beat -> sorted.kinds()[beat] == 1 && train.fused[beat])
                .count();
        for (int beat = 0; beat < beats.count(); beat++) {
            int mark = (int) Math.max(0, Math.min(update.borrowed.length - 1, Math.round(sorted.marks()[beat])));
            float[] own = Windows.cut(train.residual, mark - reach, 2 * reach);
            float[] beside = Windows.cut(train.residual, mark - 8 * reach, 16 * reach);
            double inside = Windows.dot(own, own);
            estimate.beats()
                    .add(new BeatFusion(
                            beats.seconds()[beat],
                            train.fused[beat] ? sorted.kinds()[beat] : 0,
                            train.fused[beat] ? 1 - update.borrowed[mark] : 1,
                            train.fused[beat]
                                    ? 7 * inside / (Windows.dot(beside, beside) - inside + Float.MIN_NORMAL)
                                    : Double.NaN));
            if (sorted.kinds()[beat] == 1 && train.fused[beat]) {
                float[] predicted = Windows.cut(train.predicted, mark - before, shape.length);
                float[] result = Windows.cut(update.result, mark - before, shape.length);
                for (int i = 0; i < shape.length; i++) {
                    shape[i] += predicted[i] / commonest;
                    variation[i] = (float) Math.sqrt(variation[i] * variation[i]
                            + (result[i] - predicted[i]) * (result[i] - predicted[i]) / commonest);
                }
            }
        }
        return commonest == 0 ? estimate : estimate.withPrior(new BeatPrior(-before / rateHz, shape, variation));
    }
}
