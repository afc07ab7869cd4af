package org.rhythmdesk.analysis.findings;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.ToDoubleFunction;
import org.rhythmdesk.detect.trace.ReadBeat;
import org.rhythmdesk.quality.SpanSet;
import org.rhythmdesk.recording.BeatType;
import org.rhythmdesk.recording.Span;

/** Finds the patterns that consecutive beats make. A loss of signal ends each of them. */
record BeatRuns(List<ReadBeat> beats, SpanSet noSignal) {
    private static final int LEAST_BEATS = 3;

    private static final double LONGEST_INTERVAL_SECONDS = 3;
    private static final double CONFIDENT = 0.8;
    private static final double FLUTTER_STAYS_ABOVE = 0.25;
    private static final double FLUTTER_MEAN = 0.4;

    /** A slow ventricular rhythm can hold faster runs, and then both are named. */
    List<Finding> ventricular() {
        List<Finding> found = new ArrayList<>();
        for (List<ReadBeat> run : consecutive(i -> beats.get(i).type() == BeatType.VENTRICULAR)) {
            if (!isFast(run)) {
                found.add(finding(Finding.Kind.VENTRICULAR_RHYTHM, run, ReadBeat::ventricular));
            }
            fastParts(run)
                    .forEach(part -> found.add(finding(Finding.Kind.VENTRICULAR_RUN, part, ReadBeat::ventricular)));
        }
        return found;
    }

    List<Finding> supraventricular() {
        return consecutive(i -> beats.get(i).type() == BeatType.SUPRAVENTRICULAR).stream()
                .flatMap(run -> fastParts(run).stream())
                .map(run -> finding(Finding.Kind.SUPRAVENTRICULAR_RUN, run, ReadBeat::supraventricular))
                .toList();
    }

    /** A stretch of bigeminy runs from the first ventricular beat to the last. */
    List<Finding> bigeminy() {
        List<Finding> found = new ArrayList<>();
        for (int first = 0; first < beats.size(); first++) {
            int last = first;
            while (isLoneVentricular(last) && isLoneVentricular(last + 2) && follows(last + 1) && follows(last + 2)) {
                last += 2;
            }
            if (last - first >= 2 * (LEAST_BEATS - 1)) {
                found.add(finding(
                        Finding.Kind.BIGEMINY,
                        beats.subList(first, last + 1),
                        beat -> beat.type() == BeatType.VENTRICULAR ? beat.ventricular() : 1));
                first = last;
            }
        }
        return found;
    }

    List<Finding> paced() {
        return consecutive(i -> beats.get(i).type() == BeatType.PACED).stream()
                .map(run -> finding(Finding.Kind.PACED, run, ReadBeat::confidence))
                .toList();
    }

    List<Finding> flutter(double leastSeconds) {
        return consecutive(i -> beats.get(i).flutter() >= FLUTTER_STAYS_ABOVE).stream()
                .filter(run -> mean(run, ReadBeat::flutter) >= FLUTTER_MEAN)
                .map(run -> finding(Finding.Kind.ATRIAL_FLUTTER, run, ReadBeat::flutter))
                .filter(finding -> finding.span().durationSeconds() >= leastSeconds)
                .toList();
    }

    private boolean isLoneVentricular(int beat) {
        return isVentricular(beat) && !isVentricular(beat - 1) && !isVentricular(beat + 1);
    }

    private boolean isVentricular(int beat) {
        return beat >= 0 && beat < beats.size() && beats.get(beat).type() == BeatType.VENTRICULAR;
    }

    /** Whether a beat follows the one before it with neither a pause nor a loss of signal between them. */
    private boolean follows(int beat) {
        Span between = new Span(beats.get(beat - 1).seconds(), beats.get(beat).seconds());
        return between.durationSeconds() < LONGEST_INTERVAL_SECONDS && noSignal.overlapSeconds(between) == 0;
    }

    /** Returns each run of three or more beats whose indices pass a test. */
    private List<List<ReadBeat>> consecutive(IntPredicate member) {
        List<List<ReadBeat>> runs = new ArrayList<>();
        for (int first = 0, end; first < beats.size(); first = end) {
            end = first + 1;
            while (member.test(first) && end < beats.size() && member.test(end) && follows(end)) {
                end++;
            }
            if (end - first >= LEAST_BEATS) {
                runs.add(beats.subList(first, end));
            }
        }
        return runs;
    }

    /** Returns a whole run if it is fast, or else its longest parts in which every three beats are. */
    private static List<List<ReadBeat>> fastParts(List<ReadBeat> run) {
        if (isFast(run)) {
            return List.of(run);
        }
        List<List<ReadBeat>> parts = new ArrayList<>();
        for (int first = 0; first + LEAST_BEATS <= run.size(); first++) {
            int end = first + LEAST_BEATS - 1;
            while (end < run.size() && isFast(run.subList(end - LEAST_BEATS + 1, end + 1))) {
                end++;
            }
            if (end - first >= LEAST_BEATS) {
                parts.add(run.subList(first, end));
                first = end - 1;
            }
        }
        return parts;
    }

    private static boolean isFast(List<ReadBeat> run) {
        return 60
                        * (run.size() - 1)
                        / (run.get(run.size() - 1).seconds() - run.get(0).seconds())
                >= Finding.LEAST_RUN_BPM - 1e-6;
    }

    private static Finding finding(Finding.Kind kind, List<ReadBeat> run, ToDoubleFunction<ReadBeat> probability) {
        return Finding.over(
                kind, run, mean(run, beat -> beat.confidence() * probability.applyAsDouble(beat)) >= CONFIDENT);
    }

    private static double mean(List<ReadBeat> run, ToDoubleFunction<ReadBeat> value) {
        return run.stream().mapToDouble(value).average().orElse(0);
    }
}
