package org.rhythmdesk.analysis.timeline;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.rhythmdesk.detect.trace.BeatOutput;
import org.rhythmdesk.detect.trace.ReadBeat;
import org.rhythmdesk.quality.SpanSet;
import org.rhythmdesk.recording.BeatType;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.rhythm.measure.Gap;
import org.rhythmdesk.rhythm.measure.MeasuredLead;

/** Finds the stretches that consecutive beats make. A pause or a loss of signal ends each of them. */
public record BeatRuns(List<ReadBeat> beats, SpanSet noSignal) {
    /** Ectopic beats in a row are a run from this rate on. */
    public static final double LEAST_RUN_BPM = 100;

    private static final int LEAST_BEATS = 3;

    /** A run of fast beats ends at an interval this long, whatever its neighbours are. */
    private static final double LONGEST_FAST_INTERVAL_SECONDS = 1;

    public static BeatRuns of(MeasuredLead measured) {
        return new BeatRuns(measured.reading().details(), measured.noSignal());
    }

    /**
     * Returns where beats of any type come faster than a rate. One missed beat does not end a run.
     *
     * @param fewest the least number of beats in a run
     */
    public List<Span> fasterThan(double bpm, int fewest) {
        List<Span> runs = new ArrayList<>();
        for (int first = 0, last; first < beats.size(); first = last + 1) {
            last = first;
            while (last + 1 < beats.size() && medianInterval(last) < 60 / bpm) {
                last++;
            }
            if (last - first + 1 >= Math.max(2, fewest)) {
                runs.add(new Span(beats.get(first).seconds(), beats.get(last).seconds()));
            }
        }
        return runs;
    }

    /** Returns the median of the interval after a beat and its neighbours. */
    private double medianInterval(int beat) {
        double own = intervalAfter(beat);
        double before = beat == 0 ? own : intervalAfter(beat - 1);
        double after = beat + 2 == beats.size() ? own : intervalAfter(beat + 1);
        return own > LONGEST_FAST_INTERVAL_SECONDS
                ? own
                : Math.max(Math.min(before, after), Math.min(Math.max(before, after), own));
    }

    private double intervalAfter(int beat) {
        return beats.get(beat + 1).seconds() - beats.get(beat).seconds();
    }

    /** Returns the rhythms that are defined by the types of beats. They may overlap. */
    List<RhythmSpan> byType() {
        List<RhythmSpan> found = new ArrayList<>();
        for (List<ReadBeat> run : ofType(BeatType.VENTRICULAR)) {
            if (!isFast(run)) {
                found.add(named(Rhythm.VENTRICULAR_RHYTHM, run, ReadBeat::ventricular));
            }
            fastParts(run).forEach(part -> found.add(named(Rhythm.VENTRICULAR_RUN, part, ReadBeat::ventricular)));
        }
        for (List<ReadBeat> run : ofType(BeatType.SUPRAVENTRICULAR)) {
            fastParts(run)
                    .forEach(part -> found.add(named(Rhythm.SUPRAVENTRICULAR_RUN, part, ReadBeat::supraventricular)));
        }
        ofType(BeatType.PACED)
                .forEach(run -> found.add(named(Rhythm.PACED, run, beat -> beat.probability(BeatOutput.PACED))));
        found.addAll(ventricularEvery(2, Rhythm.BIGEMINY));
        found.addAll(ventricularEvery(3, Rhythm.TRIGEMINY));
        return found;
    }

    /** Returns the runs of beats at which a probability stays above a level. */
    List<List<ReadBeat>> above(TimelineThresholds.Level level, ToDoubleFunction<ReadBeat> probability) {
        return consecutive(beat -> probability.applyAsDouble(beat) > level.staysAbove(), level.fewest()).stream()
                .filter(run -> run.stream().anyMatch(beat -> probability.applyAsDouble(beat) >= level.reaches()))
                .toList();
    }

    /** A stretch of bigeminy or trigeminy runs from the first ventricular beat to the last. */
    private List<RhythmSpan> ventricularEvery(int period, Rhythm rhythm) {
        List<RhythmSpan> found = new ArrayList<>();
        for (int first = 0; first < beats.size(); first++) {
            int last = first;
            while (isLoneVentricular(last)
                    && isLoneVentricular(last + period)
                    && IntStream.rangeClosed(last + 1, last + period).allMatch(this::follows)) {
                last += period;
            }
            if (last - first >= period * (LEAST_BEATS - 1)) {
                found.add(named(
                        rhythm,
                        beats.subList(first, last + 1),
                        beat -> beat.type() == BeatType.VENTRICULAR ? beat.ventricular() : 1));
                first = last;
            }
        }
        return found;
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
        return between.durationSeconds() < Gap.PAUSE_SECONDS && noSignal.overlapSeconds(between) == 0;
    }

    private List<List<ReadBeat>> ofType(BeatType type) {
        return consecutive(beat -> beat.type() == type, LEAST_BEATS);
    }

    private List<List<ReadBeat>> consecutive(Predicate<ReadBeat> member, int fewest) {
        List<List<ReadBeat>> runs = new ArrayList<>();
        for (int first = 0, end; first < beats.size(); first = end) {
            end = first + 1;
            if (!member.test(beats.get(first))) {
                continue;
            }
            while (end < beats.size() && member.test(beats.get(end)) && follows(end)) {
                end++;
            }
            if (end - first >= fewest) {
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
        return rateBpm(run) >= LEAST_RUN_BPM - 1e-6;
    }

    private static double rateBpm(List<ReadBeat> run) {
        return 60 * (run.size() - 1) / spanOf(run).durationSeconds();
    }

    /** Returns the span from the first beat to the last. */
    static Span spanOf(List<ReadBeat> run) {
        return new Span(run.get(0).seconds(), run.get(run.size() - 1).seconds());
    }

    static double mean(List<ReadBeat> run, ToDoubleFunction<ReadBeat> value) {
        return run.stream().mapToDouble(value).average().orElse(0);
    }

    private static RhythmSpan named(Rhythm rhythm, List<ReadBeat> run, ToDoubleFunction<ReadBeat> probability) {
        return new RhythmSpan(
                rhythm,
                spanOf(run),
                run.size(),
                rateBpm(run),
                mean(run, beat -> beat.confidence() * probability.applyAsDouble(beat)));
    }
}
