package org.rhythmdesk.analysis.opinions;

import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.analysis.Opinion;
import org.rhythmdesk.neural.Weights;
import org.rhythmdesk.neural.WeightsFile;
import org.rhythmdesk.recording.Trigger;
import org.rhythmdesk.task.UserException;

/**
 * Turns a testimony into the probability that its alert is true: a logistic function of its signs, drawn toward even odds
 * by its weightiest doubt.
 *
 * @param weights each sign's weight in the log-odds
 * @param triggers the rest, for each trigger
 */
public record Calibration(Map<Sign, Double> weights, Map<Trigger, Limits> triggers) {
    public static final String KIND = "opinions";

    /** Before any alerts are seen. It stands for the triggers of which there are no examples. */
    public static final Calibration EXPECTED = new Calibration(
            Stream.of(Sign.values()).collect(Collectors.toMap(sign -> sign, Sign::expectedWeight)),
            Stream.of(Trigger.values())
                    .collect(Collectors.toMap(trigger -> trigger, trigger -> new Limits(0, 0.05, 0.8))));

    private static final double EVEN_ODDS = 0.5;

    private static volatile @Nullable Calibration shipped;

    /**
     * @param bias the log-odds when no sign says anything
     * @param likelyFalse an alert is likely false below this probability
     * @param likelyTrue it is likely true from this one on
     */
    public record Limits(double bias, double likelyFalse, double likelyTrue) {}

    public Calibration {
        weights = Map.copyOf(weights);
        triggers = Map.copyOf(triggers);
    }

    /** Returns the calibration that comes with the product. */
    public static Calibration shipped() throws UserException {
        Calibration known = shipped;
        if (known == null) {
            Weights file = WeightsFile.shipped(KIND, KIND);
            known = new Calibration(
                    Stream.of(Sign.values()).collect(Collectors.toMap(sign -> sign, sign -> file.number(sign.name()))),
                    Stream.of(Trigger.values())
                            .collect(Collectors.toMap(
                                    trigger -> trigger,
                                    trigger -> new Limits(
                                            file.number(trigger + ".bias"),
                                            file.number(trigger + ".likelyFalse"),
                                            file.number(trigger + ".likelyTrue")))));
            shipped = known;
        }
        return known;
    }

    /** Returns what its model file holds. */
    public Weights toWeights() {
        Map<String, String> numbers = new TreeMap<>();
        weights.forEach((sign, weight) -> numbers.put(sign.name(), weight.toString()));
        triggers.forEach((trigger, limits) -> {
            numbers.put(trigger + ".bias", Double.toString(limits.bias));
            numbers.put(trigger + ".likelyFalse", Double.toString(limits.likelyFalse));
            numbers.put(trigger + ".likelyTrue", Double.toString(limits.likelyTrue));
        });
        return new Weights(KIND, numbers, Map.of());
    }

    public Limits limits(Trigger trigger) {
        return Objects.requireNonNull(triggers.get(trigger));
    }

    /** Returns what a reading adds to the log-odds. */
    public double effect(Testimony.Reading reading) {
        return Objects.requireNonNull(weights.get(reading.sign())) * reading.value();
    }

    /** Returns the probability by the signs alone. */
    public double undoubted(Testimony testimony) {
        return 1
                / (1
                        + Math.exp(-limits(testimony.trigger()).bias
                                - testimony.readings().stream()
                                        .mapToDouble(this::effect)
                                        .sum()));
    }

    public double probability(Testimony testimony) {
        double doubt = testimony.doubt().map(Testimony.Doubt::probability).orElse(0.0);
        return doubt * EVEN_ODDS + (1 - doubt) * undoubted(testimony);
    }

    public Opinion opinion(Trigger trigger, double probability) {
        Limits limits = limits(trigger);
        return probability < limits.likelyFalse
                ? Opinion.LIKELY_FALSE
                : probability >= limits.likelyTrue ? Opinion.LIKELY_TRUE : Opinion.UNCERTAIN;
    }
}
