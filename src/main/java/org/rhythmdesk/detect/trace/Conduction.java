package org.rhythmdesk.detect.trace;

import java.util.ArrayList;
import java.util.List;
import org.rhythmdesk.dsp.Sample;
import org.rhythmdesk.recording.BeatType;

/** Beats in a row that each follow a P wave at the same interval were conducted, however wide they are. */
final class Conduction {
    private static final int FEWEST_BEATS = 6;
    private static final double SAME_PR_SECONDS = 0.025;
    private static final double SHORTEST_PR_SECONDS = 0.11;
    private static final double LEAST_SHARE = 0.7;

    /** In a faster run, the T wave of one beat can pass for the next one's P wave. */
    private static final double SHORTEST_INTERVAL_SECONDS = 0.55;

    private Conduction() {}

    /** Returns the beats with each such run of ventricular ones typed as normal. */
    static List<ReadBeat> applied(List<ReadBeat> beats) {
        List<ReadBeat> typed = new ArrayList<>(beats);
        for (int first = 0, end; first < beats.size(); first = end + 1) {
            end = first;
            while (end < beats.size() && beats.get(end).type() == BeatType.VENTRICULAR) {
                end++;
            }
            if (end - first >= FEWEST_BEATS && isConducted(beats.subList(first, end))) {
                typed.subList(first, end).replaceAll(beat -> beat.retyped(BeatType.NORMAL));
            }
        }
        return typed;
    }

    private static boolean isConducted(List<ReadBeat> run) {
        double usual = Sample.of(0, run.size(), i -> run.get(i).prSeconds()).median();
        return usual >= SHORTEST_PR_SECONDS
                && run.get(run.size() - 1).seconds() - run.get(0).seconds()
                        >= SHORTEST_INTERVAL_SECONDS * (run.size() - 1)
                && run.stream()
                                .filter(beat -> Math.abs(beat.prSeconds() - usual) <= SAME_PR_SECONDS)
                                .count()
                        >= LEAST_SHARE * run.size();
    }
}
