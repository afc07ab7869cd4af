package org.rhythmdesk.rhythm;

import java.util.List;
import org.rhythmdesk.detect.trace.ReadBeat;
import org.rhythmdesk.recording.BeatType;
import org.rhythmdesk.rhythm.measure.Gap;
import org.rhythmdesk.rhythm.measure.Stretch;

/** Describes a rhythm, for the reasons of both suggestions and opinions. */
public final class Reasons {
    private static final double REGULAR = 0.06;

    private Reasons() {}

    /** Describes a stretch, such as "regular rhythm at 72 bpm, with 2 ventricular ectopic beats". */
    public static Reason rhythm(Stretch stretch) {
        double rate = stretch.rateBpm();
        if (Double.isNaN(rate)) {
            return Reason.Kind.TOO_FEW_BEATS.of();
        }
        int ventricular = stretch.beats(BeatType.VENTRICULAR).size();
        int supraventricular = stretch.beats(BeatType.SUPRAVENTRICULAR).size();
        double ordinary = Stretch.irregularity(stretch.ordinaryIntervals());
        boolean regular = (Double.isNaN(ordinary) ? stretch.irregularity() : ordinary) < REGULAR;
        List<ReadBeat> conducted = stretch.conducted();
        boolean pWaves = 2 * conducted.stream().filter(Stretch::hasPWave).count() > conducted.size();
        Reason.Kind pattern =
                regular ? Reason.Kind.REGULAR : pWaves ? Reason.Kind.VARYING_WITH_P_WAVES : Reason.Kind.VARYING;
        return ventricular + supraventricular == 0
                ? pattern.of(rate)
                : Reason.Kind.WITH.of(pattern.of(rate), ectopy(ventricular, supraventricular));
    }

    /** Describes counts of ectopic beats, such as "6 ventricular ectopic beats". */
    public static Reason ectopy(int ventricular, int supraventricular) {
        int count = ventricular + supraventricular;
        if (count == 0) {
            return Reason.Kind.NO_ECTOPY.of();
        } else if (ventricular > 0 && supraventricular > 0) {
            return Reason.Kind.MIXED_ECTOPY.of(ventricular, supraventricular);
        } else if (count == 1) {
            return (ventricular > 0 ? Reason.Kind.ONE_VENTRICULAR_BEAT : Reason.Kind.ONE_ATRIAL_BEAT).of();
        }
        return (ventricular > 0 ? Reason.Kind.VENTRICULAR_ECTOPY : Reason.Kind.ATRIAL_ECTOPY).of(count);
    }

    /** Describes a gap, such as "4.6 s without a beat". */
    public static Reason gap(Gap gap) {
        Reason.Kind kind = !gap.isStandstill()
                ? Reason.Kind.NO_CLEAR_BEAT
                : gap.cutShort() ? Reason.Kind.NO_BEAT_AT_LEAST : Reason.Kind.NO_BEAT;
        return kind.of(gap.seconds()).at(List.of(gap.span()));
    }
}
