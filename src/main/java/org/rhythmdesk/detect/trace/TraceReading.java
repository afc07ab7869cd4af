package org.rhythmdesk.detect.trace;

import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.rhythmdesk.recording.BeatType;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.recording.Span;

/** Everything that the default detector reads in a lead. */
public final class TraceReading {
    /** The outputs that are kept as {@link Track tracks}. */
    static final List<TraceOutput> TRACKED = List.of(
            TraceOutput.QRS,
            TraceOutput.VENTRICULAR_FIBRILLATION,
            TraceOutput.ATRIAL_FIBRILLATION,
            TraceOutput.ATRIAL_FLUTTER,
            TraceOutput.UNREADABLE,
            TraceOutput.LOST);

    private final List<ReadBeat> details;
    private final Beats beats;
    private final Beats pWaves;
    private final Map<TraceOutput, Track> tracks;
    private final Track swing;

    /** An output that is missing from the tracks has a probability of zero throughout. */
    public TraceReading(List<ReadBeat> details, Beats pWaves, Map<TraceOutput, Track> tracks, Track swing) {
        this.swing = swing;
        this.details = List.copyOf(details);
        this.pWaves = pWaves;
        this.tracks = Map.copyOf(tracks);
        float[] confidence = new float[details.size()];
        IntStream.range(0, confidence.length)
                .forEach(i -> confidence[i] = this.details.get(i).confidence());
        beats = new Beats(
                details.stream().mapToDouble(ReadBeat::seconds).toArray(),
                confidence,
                details.stream().map(ReadBeat::type).toArray(BeatType[]::new));
    }

    /** Makes a reading that holds nothing but the times of beats, for a lead whose waves the networks cannot read. */
    public static TraceReading ofTimesAlone(Beats beats) {

        return new TraceReading(
                IntStream.range(0, beats.count())
                        .mapToObj(i -> ReadBeat.ofTimeAlone(beats.seconds()[i], beats.confidence()[i]))
                        .toList(),
                Beats.NONE,
                Map.of(),
                new Track(new float[1]));
    }

    /** Returns false if only the times of beats are known. */
    public boolean hasWaves() {
        return !tracks.isEmpty();
    }

    /** Returns the beats with their types. */
    public Beats beats() {
        return beats;
    }

    /** Returns what was read of each of the {@link #beats}, in the same order. */
    public List<ReadBeat> details() {
        return details;
    }

    public List<ReadBeat> details(Span span) {
        int from = beats.indexFrom(span.startSeconds());
        return details.subList(from, Math.max(from, beats.indexFrom(span.endSeconds())));
    }

    /** Returns the peaks of the P waves, conducted or not, each with its probability. */
    public Beats pWaves() {
        return pWaves;
    }

    /** Returns an output over time: its mean in each step, or for {@link TraceOutput#QRS} its highest value. */
    public Track track(TraceOutput output) {
        return tracks.getOrDefault(output, new Track(new float[1]));
    }

    /** Returns how far the signal swings in each step, in heights of the usual beat. */
    public Track swing() {
        return swing;
    }

    /** Returns the part of the reading in a span, with times that start at zero there. */
    public TraceReading slice(Span span) {
        Map<TraceOutput, Track> parts = new EnumMap<>(TraceOutput.class);
        tracks.forEach((output, track) -> parts.put(output, track.slice(span)));
        return new TraceReading(
                details(span).stream()
                        .map(beat -> beat.at(beat.seconds() - span.startSeconds()))
                        .toList(),
                pWaves.within(span).shifted(-span.startSeconds()),
                parts,
                swing.slice(span));
    }

    /** Returns the same reading with other beats. */
    public TraceReading with(List<ReadBeat> otherDetails) {
        return new TraceReading(otherDetails, pWaves, tracks, swing);
    }
}
