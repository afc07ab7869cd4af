package org.rhythmdesk.detect.trace;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.rhythmdesk.dsp.Range;
import org.rhythmdesk.dsp.Sample;
import org.rhythmdesk.dsp.Windows;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.recording.Span;

/**
 * The beats of a piece, each described beside the patient's usual beat and beside the beats of its own shape. This is
 * what the beat network reads, since a beat's type is relative to the patient.
 */
public final class BeatSequence {
    /** The first 54 features are all that the second release's models read, so they keep their places and meanings. */
    public static final int FEATURES = 54 + AtrialTiming.FEATURES + DeflectionRows.FEATURES + 5;

    private static final double LIKELY = 0.4;
    private static final int NEARBY_BEATS = 5;
    private static final double LEAST_P_PROBABILITY = 0.3;

    private final TraceFrames frames;
    private final int count;
    /** Where the trace network saw each beat, which is where its outputs are read. */
    private final double[] seen;

    private final double[] at;
    private final float[] confidence;
    private final double[] before;
    private final double[] after;
    private final double[] usualWeights;
    private final Waves complexes;
    private final Waves tWaves;
    private final Waves pWaves;
    private final double[] widths;
    private final double[] pLeads;
    private final double[] pLogits;
    private final AtrialTiming atria;

    /** Describes some beats, which may be doubtful candidates. Their marks are placed and aligned first. */
    public BeatSequence(TraceFrames frames, Beats beats) {
        this.frames = frames;
        count = beats.count();
        seen = beats.seconds();
        confidence = beats.confidence();
        ShapeGroups groups = ShapeGroups.of(frames.band(), each(i -> MarkPlacing.placed(frames, seen[i])));
        at = groups.alignedSeconds();
        Beats likely = beats.keeping(i -> confidence[i] >= LIKELY);
        before = each(i -> {
            int last = likely.indexFrom(seen[i] - 1e-6) - 1;
            return last < 0 ? Double.NaN : at[i] - at[beats.indexFrom(likely.seconds()[last])];
        });
        after = each(i -> {
            int next = likely.indexFrom(seen[i] + 1e-6);
            return next == likely.count() ? Double.NaN : at[beats.indexFrom(likely.seconds()[next])] - at[i];
        });
        usualWeights = usualWeights(groups.groupOf());
        complexes = new Waves(13, 32);
        tWaves = new Waves(-14, 36);
        pWaves = new Waves(36, 27);
        widths = each(i -> frames.extent(TraceOutput.INSIDE_QRS, seen[i]).durationSeconds());
        Beats found = frames.peaks(TraceOutput.P_WAVE, LEAST_P_PROBABILITY);
        pLeads = each(i -> {
            int last = found.indexFrom(at[i] - 0.06) - 1;
            return last < 0 || at[i] - found.seconds()[last] > 0.45 ? Double.NaN : at[i] - found.seconds()[last];
        });
        pLogits = each(i -> frames.highestLogit(TraceOutput.P_WAVE, new Span(at[i] - 0.33, at[i] - 0.07)));
        atria = new AtrialTiming(frames, found, at, before, complexes.sizes);
    }

    /** Returns a beat's mark, once it is placed and aligned. */
    double markSeconds(int beat) {
        return at[beat];
    }

    /** Returns the correlation of a beat's QRS complex with the usual one. */
    double likeness(int beat) {
        return complexes.likeness[beat];
    }

