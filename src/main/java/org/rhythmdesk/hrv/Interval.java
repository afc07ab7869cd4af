package org.rhythmdesk.hrv;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.rhythmdesk.dsp.Sample;
import org.rhythmdesk.recording.BeatType;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.recording.Span;

/**
 * The time from one beat to the next.
 *
 * @param kept false if it crosses a gap, touches a doubtful or ectopic beat, or is out of step with its neighbours
 */
public record Interval(double startSeconds, double endSeconds, boolean kept) {
    private static final double LEAST_CONFIDENCE = 0.5;
    private static final double SHORTEST_SECONDS = 0.25;
    private static final double LONGEST_SECONDS = 3;
    private static final int NEIGHBOURS = 5;
    private static final Set<BeatType> ECTOPIC = Set.of(BeatType.SUPRAVENTRICULAR, BeatType.VENTRICULAR);
    /**
     * The furthest that a kept interval may be from its neighbours' median. Breathing stays within it; a missed, false
     * or early beat does not.
     */
    private static final double LARGEST_DEPARTURE = 0.3;

    public double milliseconds() {
        return 1000 * (endSeconds - startSeconds);
    }

    /** Returns every interval between the beats, each marked as kept or not. */
    public static List<Interval> between(Beats beats, List<Span> gaps) {
        double[] seconds = beats.intervalsSeconds();
        boolean[] crossed = new boolean[seconds.length];
        for (Span gap : gaps) {
            Arrays.fill(
                    crossed,
                    Math.min(seconds.length, Math.max(0, beats.indexFrom(gap.startSeconds()) - 1)),
                    Math.min(seconds.length, beats.indexFrom(gap.endSeconds())),
                    true);
        }
        List<Interval> intervals = new ArrayList<>();
        for (int i = 0; i < seconds.length; i++) {
            double usual = Sample.of(Arrays.copyOfRange(
                            seconds, Math.max(0, i - NEIGHBOURS), Math.min(seconds.length, i + NEIGHBOURS + 1)))
                    .median();
            boolean sure = Math.min(beats.confidence()[i], beats.confidence()[i + 1]) >= LEAST_CONFIDENCE;
            boolean ectopic = ECTOPIC.contains(beats.types()[i]) || ECTOPIC.contains(beats.types()[i + 1]);
            boolean plausible = seconds[i] >= SHORTEST_SECONDS
                    && seconds[i] <= LONGEST_SECONDS
                    && Math.abs(seconds[i] / usual - 1) <= LARGEST_DEPARTURE;
            intervals.add(new Interval(
                    beats.seconds()[i], beats.seconds()[i + 1], !crossed[i] && sure && !ectopic && plausible));
        }
        return intervals;
    }
}
