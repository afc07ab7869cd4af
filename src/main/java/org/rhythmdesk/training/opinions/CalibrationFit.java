package org.rhythmdesk.training.opinions;

import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.rhythmdesk.analysis.opinions.Calibration;
import org.rhythmdesk.analysis.opinions.Sign;
import org.rhythmdesk.analysis.opinions.Testimony;
import org.rhythmdesk.dsp.Sample;
import org.rhythmdesk.recording.Trigger;

/**
 * Fits each trigger's weights by logistic regression, held near their expected values where alerts are few. The limit for
 * likely false comes from probabilities that were fitted without the alert's own patient.
 */
public final class CalibrationFit {
    private static final int FOLDS = 5;
    private static final int NEWTON_STEPS = 40;
    private static final int FEWEST_OF_EACH = 3;
    private static final double SIMULATED_WEIGHT = 0.5;

    private static final double BIAS_SPREAD = 1;

    /** The share of true AF alerts that may be called likely false. Of the other alerts, none may. */
    private static final double ALLOWED_AF_LOSS = 0.012;

    /** The limit's odds are this share of those of the least probable true alert that must be kept. */
    private static final double MARGIN = 0.5;

    /** No alert that is more probable than this is likely false, however the true ones lie. */
    private static final double HIGHEST_LIMIT = 0.15;

    private static final double LIKELY_TRUE = 0.75;

    private CalibrationFit() {}

    public static Calibration of(List<CalibrationAlerts.Known> alerts) {
        Map<Sign, Double> weights = new EnumMap<>(Calibration.EXPECTED.weights());
        Map<Trigger, Calibration.Limits> limits = new EnumMap<>(Calibration.EXPECTED.triggers());
        for (Trigger trigger : Trigger.values()) {
            List<CalibrationAlerts.Known> own = alerts.stream()
                    .filter(alert -> alert.testimony().trigger() == trigger
                            && alert.testimony().doubt().isEmpty())
                    .toList();
            long trueOnes =
                    own.stream().filter(CalibrationAlerts.Known::trueAlert).count();
            if (Math.min(trueOnes, own.size() - trueOnes) >= FEWEST_OF_EACH) {
                List<Sign> signs = Sign.of(trigger);
                double[] fitted = fit(signs, own);
                IntStream.range(0, signs.size()).forEach(i -> weights.put(signs.get(i), fitted[i]));
                limits.put(
                        trigger,
                        new Calibration.Limits(fitted[signs.size()], likelyFalseLimit(trigger, own), LIKELY_TRUE));
            }
        }
        return new Calibration(weights, limits);
    }

    private static double likelyFalseLimit(Trigger trigger, List<CalibrationAlerts.Known> alerts) {
        double[] logOdds = IntStream.range(0, FOLDS)
                .boxed()
                .flatMapToDouble(fold -> {
                    double[] fitted = fit(
                            Sign.of(trigger),
                            alerts.stream()
                                    .filter(alert -> foldOf(alert) != fold)
                                    .toList());
                    return alerts.stream()
                            .filter(alert -> alert.trueAlert() && foldOf(alert) == fold)
                            .mapToDouble(alert -> new ArrayRealVector(fitted).dotProduct(inputs(alert)));
                })
                .toArray();
        boolean mayLose = trigger == Trigger.AF;
        double odds = Math.exp(Sample.of(logOdds).quantile(mayLose ? ALLOWED_AF_LOSS : 0)) * (mayLose ? 1 : MARGIN);
        return Math.min(HIGHEST_LIMIT, odds / (1 + odds));
    }

    private static int foldOf(CalibrationAlerts.Known alert) {
        return Math.floorMod(alert.patient().hashCode(), FOLDS);
    }

    /** Returns the readings' values, and then a one for the bias. */
    private static RealVector inputs(CalibrationAlerts.Known alert) {
        return new ArrayRealVector(alert.testimony().readings().stream()
                        .mapToDouble(Testimony.Reading::value)
                        .toArray())
                .append(1);
    }

    /** Returns the most probable weights, and then the bias, by damped Newton steps. */
    private static double[] fit(List<Sign> signs, List<CalibrationAlerts.Known> alerts) {
        RealVector expected = new ArrayRealVector(
                signs.stream().mapToDouble(Sign::expectedWeight).toArray());
        RealVector precision = expected.ebeMultiply(new ArrayRealVector(
                        signs.stream().mapToDouble(Sign::spread).toArray()))
                .append(BIAS_SPREAD)
                .map(spread -> 1 / (spread * spread));
        expected = expected.append(0);
        RealVector weights = expected;
        for (int step = 0; step < NEWTON_STEPS; step++) {
            RealVector gradient = precision.ebeMultiply(weights.subtract(expected));
            RealMatrix curvature = MatrixUtils.createRealMatrix(weights.getDimension(), weights.getDimension())
                    .add(MatrixUtils.createRealDiagonalMatrix(precision.toArray()));
            for (CalibrationAlerts.Known alert : alerts) {
                RealVector inputs = inputs(alert);
                double probability = 1 / (1 + Math.exp(-weights.dotProduct(inputs)));
                double counted = alert.simulated() ? SIMULATED_WEIGHT : 1;
                gradient = gradient.add(inputs.mapMultiply(counted * (probability - (alert.trueAlert() ? 1 : 0))));
                curvature = curvature.add(inputs.outerProduct(inputs)
                        .scalarMultiply(counted * Math.max(0.01, probability * (1 - probability))));
            }
            weights = weights.subtract(
                    new LUDecomposition(curvature).getSolver().solve(gradient).mapMultiply(0.5));
        }
        return weights.toArray();
    }
}