    /** Returns the network's input, as {@code [feature][beat]}. */
    public float[][] features() {
        double usualInterval = Sample.of(0, count, i -> usualWeights[i] > 0.3 ? before[i] : Double.NaN)
                .median();
        Sample intervals = Sample.of(0, count, i -> confidence[i] >= LIKELY ? before[i] : Double.NaN);
        double[] nearby = each(i ->
                nearby(i, k -> confidence[k] >= LIKELY ? before[k] : Double.NaN).median());
        double[] steps = each(i -> Math.abs(Math.log(after[i] / before[i])));
        double[] earliness = each(i -> Math.log(before[i] / nearby[i]));
        double[] ventricular = logits(TraceOutput.VENTRICULAR);
        double[][] own = {
            ventricular,
            logits(TraceOutput.SUPRAVENTRICULAR),
            logits(TraceOutput.PACED),
            each(i -> pLogits[i] / 3),
            each(i -> 4 * earliness[i]),
            each(i -> 20 * widths[i] - 2),
            logits(TraceOutput.QRS)
        };
        List<double[]> rows = new ArrayList<>(List.of(own));
        rows.addAll(amongLikeBeats(own));
        for (double[] row : List.of(
                ventricular,
                own[3],
                own[5],
                own[6],
                each(i -> unlikeness(complexes.likeness[i])),
                each(i -> unlikeness(pWaves.likeness[i])))) {
            double usual = usualOf(row);
            rows.add(each(i -> usual));
        }
        for (TraceOutput output : List.of(
                TraceOutput.ATRIAL_FIBRILLATION,
                TraceOutput.ATRIAL_FLUTTER,
                TraceOutput.VENTRICULAR_FIBRILLATION,
                TraceOutput.UNREADABLE,
                TraceOutput.LOST)) {
            rows.add(logits(output));
        }
        for (Waves waves : List.of(complexes, tWaves, pWaves)) {
            rows.add(each(i -> unlikeness(waves.likeness[i])));
            rows.add(each(i -> 1.5 * Math.log(waves.sizes[i] / waves.usualSize)));
            rows.add(each(i -> i == 0 ? 0 : unlikeness(Windows.dot(waves.shapes[i], waves.shapes[i - 1]))));
        }
        double usualLead = usualOf(pLeads);
        double usualWidth = usualOf(widths);
        double usualStep = Sample.of(0, count, i -> steps[i]).median();
        double fibrillation = usualOf(logits(TraceOutput.ATRIAL_FIBRILLATION));
        rows.addAll(List.of(
                each(i -> 1),
                each(i -> 2 * Math.log(before[i] / 0.75)),
                each(i -> 2 * Math.log(after[i] / 0.75)),
                each(i -> 4 * Math.log(after[i] / nearby[i])),
                each(i -> 5 * Math.log(after[i] / before[i])),
                each(i -> i == 0 ? 0 : 5 * Math.log(before[i] / before[i - 1])),
                each(i -> 4 * Math.log(before[i] / usualInterval)),
                each(i -> 3 * Math.log(before[i] / intervals.quantile(0.88))),
                each(i -> 4 * Math.log((before[i] + after[i]) / nearby[i]) - 2),
                each(i -> Math.log(nearby(i, k -> steps[k]).median() + 0.01) + 3),
                each(i -> Math.log(usualStep + 0.01) + 3),
                each(i -> 30 * (pLeads[i] - usualLead)),
                each(i -> Double.isNaN(pLeads[i]) ? 1 : 0),
                each(i -> 40 * (widths[i] - usualWidth)),
                each(i -> 2 * usualWeights[i] - 1),
                each(i -> Math.log(complexes.sizes[i] / frames.height())),
                each(i -> fibrillation),
                each(i -> Math.log(count / 40.0)),
                each(i -> 2 * confidence[i] - 1)));
        rows.addAll(atria.features(before, complexes.sign(), tWaves.sign()));
        rows.addAll(DeflectionRows.features(frames, at, complexes.sizes, tWaves.waves, own[6], atria));
        BeatOutput.RARE_RHYTHMS.forEach(rhythm -> rows.add(logits(rhythm.inTrace())));
        float[][] features = new float[FEATURES][count];
        for (int f = 0; f < FEATURES; f++) {
            for (int i = 0; i < count; i++) {
                double value = rows.get(f)[i];
                features[f][i] = Double.isNaN(value) ? 0 : (float) Math.max(-4, Math.min(4, value));
            }
        }
        return features;
    }

