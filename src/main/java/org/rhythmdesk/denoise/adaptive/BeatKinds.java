package org.rhythmdesk.denoise.adaptive;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.dsp.Butterworth;
import org.rhythmdesk.dsp.Peaks;
import org.rhythmdesk.dsp.Windows;
import org.rhythmdesk.recording.BeatType;
import org.rhythmdesk.recording.Beats;

/**
 * Sorts beats by their type and the shape of their QRS complex, and lines each up with its kind. A beat joins a kind
 * unless its distance from the kind's mean is more than the noise around it and a little natural variation explain.
 *
 * @param marks the beats' positions in samples, after lining up
 * @param kinds for each beat, from 1 for the commonest kind; 0 for a beat like no other
 */
record BeatKinds(double[] marks, int[] kinds) {
    private static final double HALF_QRS_SECONDS = 0.09;
    private static final double LARGEST_SHIFT_SECONDS = 0.04;
    /** Beats of one kind may differ by this share of their energy: a correlation of about .95. */
    private static final double NATURAL_SHARE = 0.1;
    /** A more doubtful beat may be noise, onto which no other beat's shape may be painted. */
    private static final double LEAST_CONFIDENCE = 0.7;

    private static final double NOISE_FACTOR = 5;
    private static final int MOST_KINDS = 16;

    private record Match(int kind, double mark) {}

    /** A kind's running mean. */
    private static final class Shape {
        private final BeatType type;
        private final float[] mean;
        private int count;

        Shape(BeatType type, int length) {
            this.type = type;
            mean = new float[length];
        }

        void add(float[] complex) {
            count++;
            for (int i = 0; i < mean.length; i++) {
                mean[i] += (complex[i] - mean[i]) / count;
            }
        }
    }

    static BeatKinds of(float[] signal, double rateHz, Beats beats) {
        // Most of a complex lies in this band, and little of wander, motion or muscle noise.
        float[] band =
                Butterworth.bandPass(2, rateHz, 5, Math.min(30, 0.4 * rateHz)).zeroPhase(signal);
        int half = (int) Math.max(1, Math.round(HALF_QRS_SECONDS * rateHz));
        int shift = (int) Math.max(1, Math.round(LARGEST_SHIFT_SECONDS * rateHz));
        double[] marks =
                Arrays.stream(beats.seconds()).map(seconds -> seconds * rateHz).toArray();
        BeatType[] types = beats.withTypes(
                        i -> beats.types()[i] == BeatType.VENTRICULAR || beats.types()[i] == BeatType.PACED
                                ? beats.types()[i]
                                : BeatType.NORMAL)
                .types();
        double[] noise = Arrays.stream(marks)
                .map(mark -> noiseEnergy(band, (int) mark, half))
                .toArray();
        int[] believed = IntStream.range(0, marks.length)
                .filter(beat -> beats.confidence()[beat] >= LEAST_CONFIDENCE)
                .toArray();
        List<Shape> shapes = new ArrayList<>();
        for (int beat : believed) {
            Match match = firstMatch(shapes, types[beat], band, marks[beat], shift, noise[beat]);
            if (match == null) {
                if (shapes.size() == MOST_KINDS) {
                    shapes.remove(MOST_KINDS - 1);
                }
                shapes.add(new Shape(types[beat], 2 * half + 1));
                match = new Match(shapes.size() - 1, marks[beat]);
            }
            shapes.get(match.kind).add(Windows.interpolated(band, match.mark - half, 2 * half + 1));
            shapes.sort(Comparator.comparingInt(shape -> -shape.count));
        }
        // The first beats were compared with means of only a few beats, so all are sorted again by the final means.
        shapes.removeIf(shape -> shape.count < 2);
        BeatKinds sorted = new BeatKinds(marks.clone(), new int[marks.length]);
        for (int beat : believed) {
            Match match = firstMatch(shapes, types[beat], band, marks[beat], shift, noise[beat]);
            if (match != null) {
                sorted.marks[beat] = match.mark;
                sorted.kinds[beat] = match.kind + 1;
            }
        }
        return sorted;
    }

    /** Returns the marks of each kind's beats. */
    List<double[]> marksByKind() {
        return Arrays.stream(kinds)
                .filter(kind -> kind > 0)
                .distinct()
                .sorted()
                .mapToObj(kind -> IntStream.range(0, marks.length)
                        .filter(beat -> kinds[beat] == kind)
                        .mapToDouble(beat -> marks[beat])
                        .toArray())
                .toList();
    }

    /** Returns the energy in a stretch as long as a complex, from the quieter of the two beside it. */
    private static double noiseEnergy(float[] band, int mark, int half) {
        float[] before = Windows.cut(band, mark - 3 * half - half / 2, 2 * half + 1);
        float[] after = Windows.cut(band, mark + half + half / 2, 2 * half + 1);
        return Math.min(Windows.dot(before, before), Windows.dot(after, after));
    }

    /** Returns the commonest kind that the beat fits, so that chance does not split a kind in two; or null. */
    private static @Nullable Match firstMatch(
            List<Shape> shapes, BeatType type, float[] band, double mark, int shift, double noise) {
        for (int kind = 0; kind < shapes.size(); kind++) {
            Shape shape = shapes.get(kind);
            if (shape.type != type) {
                continue;
            }
            int whole = (int) Math.round(mark);
            float[] stretch = Windows.cut(band, whole - shape.mean.length / 2 - shift, shape.mean.length + 2 * shift);
            float[] distances = new float[2 * shift + 1];
            int best = 0;
            for (int lag = 0; lag < distances.length; lag++) {
                for (int i = 0; i < shape.mean.length; i++) {
                    distances[lag] += (stretch[lag + i] - shape.mean[i]) * (stretch[lag + i] - shape.mean[i]);
                }
                best = distances[lag] < distances[best] ? lag : best;
            }
            if (distances[best]
                    <= NOISE_FACTOR * noise * (1 + 1.0 / shape.count)
                            + NATURAL_SHARE * Windows.dot(shape.mean, shape.mean)) {
                return new Match(kind, whole - shift + Peaks.refined(distances, best));
            }
        }
        return null;
    }
}
