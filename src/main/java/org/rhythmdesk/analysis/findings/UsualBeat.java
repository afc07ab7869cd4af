package org.rhythmdesk.analysis.findings;

import java.util.List;
import java.util.function.ToDoubleFunction;
import org.rhythmdesk.detect.trace.ReadBeat;
import org.rhythmdesk.dsp.Sample;
import org.rhythmdesk.recording.BeatType;
import org.rhythmdesk.rhythm.measure.MeasuredLead;
import org.rhythmdesk.rhythm.measure.Stretch;

/**
 * The median intervals of a recording's normal beats. Each is NaN if too few beats show it. They are estimates from one
 * lead at 128 Hz, and are no substitute for a 12-lead ECG.
 */
public record UsualBeat(double prSeconds, double qrsSeconds) {
    public static final UsualBeat UNKNOWN = new UsualBeat(Double.NaN, Double.NaN);

    private static final int FEWEST_BEATS = 4;
    private static final double LEAST_SHARE = 0.4;

    public static UsualBeat of(MeasuredLead measured) {
        List<ReadBeat> normal = measured.stretch(measured.whole()).beats(BeatType.NORMAL).stream()
                .filter(beat -> beat.confidence() >= Stretch.CLEAR)
                .toList();
        List<ReadBeat> sinus = normal.stream()
                .filter(beat -> beat.fibrillation() < 0.5 && beat.flutter() < 0.5)
                .toList();
        return new UsualBeat(median(sinus, ReadBeat::prSeconds), median(normal, ReadBeat::qrsSeconds));
    }

    private static double median(List<ReadBeat> beats, ToDoubleFunction<ReadBeat> value) {
        Sample measured = Sample.of(0, beats.size(), i -> value.applyAsDouble(beats.get(i)));
        return measured.count() >= Math.max(FEWEST_BEATS, LEAST_SHARE * beats.size()) ? measured.median() : Double.NaN;
    }
}
