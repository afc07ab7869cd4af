package org.rhythmdesk.recording;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A stretch of time, from its start up to but not including its end. The order of the two is not checked.
 *
 * @param startSeconds the start, from the recording's first sample
 * @param endSeconds the end, from the same sample
 */
public record Span(double startSeconds, double endSeconds) {
    /** The length of every sub-episode but a recording's last. */
    public static final double SUB_EPISODE_SECONDS = 10;

    /**
     * Cuts a recording into sub-episodes of 10 s. A last piece under 5 s joins the one before.
     *
     * @param durationSeconds the recording's length
     * @return consecutive spans that cover the recording; always at least one, however short it is
     */
    public static List<Span> subEpisodes(double durationSeconds) {
        int count = (int) Math.max(1, Math.floor(durationSeconds / SUB_EPISODE_SECONDS + 0.5 + 1e-9));
        List<Span> spans = new ArrayList<>(count);
        for (int i = 0; i < count; i++) {
            spans.add(new Span(
                    i * SUB_EPISODE_SECONDS, i == count - 1 ? durationSeconds : (i + 1) * SUB_EPISODE_SECONDS));
        }
        return spans;
    }

    /**
     * Finds the sub-episodes that a span overlaps.
     *
     * @param span any span of a recording
     * @param count how many sub-episodes the recording has
     * @return their ordinals, from 0 and in order; at least the nearest one
     */
    public static IntStream subEpisodesTouching(Span span, int count) {
        int first = (int) Math.max(0, Math.min(count - 1, span.startSeconds / SUB_EPISODE_SECONDS));
        int end = (int) Math.min(count, Math.ceil(span.endSeconds / SUB_EPISODE_SECONDS));
        return IntStream.range(first, Math.max(first + 1, end));
    }

    /** Returns the end less the start, which is negative for a reversed span. */
    public double durationSeconds() {
        return endSeconds - startSeconds;
    }

    /** Returns whether the given time is at or after the start, and before the end. */
    public boolean contains(double seconds) {
        return seconds >= startSeconds && seconds < endSeconds;
    }

    /** Returns how long this span and the other share, or 0 if they only touch or lie apart. */
    public double overlapSeconds(Span other) {
        return Math.max(0, Math.min(endSeconds, other.endSeconds) - Math.max(startSeconds, other.startSeconds));
    }
}
