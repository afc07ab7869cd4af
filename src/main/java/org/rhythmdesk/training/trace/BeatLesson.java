package org.rhythmdesk.training.trace;

import java.util.Arrays;
import java.util.Random;
import org.rhythmdesk.detect.trace.BeatOutput;
import org.rhythmdesk.detect.trace.BeatSequence;
import org.rhythmdesk.detect.trace.TraceFrames;
import org.rhythmdesk.detect.trace.TraceNetwork;
import org.rhythmdesk.detect.trace.TraceOutput;
import org.rhythmdesk.neural.TrainedUNet;
import org.rhythmdesk.recording.BeatType;
import org.rhythmdesk.recording.Beats;

/**
 * One sequence of beats for the beat network to learn from.
 *
 * @param features as {@code [feature][beat]}
 * @param answers as {@code [output][beat]}, each yes, no or unknown
 */
record BeatLesson(float[][] features, byte[][] answers) {
    private static final double SAME_BEAT_SECONDS = 0.13;

    /** The trace network knows the rare rhythms only from constructed examples, so this share of the lessons hides what it reads of them. */
    private static final double BY_TIMING_ALONE = 0.3;

    /**
     * Reads an example with the trace network. The lesson holds either all candidates, or the likely ones alone as the
     * detector's second pass does.
     */
    static BeatLesson of(LabelledTrace trace, TrainedUNet traceNetwork, Random random) {
        TraceFrames frames = TraceNetwork.read(traceNetwork, trace.lead());
        // The trace network has seen these patients, and will be less sure of others.
        boolean byTimingAlone = random.nextDouble() < BY_TIMING_ALONE;
        for (BeatOutput output : BeatOutput.values()) {
            float bias = (float) random.nextGaussian() * (output == BeatOutput.HEARTBEAT ? 0.5f : 1);
            float[] logits = frames.logits(output.inTrace());
            for (int i = 0; i < logits.length; i++) {
                logits[i] += bias;
            }
            if (byTimingAlone && BeatOutput.RARE_RHYTHMS.contains(output)) {
                Arrays.fill(logits, bias - 4);
            }
        }
        Beats reference = trace.beatTimes();
        Beats candidates = frames.candidates();
        boolean secondPass = random.nextDouble() < 0.35;
        Beats beats = secondPass
                ? Beats.of(candidates
                        .keeping(i -> candidates.confidence()[i]
                                > (reference.nearest(candidates.seconds()[i], SAME_BEAT_SECONDS) < 0 ? 0.5 : 0.2))
                        .seconds())
                : candidates;
        byte[][] answers = new byte[BeatOutput.values().length][beats.count()];
        for (int i = 0; i < beats.count(); i++) {
            double seconds = beats.seconds()[i];
            int match = reference.nearest(seconds, SAME_BEAT_SECONDS);
            boolean real = match >= 0 && beats.nearest(reference.seconds()[match], SAME_BEAT_SECONDS) == i;
            boolean known = trace.at(TraceOutput.QRS, seconds) != LabelledTrace.UNKNOWN;
            BeatType type = real ? trace.beats.get(match).type() : known ? BeatType.NORMAL : BeatType.UNKNOWN;
            for (BeatOutput output : BeatOutput.values()) {
                answers[output.ordinal()][i] = switch (output) {
                    case HEARTBEAT -> answer(known && !secondPass, real);
                    case VENTRICULAR -> answer(type != BeatType.UNKNOWN, type == BeatType.VENTRICULAR);
                    case SUPRAVENTRICULAR -> answer(type != BeatType.UNKNOWN, type == BeatType.SUPRAVENTRICULAR);
                    case PACED -> answer(type != BeatType.UNKNOWN, type == BeatType.PACED);
                    default -> trace.at(output.inTrace(), seconds);
                };
            }
        }
        return new BeatLesson(new BeatSequence(frames, beats).features(), answers);
    }

    int count() {
        return answers[0].length;
    }

    private static byte answer(boolean known, boolean yes) {
        return !known ? LabelledTrace.UNKNOWN : yes ? LabelledTrace.YES : LabelledTrace.NO;
    }
}
