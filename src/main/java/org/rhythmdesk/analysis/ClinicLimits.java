package org.rhythmdesk.analysis;

/**
 * Where a clinic draws the line for each kind of alert.
 *
 * @param pauseSeconds a pause is at least this long
 * @param bradycardiaBpm a slow rate is below this, over {@code bradycardiaBeats} beats
 * @param bradycardiaBeats how many beats in a row a slow rate is measured over
 * @param tachycardiaBpm a fast rate is above this, over {@code tachycardiaBeats} beats
 * @param tachycardiaBeats how many beats in a row a fast rate is measured over
 * @param rateDropShare a sudden rate drop is a fall by at least this share of the rate before
 */
public record ClinicLimits(
        double pauseSeconds,
        double bradycardiaBpm,
        int bradycardiaBeats,
        double tachycardiaBpm,
        int tachycardiaBeats,
        double rateDropShare) {
    /** A pause of 3 s, under 40 bpm for 5 beats, over 140 bpm for 17 beats, and a drop of 40 %. */
    public static final ClinicLimits DEFAULT = new ClinicLimits(3, 40, 5, 140, 17, 0.4);

    /**
     * Checks the limits.
     *
     * @throws IllegalArgumentException if the pause is under 1 s, the slow rate is under 10 bpm or not below the fast
     *     one, a count is under 2 beats, or the drop is not strictly between 0 and 1
     */
    public ClinicLimits {
        if (!(pauseSeconds >= 1
                && bradycardiaBpm >= 10
                && tachycardiaBpm > bradycardiaBpm
                && bradycardiaBeats >= 2
                && tachycardiaBeats >= 2
                && rateDropShare > 0
                && rateDropShare < 1)) {
            throw new IllegalArgumentException(
                    "A pause is 1 s or more, a slow rate 10 bpm or more and below the fast one, "
                            + "a run 2 beats or more, and a rate drop between 0 and 100 %");
        }
    }
}
