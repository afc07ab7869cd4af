package org.rhythmdesk.recording;

import java.util.ArrayList;
import java.util.List;

/** A stretch of time, from its start up to but not including its end. */
public record Span(double startSeconds, double endSeconds) {
    public static final double SUB_EPISODE_SECONDS = 10;

    /** Cuts a recording into sub-episodes of 10 s. A last piece under 5 s joins the one before. */
    public static List<Span> subEpisodes(double durationSeconds) {
        int count = (int) Math.max(1, Math.floor(durationSeconds / SUB_EPISODE_SECONDS + 0.5 + 1e-9));
        List<Span> spans = new ArrayList<>(count);
        for (int i = 0; i < count; i++) {
            spans.add(new Span(
                    i * SUB_EPISODE_SECONDS, i == count - 1 ? durationSeconds : (i + 1) * SUB_EPISODE_SECONDS));
        }
        return spans;
    }

    public double durationSeconds() {
        return endSeconds - startSeconds;
    }

    public boolean contains(double seconds) {
        return seconds >= startSeconds && seconds < endSeconds;
    }

    public double overlapSeconds(Span other) {
        return Math.max(0, Math.min(endSeconds, other.endSeconds) - Math.max(startSeconds, other.startSeconds));
    }
}
