package org.rhythmdesk.detect.trace;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.dsp.MonitorBand;
import org.rhythmdesk.dsp.Peaks;
import org.rhythmdesk.dsp.Sample;
import org.rhythmdesk.dsp.Windows;

/**
 * Beats grouped by the shape of their QRS complex, and each aligned with its group's mean. Alignment keeps a mark from
 * hopping between the peaks of a notched complex.
 *
 * @param groupOf each beat's group, numbered from the largest, or -1 for a beat that is like no other
 * @param alignedSeconds each beat's time once it is aligned; the group as a whole stays where most of its marks were
 */
public record ShapeGroups(int[] groupOf, double[] alignedSeconds) {
    private static final double RATE_HZ = MonitorBand.RATE_HZ;
    private static final int BEFORE_SAMPLES = 13;
    private static final int LENGTH = 32;
    private static final int MOST_LAG = 7;
    private static final int MOST_GROUPS = 20;
    private static final double SAME_SHAPE = 0.88;
    private static final double SAME_SIZE_RATIO = 2;

    /** Groups the beats of a lead in the monitor's band. */
    public static ShapeGroups of(float[] band, double[] seconds) {
        float[][] stretches = new float[seconds.length][];
        Arrays.setAll(stretches, i -> Windows.cut(band, firstSample(seconds[i]) - MOST_LAG, LENGTH + 2 * MOST_LAG));
        List<Template> templates = new ArrayList<>();
        for (int i = 0; i < seconds.length; i++) {
            Match match = firstMatch(templates, stretches[i]);
            if (match == null) {
                if (templates.size() == MOST_GROUPS) {
                    templates.remove(MOST_GROUPS - 1);
                }
                templates.add(new Template(wave(band, seconds[i], BEFORE_SAMPLES, LENGTH)));
            } else {
                templates.get(match.group).add(wave(band, match.seconds(seconds[i]), BEFORE_SAMPLES, LENGTH));
                templates.sort(Comparator.comparingInt(template -> -template.count));
            }
        }
        templates.removeIf(template -> template.count < 2);
        int[] groupOf = new int[seconds.length];
        double[] aligned = new double[seconds.length];
        for (int i = 0; i < seconds.length; i++) {
            Match match = firstMatch(templates, stretches[i]);
            groupOf[i] = match == null ? -1 : match.group;
            aligned[i] = match == null ? seconds[i] : match.seconds(seconds[i]);
        }
        for (int group = 0; group < templates.size(); group++) {
            int own = group;
            Sample moves = Sample.of(0, seconds.length, i -> groupOf[i] == own ? aligned[i] - seconds[i] : Double.NaN);
            // An actual move, and not the mean of two, so that marks split between two peaks end up on one of them.
            double usual = moves.quantile(moves.count() < 2 ? 0 : (moves.count() - 1) / 2 / (moves.count() - 1.0));
            Arrays.setAll(aligned, i -> groupOf[i] == own ? aligned[i] - usual : aligned[i]);
        }
        return new ShapeGroups(groupOf, aligned);
    }

    /** Returns the samples around a time, interpolated so that the time falls on one of them. */
    public static float[] wave(float[] band, double seconds, int samplesBefore, int length) {
        return Windows.interpolated(band, seconds * RATE_HZ - samplesBefore, length);
    }

    private static int firstSample(double seconds) {
        return (int) Math.round(seconds * RATE_HZ) - BEFORE_SAMPLES;
    }

    /** Returns the first template that a stretch resembles at some lag, or null. */
    private static @Nullable Match firstMatch(List<Template> templates, float[] stretch) {
        float[] norms = new float[2 * MOST_LAG + 1];
        float sum = 0;
        float squares = 0;
        for (int i = 0; i < stretch.length; i++) {
            float gone = i < LENGTH ? 0 : stretch[i - LENGTH];
            sum += stretch[i] - gone;
            squares += stretch[i] * stretch[i] - gone * gone;
            if (i >= LENGTH - 1) {
                norms[i - LENGTH + 1] = (float) Math.sqrt(Math.max(1e-20, squares - sum * sum / LENGTH));
            }
        }
        float[] likeness = new float[norms.length];
        for (int group = 0; group < templates.size(); group++) {
            Template template = templates.get(group);
            correlate(template.shape, stretch, likeness);
            int best = 0;
            for (int lag = 0; lag < likeness.length; lag++) {
                likeness[lag] /= norms[lag];
                best = likeness[lag] > likeness[best] ? lag : best;
            }
            if (likeness[best] >= SAME_SHAPE
                    && Math.abs(Math.log(norms[best] / template.size)) < Math.log(SAME_SIZE_RATIO)) {
                return new Match(group, Peaks.refined(likeness, best) - MOST_LAG);
            }
        }
        return null;
    }

    /** Fills in the dot product at each lag. Three lags are summed side by side, so that no sum waits for itself. */
    private static void correlate(float[] shape, float[] stretch, float[] products) {
        for (int next = 0; next < products.length; next += 3) {
            int lag = Math.min(next, products.length - 3);
            float first = 0;
            float second = 0;
            float third = 0;
            for (int i = 0; i < LENGTH; i++) {
                first += shape[i] * stretch[i + lag];
                second += shape[i] * stretch[i + lag + 1];
                third += shape[i] * stretch[i + lag + 2];
            }
            products[lag] = first;
            products[lag + 1] = second;
            products[lag + 2] = third;
        }
    }

    private record Match(int group, double lagSamples) {
        double seconds(double markSeconds) {
            return (Math.round(markSeconds * RATE_HZ) + lagSamples) / RATE_HZ;
        }
    }

    /** The mean of a group's complexes so far. */
    private static final class Template {
        private final float[] sum = new float[LENGTH];
        private float[] shape = sum;
        private double size;
        private int count;

        Template(float[] first) {
            add(first);
        }

        void add(float[] complex) {
            for (int i = 0; i < LENGTH; i++) {
                sum[i] += complex[i];
            }
            count++;
            shape = Windows.standardised(sum);
            size = Windows.dot(shape, sum) / count;
        }
    }
}
