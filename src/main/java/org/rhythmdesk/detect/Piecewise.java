package org.rhythmdesk.detect;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.recording.Lead;
import org.rhythmdesk.recording.Span;

/** Runs a detector on overlapping pieces of a long lead, in parallel, so that time is linear and memory level. */
public record Piecewise(BeatDetector detector, double pieceSeconds, double marginSeconds) implements BeatDetector {
    private static final double SAME_BEAT_SECONDS = 0.1;

    @Override
    public Beats detect(Lead lead) {
        int pieces = (int) Math.round(lead.durationSeconds() / pieceSeconds);
        if (pieces <= 1) {
            return detector.detect(lead);
        }
        return joined(IntStream.range(0, pieces)
                .parallel()
                .mapToObj(piece -> inPiece(lead, piece, pieces))
                .toList());
    }

    /** Joins the marks of consecutive pieces, leaving out those that two neighbours both report. */
    public static Beats joined(List<Beats> parts) {
        double[] seconds = new double[parts.stream().mapToInt(Beats::count).sum()];
        float[] confidence = new float[seconds.length];
        int count = 0;
        for (Beats part : parts) {
            for (int i = count == 0 ? 0 : part.indexFrom(seconds[count - 1] + SAME_BEAT_SECONDS);
                    i < part.count();
                    i++) {
                seconds[count] = part.seconds()[i];
                confidence[count++] = part.confidence()[i];
            }
        }
        return new Beats(Arrays.copyOf(seconds, count), Arrays.copyOf(confidence, count));
    }

    /** Neighbours both report a beat on their border, since each may place it on the other's side. */
    private Beats inPiece(Lead lead, int piece, int pieces) {
        double start = piece * pieceSeconds;
        double end = piece == pieces - 1 ? lead.durationSeconds() : start + pieceSeconds;
        Span read = new Span(start - marginSeconds, end + marginSeconds);
        return detector.detect(lead.slice(read))
                .shifted(lead.indexAt(read.startSeconds()) / lead.rateHz())
                .within(new Span(start - SAME_BEAT_SECONDS / 2, end + SAME_BEAT_SECONDS / 2));
    }
}
