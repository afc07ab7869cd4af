package org.rhythmdesk.report;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.rhythmdesk.recording.Durations;
import org.rhythmdesk.review.Episode;
import org.rhythmdesk.review.timeline.ReviewedSpan;

/** The reviewed timeline as text. */
public final class TimelineWords {
    private static final int MOST_LINES = 24;

    private TimelineWords() {}

    /** Returns a line for each span that stands, or if they are too many, for each rhythm with its total time. */
    public static List<String> lines(Episode episode) {
        List<ReviewedSpan> standing =
                episode.timeline().spans().stream().filter(ReviewedSpan::stands).toList();
        if (standing.size() <= MOST_LINES) {
            return standing.stream()
                    .map(span -> Durations.offset(span.span().startSeconds()) + " " + span.describe() + remark(span))
                    .toList();
        }
        return standing.stream()
                .collect(Collectors.groupingBy(
                        span -> span.name() + remark(span),
                        TreeMap::new,
                        Collectors.summingDouble(span -> span.span().durationSeconds())))
                .entrySet()
                .stream()
                .sorted(Map.Entry.<String, Double>comparingByValue().reversed())
                .map(total -> total.getKey() + ": " + Durations.words(total.getValue()) + " in all")
                .toList();
    }

    static String remark(ReviewedSpan span) {
        return span.status() == ReviewedSpan.Status.UNREVIEWED ? ", unreviewed" : "";
    }
}
