package org.rhythmdesk.evaluation.ear;

import java.util.Comparator;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.scoring.BeatScore;
import org.rhythmdesk.training.ear.TrackerTraining;

/** How a detector does at one threshold, at the ear papers' tolerance of 40 ms. */
public record PrecisionRecall(double threshold, double precision, double recall) {
    private static final int POINTS = 50;

    /** Where nothing is detected the precision is 1, so that a curve ends in its usual corner. */
    public static PrecisionRecall at(double threshold, Beats reference, Beats detected, double durationSeconds) {
        BeatScore score = BeatScore.of(reference, detected, TrackerTraining.TOLERANCE_SECONDS, durationSeconds);
        return new PrecisionRecall(
                threshold, score.found() + score.invented() == 0 ? 1 : score.precision(), score.recall());
    }

    /** From a threshold of 0 to the highest, more finely at the low end. */
    public static List<PrecisionRecall> curve(
            double highest, Beats reference, double durationSeconds, DoubleFunction<Beats> beatsAt) {
        return IntStream.rangeClosed(0, POINTS)
                .mapToDouble(i -> highest * Math.pow((double) i / POINTS, 1.5))
                .mapToObj(threshold -> at(threshold, reference, beatsAt.apply(threshold), durationSeconds))
                .toList();
    }

    /** By the trapezoid rule, from a recall of 0 to the highest that is reached. */
    public static double area(List<PrecisionRecall> curve) {
        List<PrecisionRecall> points = curve.stream()
                .sorted(Comparator.comparingDouble(PrecisionRecall::threshold).reversed())
                .toList();
        double area = points.get(0).recall() * points.get(0).precision();
        for (int i = 1; i < points.size(); i++) {
            area += (points.get(i).recall() - points.get(i - 1).recall())
                    * (points.get(i).precision() + points.get(i - 1).precision())
                    / 2;
        }
        return area;
    }
}
