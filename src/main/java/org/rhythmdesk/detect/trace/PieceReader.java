package org.rhythmdesk.detect.trace;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.rhythmdesk.dsp.MonitorBand;
import org.rhythmdesk.dsp.Range;
import org.rhythmdesk.neural.TrainedUNet;
import org.rhythmdesk.recording.BeatType;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.recording.Span;

/** Reads one piece of a lead with both networks. Time starts at zero in the piece. */
record PieceReader(TraceFrames frames, TrainedUNet beatNetwork, boolean calibrated) {
    /**
     * The probabilities from which the networks' readings count. They were picked on the held-out training patients.
     *
     * @param typed a less probable beat in noise has no type
     */
    private record Thresholds(
            double heartbeat, double ventricular, double supraventricular, double paced, double pWave, double typed) {}

    private static final Thresholds LEAST = new Thresholds(0.45, 0.45, 0.5, 0.5, 0.35, 0.6);
    private static final double REFRACTORY_SECONDS = 0.14;
    private static final int FEWEST_CERTAIN = 3;
    private static final double LEAST_DOUBTFUL_MILLIVOLTS = 0.1;

    /** A piece that is no taller than this holds only ripple, which is measured against a millivolt. */
    private static final double RIPPLE_MILLIVOLTS = 0.07;

    /** Finds the beats. Once doubtful candidates are dropped, the others are read again with their true neighbours. */
    List<ReadBeat> detect() {
        Beats candidates = frames.candidates();
        BeatSequence sequence = new BeatSequence(frames, candidates);
        float[][] outputs = BeatNetwork.read(beatNetwork, sequence.features());
        float[] heartbeat = outputs[BeatOutput.HEARTBEAT.ordinal()];
        int[] kept = IntStream.range(0, candidates.count())
                .filter(i -> heartbeat[i] >= LEAST.heartbeat)
                .toArray();
        if (kept.length < candidates.count()) {
            sequence = new BeatSequence(
                    frames,
                    Beats.of(Arrays.stream(kept)
                            .mapToDouble(i -> candidates.seconds()[i])
                            .toArray()));
            outputs = BeatNetwork.read(beatNetwork, sequence.features());
        }
        List<ReadBeat> beats = new ArrayList<>();
        for (int i = 0; i < kept.length; i++) {
            ReadBeat beat = describe(sequence, outputs, i, candidates.seconds()[kept[i]], heartbeat[kept[i]]);
            int last = beats.size() - 1;
            if (last < 0 || beat.seconds() - beats.get(last).seconds() >= REFRACTORY_SECONDS) {
                beats.add(beat);
            } else if (beat.confidence() > beats.get(last).confidence()
                    && beat.seconds() > beats.get(last).seconds()) {
                beats.set(last, beat);
            }
        }
        // The networks read in heights of the usual beat, so in a piece without one they magnify the ripple of
        // asystole.
        if (calibrated && beats.stream().filter(ReadBeat::isCertain).count() < FEWEST_CERTAIN) {
            beats.removeIf(beat -> beat.height() < LEAST_DOUBTFUL_MILLIVOLTS);
        }
        return Conduction.applied(beats);
    }

    /** Reads beats that a reviewer or another detector found. Their times and confidence stay as they are. */
    List<ReadBeat> describe(Beats given) {
        Beats candidates = frames.candidates();
        double[] seen = Arrays.stream(given.seconds())
                .map(seconds -> {
                    int near = candidates.nearest(seconds, REFRACTORY_SECONDS / 2);
                    return near < 0 ? seconds : candidates.seconds()[near];
                })
                .sorted()
                .toArray();
        BeatSequence sequence = new BeatSequence(frames, Beats.of(seen));
        float[][] outputs = BeatNetwork.read(beatNetwork, sequence.features());
        return IntStream.range(0, seen.length)
                .mapToObj(i -> describe(sequence, outputs, i, seen[i], given.confidence()[i])
                        .at(given.seconds()[i]))
                .toList();
    }

    Beats pWaves() {
        return frames.peaks(TraceOutput.P_WAVE, LEAST.pWave);
    }