    /** Averages each row over the other beats that look like a beat, and ends with the share of such beats. */
    private List<double[]> amongLikeBeats(double[][] rows) {
        float[][] samples = new float[count == 0 ? 0 : complexes.shapes[0].length][count];
        double[][] known = new double[count][rows.length];
        for (int i = 0; i < count; i++) {
            for (int s = 0; s < samples.length; s++) {
                samples[s][i] = complexes.shapes[i][s];
            }
            for (int r = 0; r < rows.length; r++) {
                known[i][r] = Double.isNaN(rows[r][i]) ? 0 : rows[r][i];
            }
        }
        double[][] sums = new double[count][rows.length + 1];
        for (int i = 0; i < count; i++) {
            float[] likeness = Windows.dots(complexes.shapes[i], samples, i);
            for (int k = 0; k < i; k++) {
                if (likeness[k] > 0.75) {
                    double ratio = complexes.sizes[i] / complexes.sizes[k];
                    double distance = 20 * (1.0 - likeness[k]) + 3 * (ratio + 1 / ratio - 2);
                    double weight = 1 / (1 + distance * distance * distance);
                    addWeighted(sums[i], known[k], weight);
                    addWeighted(sums[k], known[i], weight);
                }
            }
        }
        List<double[]> means = new ArrayList<>();
        IntStream.range(0, rows.length).forEach(r -> means.add(each(i -> sums[i][r] / (sums[i][rows.length] + 0.3))));
        means.add(each(i -> Math.log((sums[i][rows.length] + 0.3) / count) + 2));
        return means;
    }

    /** Adds weighted values to their sums. The last sum is that of the weights. */
    private static void addWeighted(double[] sums, double[] values, double weight) {
        for (int r = 0; r < values.length; r++) {
            sums[r] += weight * values[r];
        }
        sums[values.length] += weight;
    }

    /** The usual beat is the commonest shape that looks neither ventricular nor doubtful. */
    private double[] usualWeights(int[] groupOf) {
        double[] plain = each(i ->
                confidence[i] * (1.01 - TraceFrames.probability(frames.logitAt(TraceOutput.VENTRICULAR, seen[i]))));
        double[] votes = new double[Arrays.stream(groupOf).max().orElse(0) + 1];
        IntStream.range(0, count).filter(i -> groupOf[i] >= 0).forEach(i -> votes[groupOf[i]] += plain[i]);
        int usual = IntStream.range(0, votes.length)
                .reduce((a, b) -> votes[b] > votes[a] ? b : a)
                .orElse(-1);
        return each(i -> groupOf[i] == usual ? plain[i] : 1e-4 * plain[i]);
    }

    private double usualOf(double[] values) {
        double sum = 0;
        double total = 0;
        for (int i = 0; i < count; i++) {
            if (!Double.isNaN(values[i])) {
                sum += usualWeights[i] * values[i];
                total += usualWeights[i];
            }
        }
        return sum / total;
    }

    private Sample nearby(int beat, IntToDoubleFunction value) {
        return Sample.of(Math.max(0, beat - NEARBY_BEATS), Math.min(count, beat + NEARBY_BEATS + 1), value);
    }

    private double[] logits(TraceOutput output) {
        return each(i -> Math.max(-4, frames.logitAt(output, seen[i]) / 3));
    }

    /** Spreads out the correlations near one, where most lie. */
    private static double unlikeness(double correlation) {
        return Math.log(1.005 - correlation) + 2.5;
    }

    private double[] each(IntToDoubleFunction value) {
        double[] values = new double[count];
        Arrays.setAll(values, value);
        return values;
    }

    /** One part of every beat, compared with the same part of the usual beat. */
    private final class Waves {
        final float[][] waves = new float[count][];
        final float[][] shapes = new float[count][];
        final double[] sizes = new double[count];
        final double[] likeness;
        final double usualSize;
        final float[] usual;

        Waves(int samplesBefore, int length) {
            float[] sum = new float[length];
            for (int i = 0; i < count; i++) {
                float[] wave = ShapeGroups.wave(frames.band(), at[i], samplesBefore, length);
                waves[i] = wave;
                shapes[i] = Windows.standardised(wave);
                sizes[i] = Windows.dot(shapes[i], wave) + 1e-4 * frames.height();
                for (int k = 0; k < length; k++) {
                    sum[k] += (float) (usualWeights[i] * shapes[i][k]);
                }
            }
            usual = Windows.standardised(sum);
            likeness = each(i -> Windows.dot(shapes[i], usual));
            usualSize = Math.exp(usualOf(each(i -> Math.log(sizes[i]))));
        }

        /** Returns which way the usual wave points, from -1 to 1. */
        double sign() {
            float[] level = Windows.levelled(usual, 0, usual.length);
            Range range = Range.of(level);
            return (range.highest() + range.lowest()) / (range.width() + 1e-9);
        }
    }
}
