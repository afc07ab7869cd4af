package org.rhythmdesk.io.strip;

import java.util.List;
import java.util.regex.Pattern;

/**
 * The scale that a page states in words. What it does not state is NaN.
 *
 * @param unclearGain whether it states several gains at once, or that there is none
 */
record StatedScale(double mmPerSecond, double mmPerMillivolt, double pulseMillivolts, boolean unclearGain) {
    static final StatedScale NONE = new StatedScale(Double.NaN, Double.NaN, Double.NaN, false);

    private static final String NUMBER = "(?iu)(?<![\\d.])(\\d{1,4}(?:[.,]\\d{1,3})?) ?";
    private static final Pattern SPEED = Pattern.compile(NUMBER + "(?:mm|мм|毫米) ?(?:/|per) ?[sс秒]");
    private static final Pattern GAIN = Pattern.compile(NUMBER + "(?:mm|мм|毫米) ?(?:/|per) ?(?:mV|мВ|毫伏)");
    private static final Pattern PULSE = Pattern.compile("(?i)(?:pulse|cal\\p{L}{0,9}\\.?) ?[:=]? ?" + NUMBER + "mV");
    private static final Pattern BESIDE_PULSE = Pattern.compile(NUMBER + "mV");

    /** Reads the statements nearest above a height, or else the first below it. */
    static StatedScale at(List<Text> lines, double y) {
        double[] speeds = nearest(SPEED, lines, y);
        double[] gains = nearest(GAIN, lines, y);
        double[] pulses = nearest(PULSE, lines, y);
        boolean uncalibrated = gains.length == 0
                && lines.stream().anyMatch(line -> line.words().contains("uncalibrated"));
        return new StatedScale(only(speeds), only(gains), only(pulses), gains.length > 1 || uncalibrated);
    }

    StatedScale orElse(StatedScale other) {
        boolean ownGain = unclearGain || !Double.isNaN(mmPerMillivolt);
        return new StatedScale(
                Double.isNaN(mmPerSecond) ? other.mmPerSecond : mmPerSecond,
                ownGain ? mmPerMillivolt : other.mmPerMillivolt,
                ownGain || !Double.isNaN(pulseMillivolts) ? pulseMillivolts : other.pulseMillivolts,
                ownGain ? unclearGain : other.unclearGain);
    }

    /** Takes the size of a pulse from a label beside it, such as "0.5 mV". */
    StatedScale withLabelOf(Pulse pulse, List<Text> texts) {
        return texts.stream()
                .filter(text -> Math.abs(text.middle() - (pulse.left() + pulse.right()) / 2) < 12
                        && Math.abs(text.y() - pulse.base() + pulse.height() / 2) < pulse.height() / 2 + 5
                        && BESIDE_PULSE.matcher(text.words()).matches())
                .findFirst()
                .map(text ->
                        new StatedScale(mmPerSecond, mmPerMillivolt, only(numbers(BESIDE_PULSE, text)), unclearGain))
                .orElse(this);
    }

    private static double[] nearest(Pattern pattern, List<Text> lines, double y) {
        double[] found = {};
        for (Text line : lines) {
            double[] numbers = numbers(pattern, line);
            if (numbers.length > 0 && (found.length == 0 || line.y() < y)) {
                found = numbers;
            }
        }
        return found;
    }

    private static double[] numbers(Pattern pattern, Text line) {
        return pattern.matcher(line.words())
                .results()
                .mapToDouble(match -> Double.parseDouble(match.group(1).replace(',', '.')))
                .filter(number -> number > 0)
                .distinct()
                .toArray();
    }

    private static double only(double[] numbers) {
        return numbers.length == 1 ? numbers[0] : Double.NaN;
    }
}
