package org.rhythmdesk.review;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.rhythmdesk.analysis.Corrections;
import org.rhythmdesk.recording.BeatType;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.recording.Lead;
import org.rhythmdesk.recording.Span;

/** A reviewer's corrections to an episode, each as the {@link Corrections} that result. */
public final class BeatEdits {
    /** The least distance between two beats. A beat that is placed nearer than this to another replaces it. */
    private static final double REFRACTORY_SECONDS = 0.1;

    private static final double PEAK_SEARCH_SECONDS = 0.05;
    private static final double SAME_BEAT_SECONDS = 0.075;

    private BeatEdits() {}

    /** Adds a beat on the nearby peak. */
    public static Corrections add(Episode episode, double seconds) {
        return with(
                episode,
                episode.analysis().beats(),
                peakNear(episode.recording().lead(), seconds));
    }

    public static Corrections delete(Episode episode, int beat) {
        Beats beats = episode.analysis().beats();
        Beats retyped = episode.corrections().retyped();
        return new Corrections(
                beats.keeping(index -> index != beat),
                episode.corrections().noise(),
                retyped.keeping(
                        index -> Math.abs(retyped.seconds()[index] - beats.seconds()[beat]) >= REFRACTORY_SECONDS));
    }

    /** Gives a type to some of the episode's beats, which stay where they are. */
    public static Corrections retype(Episode episode, Beats chosen, BeatType type) {
        Corrections old = episode.corrections();
        Beats earlier = old.retyped();
        Beats beats = episode.analysis().beats();
        // The analysis already shows each type that was given earlier, on the beat where it now lies.
        Beats all = beats.keeping(i -> chosen.nearest(beats.seconds()[i], SAME_BEAT_SECONDS) >= 0
                || earlier.nearest(beats.seconds()[i], SAME_BEAT_SECONDS) >= 0);
        return new Corrections(
                old.beats(),
                old.noise(),
                all.withTypes(i -> chosen.nearest(all.seconds()[i], SAME_BEAT_SECONDS) >= 0 ? type : all.types()[i]));
    }

    /** Moves a beat to exactly this time. */
    public static Corrections move(Episode episode, int beat, double seconds) {
        Beats beats = episode.analysis().beats();
        double to = Math.max(0, Math.min(episode.recording().lead().durationSeconds(), seconds));
        Corrections moved = with(episode, beats.keeping(index -> index != beat), to);
        Beats retyped = moved.retyped();
        if (retyped.nearest(beats.seconds()[beat], SAME_BEAT_SECONDS) < 0) {
            return moved;
        }
        Beats others = retyped.keeping(
                index -> Math.abs(retyped.seconds()[index] - beats.seconds()[beat]) > SAME_BEAT_SECONDS);
        return new Corrections(moved.beats(), moved.noise(), inserted(others, to, beats.types()[beat]));
    }

    /** Marks a span as noise, or takes the marks off it if it has any. */
    public static Corrections toggleNoise(Episode episode, Span span) {
        List<Span> noise = new ArrayList<>(episode.corrections().noise());
        if (!noise.removeIf(marked -> marked.overlapSeconds(span) > 0)) {
            noise.add(span);
            noise.sort(Comparator.comparingDouble(Span::startSeconds));
        }
        return new Corrections(
                episode.corrections().beats(), noise, episode.corrections().retyped());
    }

    /** The index of the beat nearest to a time, if one is within reach. */
    public static OptionalInt nearest(Beats beats, double seconds, double reachSeconds) {
        int beat = beats.nearest(seconds, reachSeconds);
        return beat < 0 ? OptionalInt.empty() : OptionalInt.of(beat);
    }

    private static Corrections with(Episode episode, Beats beats, double seconds) {
        return new Corrections(
                inserted(beats, seconds, BeatType.UNKNOWN),
                episode.corrections().noise(),
                episode.corrections().retyped());
    }

    private static Beats inserted(Beats beats, double seconds, BeatType type) {
        Beats others = beats.keeping(index -> Math.abs(beats.seconds()[index] - seconds) >= REFRACTORY_SECONDS);
        int at = others.indexFrom(seconds);
        double[] times = Arrays.copyOf(others.seconds(), others.count() + 1);
        float[] confidence = Arrays.copyOf(others.confidence(), times.length);
        System.arraycopy(others.seconds(), at, times, at + 1, others.count() - at);
        System.arraycopy(others.confidence(), at, confidence, at + 1, others.count() - at);
        times[at] = seconds;
        confidence[at] = 1;
        return new Beats(times, confidence)
                .withTypes(index -> index == at ? type : others.types()[index < at ? index : index - 1]);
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
