package org.rhythmdesk.rhythm.measure;

import java.util.ArrayList;
import java.util.List;
import org.rhythmdesk.dsp.Butterworth;
import org.rhythmdesk.dsp.MonitorBand;
import org.rhythmdesk.dsp.Sample;
import org.rhythmdesk.quality.SpanSet;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.recording.Lead;
import org.rhythmdesk.recording.Span;

/**
 * A stretch of live signal without a beat.
 *
 * @param activity how far the signal swings in it, in beat heights: P waves stay low, fibrillation and noise do not
 */
public record Silence(Span span, double activity) {
    private static final double T_WAVE_SECONDS = 0.55;
    private static final double QRS_ONSET_SECONDS = 0.15;
    private static final double LONGEST_MEASURED_SECONDS = 60;

    /** The silences of at least some length. A dead stretch of the lead ends one, since a beat could hide in it. */
    public static List<Silence> find(Lead lead, Beats beats, SpanSet unreadable, double leastSeconds) {
        List<Silence> silences = new ArrayList<>();
        double[] at = beats.seconds();
        for (int i = 0; i <= at.length; i++) {
            Span gap = new Span(i == 0 ? 0 : at[i - 1], i == at.length ? lead.durationSeconds() : at[i]);
            if (gap.durationSeconds() >= leastSeconds) {
                for (Span live : unreadable.outside(gap)) {
                    if (live.durationSeconds() >= leastSeconds) {
                        silences.add(new Silence(live, activity(lead, live, height(lead, at, i))));
                    }
                }
            }
        }
        return silences;
    }

    /** The median swing of the beats on either side; a millivolt, or an unknown height, if there are none. */
    private static double height(Lead lead, double[] beats, int next) {
        double swing = Sample.of(Math.max(0, next - 5), Math.min(beats.length, next + 5), i -> {
                    Sample around = Sample.of(
                            lead.indexAt(beats[i] - 0.08), lead.indexAt(beats[i] + 0.08), k -> lead.millivolts()[k]);
                    return around.quantile(1) - around.quantile(0);
                })
                .median();
        return swing > 0 ? swing : lead.calibrated() ? 1 : Double.MIN_NORMAL;
    }

    private static double activity(Lead lead, Span span, double height) {
        double start = span.startSeconds() + Math.min(T_WAVE_SECONDS, span.durationSeconds() / 2);
        float[] band = MonitorBand.of(lead.slice(
                new Span(start, Math.min(span.endSeconds() - QRS_ONSET_SECONDS, start + LONGEST_MEASURED_SECONDS))));
        float[] quick = Butterworth.highPass(2, MonitorBand.RATE_HZ, 2).zeroPhase(band);
        double swing = 2 * Sample.of(0, quick.length, i -> Math.abs(quick[i])).quantile(0.9);
        return Double.isNaN(swing) ? 0 : Math.min(10, swing / height);
    }
}
