package org.rhythmdesk.review;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.rhythmdesk.analysis.Corrections;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.recording.Lead;
import org.rhythmdesk.recording.Span;

/** A reviewer's corrections to an episode, each as the {@link Corrections} that result. */
public final class BeatEdits {
    /** The least distance between two beats. A beat that is placed nearer than this to another replaces it. */
    private static final double REFRACTORY_SECONDS = 0.1;

    private static final double PEAK_SEARCH_SECONDS = 0.05;

    private BeatEdits() {}

    /** Adds a beat on the nearby peak. */
    public static Corrections add(Episode episode, double seconds) {
        return with(
                episode,
                episode.analysis().beats(),
                peakNear(episode.recording().lead(), seconds));
    }

    public static Corrections delete(Episode episode, int beat) {
        return new Corrections(
                episode.analysis().beats().keeping(index -> index != beat),
                episode.corrections().noise());
    }

    /** Moves a beat to exactly this time. */
    public static Corrections move(Episode episode, int beat, double seconds) {
        return with(
                episode,
                episode.analysis().beats().keeping(index -> index != beat),
                Math.max(0, Math.min(episode.recording().lead().durationSeconds(), seconds)));
    }

    /** Marks a span as noise, or takes the marks off it if it has any. */
    public static Corrections toggleNoise(Episode episode, Span span) {
        List<Span> noise = new ArrayList<>(episode.corrections().noise());
        if (!noise.removeIf(marked -> marked.overlapSeconds(span) > 0)) {
            noise.add(span);
            noise.sort(Comparator.comparingDouble(Span::startSeconds));
        }
        return new Corrections(episode.corrections().beats(), noise);
    }

    /** The index of the beat nearest to a time, if one is within reach. */
    public static OptionalInt nearest(Beats beats, double seconds, double reachSeconds) {
        int after = beats.indexFrom(seconds);
        int best = after == beats.count()
                        || (after > 0 && seconds - beats.seconds()[after - 1] < beats.seconds()[after] - seconds)
                ? after - 1
                : after;
        return best >= 0 && Math.abs(beats.seconds()[best] - seconds) <= reachSeconds
                ? OptionalInt.of(best)
                : OptionalInt.empty();
    }

    private static Corrections with(Episode episode, Beats beats, double seconds) {
        Beats others = beats.keeping(index -> Math.abs(beats.seconds()[index] - seconds) >= REFRACTORY_SECONDS);
        int at = others.indexFrom(seconds);
        double[] times = Arrays.copyOf(others.seconds(), others.count() + 1);
        float[] confidence = Arrays.copyOf(others.confidence(), times.length);
        System.arraycopy(others.seconds(), at, times, at + 1, others.count() - at);
        System.arraycopy(others.confidence(), at, confidence, at + 1, others.count() - at);
        times[at] = seconds;
        confidence[at] = 1;
        return new Corrections(
                new Beats(times, confidence), episode.corrections().noise());
    }

    /** Finds the peak near a time: the sample that differs most from the local baseline. */
    private static double peakNear(Lead lead, double seconds) {
        float[] samples = lead.millivolts();
        double level = IntStream.range(lead.indexAt(seconds - 0.2), lead.indexAt(seconds + 0.2))
                .mapToDouble(i -> samples[i])
                .filter(Double::isFinite)
                .average()
                .orElse(0);
        return IntStream.range(lead.indexAt(seconds - PEAK_SEARCH_SECONDS), lead.indexAt(seconds + PEAK_SEARCH_SECONDS))
                .filter(i -> !Float.isNaN(samples[i]))
                .boxed()
                .max(Comparator.comparingDouble(i -> Math.abs(samples[i] - level)))
                .map(i -> i / lead.rateHz())
                .orElse(seconds);
    }
}