    /** Returns an output's probability in one step of a {@link Track}. */
    float step(TraceOutput output, double startSeconds) {
        Span span = new Span(startSeconds, startSeconds + Track.STEP_SECONDS);
        if (output == TraceOutput.QRS) {
            return TraceFrames.probability(frames.highestLogit(output, span));
        }
        float[] logits = frames.logits(output);
        int first = frames.frameAt(span.startSeconds());
        int last = frames.frameAt(span.endSeconds());
        double sum = 0;
        for (int frame = first; frame <= last; frame++) {
            sum += logits[frame];
        }
        return TraceFrames.probability(sum / (last - first + 1));
    }

    /** Returns how far the signal swings in one step of a {@link Track}, in heights of the usual beat. */
    double swing(double startSeconds) {
        int from = (int) Math.max(0, Math.min(frames.band().length - 1, startSeconds * MonitorBand.RATE_HZ));
        int to = (int) Math.min(frames.band().length, from + Track.STEP_SECONDS * MonitorBand.RATE_HZ);
        return Range.of(Arrays.copyOfRange(frames.band(), from, to)).width()
                / (calibrated && frames.height() < RIPPLE_MILLIVOLTS ? 1 : frames.height());
    }

    private ReadBeat describe(
            BeatSequence sequence, float[][] outputs, int beat, double seenSeconds, float confidence) {
        // The network's output is for a heartbeat that is ventricular, and this candidate is now taken for a heartbeat.
        float ventricular = Math.min(1, outputs[BeatOutput.VENTRICULAR.ordinal()][beat] / Math.max(0.5f, confidence));
        float supraventricular = outputs[BeatOutput.SUPRAVENTRICULAR.ordinal()][beat];
        float paced = outputs[BeatOutput.PACED.ordinal()][beat];
        float fibrillation = outputs[BeatOutput.ATRIAL_FIBRILLATION.ordinal()][beat];
        BeatType type = BeatType.NORMAL;
        if (paced >= LEAST.paced && paced > ventricular) {
            type = BeatType.PACED;
        } else if (ventricular >= LEAST.ventricular) {
            type = BeatType.VENTRICULAR;
        } else if (supraventricular >= LEAST.supraventricular && fibrillation < 0.5) {
            type = BeatType.SUPRAVENTRICULAR;
        }
        if (confidence < LEAST.typed && frames.logitAt(TraceOutput.UNREADABLE, seenSeconds) > 0) {
            type = BeatType.UNKNOWN;
        }
        double mark = sequence.markSeconds(beat);
        Span complex = frames.extent(TraceOutput.INSIDE_QRS, seenSeconds);
        Span before = new Span(mark - 0.42, mark - 0.07);
        double pPeak = frames.highestAt(TraceOutput.P_WAVE, before);
        float pWave = TraceFrames.probability(frames.logitAt(TraceOutput.P_WAVE, pPeak));
        Span atria = frames.extent(TraceOutput.INSIDE_P_WAVE, pPeak);
        boolean measured = complex.durationSeconds() > 0;
        float[] probabilities = new float[outputs.length];
        for (int output = 0; output < outputs.length; output++) {
            probabilities[output] = outputs[output][beat];
        }
        probabilities[BeatOutput.HEARTBEAT.ordinal()] = confidence;
        probabilities[BeatOutput.VENTRICULAR.ordinal()] = ventricular;
        // The two networks learned these from constructed examples, and err differently on real ones.
        for (BeatOutput rhythm : BeatOutput.RARE_RHYTHMS) {
            probabilities[rhythm.ordinal()] = (probabilities[rhythm.ordinal()]
                            + TraceFrames.probability(frames.logitAt(rhythm.inTrace(), seenSeconds)))
                    / 2;
        }
        return new ReadBeat(
                mark,
                type,
                probabilities,
                pWave,
                (float) sequence.likeness(beat),
                (float) Range.of(ShapeGroups.wave(frames.band(), mark, 10, 21)).width(),
                measured ? (float) complex.durationSeconds() : Float.NaN,
                measured && pWave >= LEAST.pWave && atria.durationSeconds() > 0
                        ? (float) (complex.startSeconds() - atria.startSeconds())
                        : Float.NaN);
    }
}
