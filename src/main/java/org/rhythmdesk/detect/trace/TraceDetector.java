package org.rhythmdesk.detect.trace;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.detect.BeatDetector;
import org.rhythmdesk.detect.Piecewise;
import org.rhythmdesk.neural.Weights;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.recording.Lead;
import org.rhythmdesk.recording.Span;

/**
 * The default detector. Its {@link TraceNetwork} reads waves, rhythm and quality from the signal. Its {@link
 * BeatNetwork} then compares each candidate beat with the patient's usual one, to accept it and give it a type. A long
 * lead is read two minutes at a time, on all cores.
 */
public final class TraceDetector implements BeatDetector {

    private static final double PIECE_SECONDS = 120;
    private static final double MARGIN_SECONDS = 4;
    private static final double SAME_WAVE_SECONDS = 0.1;

    private final TraceModel model;

    private record Piece(List<ReadBeat> beats, Beats pWaves) {}

    public TraceDetector(Weights weights) {
        model = TraceModel.of(weights);
    }

    public TraceModel model() {
        return model;
    }

    @Override
    public Beats detect(Lead lead) {
        return read(lead, null).beats();
    }

    /**
     * Reads a lead.
     *
     * @param given the beats that a reviewer or another detector found, or null to find them
     */
    public TraceReading read(Lead lead, @Nullable Beats given) {
        if (lead.length() < 2) {
            return TraceReading.ofTimesAlone(Beats.NONE);
        }
        Map<TraceOutput, Track> tracks = new EnumMap<>(TraceOutput.class);
        int steps = (int) Math.ceil(lead.durationSeconds() / Track.STEP_SECONDS);
        TraceReading.TRACKED.forEach(output -> tracks.put(output, new Track(new float[steps])));
        Track swing = new Track(new float[steps]);
        int count = (int) Math.max(1, Math.round(lead.durationSeconds() / PIECE_SECONDS));
        List<Piece> pieces = IntStream.range(0, count)
                .parallel()
                .mapToObj(i ->
                        new Span(i * PIECE_SECONDS, i == count - 1 ? lead.durationSeconds() : (i + 1) * PIECE_SECONDS))
                .map(own -> readPiece(lead, own, given, tracks, swing))
                .toList();
        List<ReadBeat> beats = new ArrayList<>();
        for (Piece piece : pieces) {
            double from = beats.isEmpty() || given != null
                    ? -1
                    : beats.get(beats.size() - 1).seconds() + SAME_WAVE_SECONDS;
            piece.beats.stream().filter(beat -> beat.seconds() >= from).forEach(beats::add);
        }
        return new TraceReading(
                beats, Piecewise.joined(pieces.stream().map(Piece::pWaves).toList()), tracks, swing);
    }

    /** Reads a span with some signal on each side of it, and fills in its part of the tracks. */
    private Piece readPiece(Lead lead, Span own, @Nullable Beats given, Map<TraceOutput, Track> tracks, Track swing) {
        Span read = new Span(own.startSeconds() - MARGIN_SECONDS, own.endSeconds() + MARGIN_SECONDS);
        double origin = lead.indexAt(read.startSeconds()) / lead.rateHz();
        PieceReader reader = new PieceReader(
                TraceNetwork.read(model.traceNetwork(), lead.slice(read)), model.beatNetwork(), lead.calibrated());
        tracks.forEach((output, track) -> track.fill(own, seconds -> reader.step(output, seconds - origin)));
        swing.fill(own, seconds -> reader.swing(seconds - origin));
        // Neighbours both report a wave on their border, since each may place it on the other's side.
        Span reported = new Span(own.startSeconds() - SAME_WAVE_SECONDS / 2, own.endSeconds() + SAME_WAVE_SECONDS / 2);
        Beats pWaves = reader.pWaves().shifted(origin).within(reported);
        if (given == null) {
            double last = (lead.length() - 1) / lead.rateHz();
            return new Piece(
                    reader.detect().stream()
                            .map(beat -> beat.at(Math.max(0, Math.min(last, beat.seconds() + origin))))
                            .filter(beat -> reported.contains(beat.seconds()))
                            .toList(),
                    pWaves);
        }
        Beats near = given.within(read);
        List<ReadBeat> described = reader.describe(near.shifted(-origin));
        return new Piece(
                IntStream.range(0, near.count())
                        .filter(i -> own.contains(near.seconds()[i]))
                        .mapToObj(i -> described.get(i).at(near.seconds()[i]))
                        .toList(),
                pWaves);
    }
}
