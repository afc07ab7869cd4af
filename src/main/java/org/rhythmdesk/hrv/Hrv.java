package org.rhythmdesk.hrv;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.recording.Lead;
import org.rhythmdesk.recording.Span;

/**
 * A recording's heart-rate variability.
 *
 * @param sections one for each whole 25 s, as in the SMF paper; an interval belongs where it ends
 */
public record Hrv(List<Interval> intervals, List<HrvFigures> sections, HrvFigures overall) {
    public static final double SECTION_SECONDS = 25;

    /** Computes the variability, leaving out intervals that cross a gap or missing samples of the lead. */
    public static Hrv of(Beats beats, Lead lead, List<Span> gaps) {
        List<Span> all = new ArrayList<>(gaps);
        int start = -1;
        for (int i = 0; i <= lead.length(); i++) {
            boolean missing = i < lead.length() && Float.isNaN(lead.millivolts()[i]);
            if (missing && start < 0) {
                start = i;
            } else if (!missing && start >= 0) {
                all.add(new Span(start / lead.rateHz(), i / lead.rateHz()));
                start = -1;
            }
        }
        return of(beats, lead.durationSeconds(), all);
    }

    /** @param gaps spans in which beats could not be seen */
    public static Hrv of(Beats beats, double durationSeconds, List<Span> gaps) {
        List<Interval> intervals = Interval.between(beats, gaps);
        Map<Integer, List<Interval>> bySection = intervals.stream()
                .collect(Collectors.groupingBy(interval -> (int) (interval.endSeconds() / SECTION_SECONDS)));
        List<HrvFigures> sections = IntStream.range(0, (int) (durationSeconds / SECTION_SECONDS + 1e-9))
                .mapToObj(i -> HrvFigures.of(
                        new Span(i * SECTION_SECONDS, (i + 1) * SECTION_SECONDS), bySection.getOrDefault(i, List.of())))
                .toList();
        return new Hrv(List.copyOf(intervals), sections, HrvFigures.of(new Span(0, durationSeconds), intervals));
    }

    /** The points of the Poincaré plot: each kept interval with the next, if that is kept too. */
    public List<double[]> successivePairsMs() {
        return successivePairsMs(intervals);
    }

    static List<double[]> successivePairsMs(List<Interval> intervals) {
        return IntStream.range(1, intervals.size())
                .filter(i -> intervals.get(i - 1).kept() && intervals.get(i).kept())
                .mapToObj(i -> new double[] {
                    intervals.get(i - 1).milliseconds(), intervals.get(i).milliseconds()
                })
                .toList();
    }
}
