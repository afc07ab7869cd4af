package org.rhythmdesk.analysis.opinions;

import java.util.Collections;
import java.util.EnumMap;
import java.util.Map;
import org.rhythmdesk.analysis.Cause;

/**
 * What can make a device take another rhythm for AF.
 *
 * @param atrialShare the share of the beats that are supraventricular ectopic beats
 * @param ventricularShare the share that are ventricular
 * @param sinusIrregularity the median change between the other beats' intervals, as a share of an interval
 */
record AfMimics(
        double atrialShare,
        double ventricularShare,
        double sinusIrregularity,
        double noiseShare,
        double lostShare,
        boolean smallBeats) {
    /** Each ectopic beat disturbs two intervals and so about three changes between intervals. */
    private static final double CHANGES_PER_ECTOPIC_BEAT = 3;
    /** A sinus rhythm with this irregularity has about half of its changes large enough for a device to count. */
    private static final double COUNTED_IRREGULARITY = 0.08;

    private static final double LEAST_SHARE = 0.1;

    /** Returns the cause that disturbs the largest share of the intervals, if any disturbs enough. */
    Cause likeliest() {
        Map<Cause, Double> disturbed = new EnumMap<>(Cause.class);
        disturbed.put(Cause.ATRIAL_ECTOPY, CHANGES_PER_ECTOPIC_BEAT * atrialShare);
        disturbed.put(Cause.VENTRICULAR_ECTOPY, CHANGES_PER_ECTOPIC_BEAT * ventricularShare);
        disturbed.put(
                Cause.SINUS_ARRHYTHMIA,
                sinusIrregularity > 0 ? Math.min(0.5, 0.5 * Math.pow(sinusIrregularity / COUNTED_IRREGULARITY, 2)) : 0);
        disturbed.put(Cause.NOISE, noiseShare);
        disturbed.put(Cause.LOST_SIGNAL, lostShare);
        Map.Entry<Cause, Double> most = Collections.max(disturbed.entrySet(), Map.Entry.comparingByValue());
        return most.getValue() >= LEAST_SHARE ? most.getKey() : smallBeats ? Cause.UNDERSENSING : Cause.WITHIN_LIMITS;
    }
}
