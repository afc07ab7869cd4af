package org.rhythmdesk.detect.trace;

import java.util.Arrays;
import org.rhythmdesk.dsp.Peaks;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.recording.Span;

/**
 * The trace network's outputs for one piece of a lead.
 *
 * @param band the piece in the monitor's band
 * @param height the height of a usual beat in that band
 * @param logits the log-odds of each {@link TraceOutput} in each frame
 */
public record TraceFrames(float[] band, double height, float[][] logits) {
    private static final double RATE_HZ = TraceNetwork.FRAME_RATE_HZ;
    private static final int REFRACTORY_FRAMES = 11;
    private static final int CENTRE_REACH_FRAMES = 5;

    public static float probability(double logit) {
        return (float) (1 / (1 + Math.exp(-logit)));
    }

    public float[] logits(TraceOutput output) {
        return logits[output.ordinal()];
    }

    /** Returns the index of the frame nearest to a time, which may lie outside the piece. */
    public int frameAt(double seconds) {
        return (int) Math.max(0, Math.min(logits[0].length - 1, Math.round(seconds * RATE_HZ)));
    }

    public float logitAt(TraceOutput output, double seconds) {
        return logits(output)[frameAt(seconds)];
    }

    /** Returns the time in a span at which an output is highest. */
    double highestAt(TraceOutput output, Span span) {
        float[] row = logits(output);
        int best = frameAt(span.startSeconds());
        for (int frame = best, last = frameAt(span.endSeconds()); frame <= last; frame++) {
            best = row[frame] > row[best] ? frame : best;
        }
        return best / RATE_HZ;
    }

    float highestLogit(TraceOutput output, Span span) {
        return logitAt(output, highestAt(output, span));
    }

    /** Returns the peaks of an output that pass a probability, each at its centre of mass and with its probability. */
    public Beats peaks(TraceOutput output, double leastProbability) {
        float[] row = logits(output);
        return centred(
                row, Peaks.dominant(row, REFRACTORY_FRAMES, Math.log(leastProbability / (1 - leastProbability))));
    }

    /**
     * Returns the candidate beats. Only a higher peak suppresses one, and not that peak's flank, which near 300 bpm
     * reaches into the refractory time of the next beat.
     */
    public Beats candidates() {
        float[] row = logits(TraceOutput.QRS);
        double least = Math.log(BeatNetwork.LEAST_CANDIDATE / (1 - BeatNetwork.LEAST_CANDIDATE));
        float[] tops = new float[row.length];
        Arrays.fill(tops, Float.NEGATIVE_INFINITY);
        Arrays.stream(Peaks.dominant(row, CENTRE_REACH_FRAMES, least)).forEach(frame -> tops[frame] = row[frame]);
        return centred(row, Peaks.dominant(tops, REFRACTORY_FRAMES - 1, least));
    }

    private static Beats centred(float[] row, int[] peaks) {
        double[] seconds = new double[peaks.length];
        float[] confidence = new float[peaks.length];
        for (int i = 0; i < peaks.length; i++) {
            double mass = 0;
            double moment = 0;
            int last = Math.min(row.length - 1, peaks[i] + CENTRE_REACH_FRAMES);
            for (int frame = Math.max(0, peaks[i] - CENTRE_REACH_FRAMES); frame <= last; frame++) {
                double weight = probability(row[frame]);
                mass += weight;
                moment += weight * frame;
            }
            seconds[i] = moment / mass / RATE_HZ;
            confidence[i] = probability(row[peaks[i]]);
        }
        return new Beats(seconds, confidence);
    }

    /** Returns the stretch around a time in which an output stays above even odds, or an empty one if it is below. */
    public Span extent(TraceOutput output, double seconds) {
        int frame = frameAt(seconds);
        float[] row = logits(output);
        return row[frame] <= 0
                ? new Span(seconds, seconds)
                : new Span(crossing(row, frame, -1) / RATE_HZ, crossing(row, frame, 1) / RATE_HZ);
    }

    private static double crossing(float[] row, int from, int step) {
        int frame = from;
        while (frame + step >= 0 && frame + step < row.length) {
            if (row[frame + step] <= 0) {
                return frame + step * row[frame] / (row[frame] - row[frame + step]);
            }
            frame += step;
        }
        return frame;
    }
}
