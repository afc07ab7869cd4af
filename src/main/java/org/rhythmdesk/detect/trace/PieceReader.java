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
    /** The thresholds were picked on the validation patients. */
    private static final double LEAST_HEARTBEAT = 0.45;

    private static final double LEAST_VENTRICULAR = 0.5;
    private static final double LEAST_SUPRAVENTRICULAR = 0.45;
    private static final double LEAST_P_WAVE = 0.35;
    private static final double LEAST_TYPED = 0.6;
    private static final double REFRACTORY_SECONDS = 0.14;

    private static final double CERTAIN = 0.9;
    private static final double ALIKE = 0.85;
    private static final int FEWEST_CERTAIN = 3;
    /** P waves and the ripple of a still baseline stay below this. */
    private static final double LEAST_QRS_MILLIVOLTS = 0.25;

    /** A piece that is no taller than this holds only ripple, which is measured against a millivolt. */
    private static final double RIPPLE_MILLIVOLTS = 0.07;

    /**
     * Finds the beats. The networks read in heights of the usual beat, so in a piece without one they magnify P waves
     * and ripple. There a beat must also be as tall as a QRS complex.
     */
    List<ReadBeat> detect() {
        List<ReadBeat> beats = accepted();
        long certain = beats.stream()
                .filter(beat -> beat.confidence() >= CERTAIN && beat.likeness() >= ALIKE)
                .count();
        boolean hasUsualBeat = certain >= FEWEST_CERTAIN;
        return hasUsualBeat || !calibrated
                ? beats
                : beats.stream()
                        .filter(beat -> beat.height() >= LEAST_QRS_MILLIVOLTS)
                        .toList();
    }

    /** Once doubtful candidates are dropped, the others are read again with their true neighbours. */
    private List<ReadBeat> accepted() {
        Beats candidates = frames.candidates();
        BeatSequence sequence = new BeatSequence(frames, candidates);
        float[][] outputs = BeatNetwork.read(beatNetwork, sequence.features());
        float[] heartbeat = outputs[BeatOutput.HEARTBEAT.ordinal()];
        int[] kept = IntStream.range(0, candidates.count())
                .filter(i -> heartbeat[i] >= LEAST_HEARTBEAT)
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
        return beats;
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
        return frames.peaks(TraceOutput.P_WAVE, LEAST_P_WAVE);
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
        float ventricular = outputs[BeatOutput.VENTRICULAR.ordinal()][beat];
        float supraventricular = outputs[BeatOutput.SUPRAVENTRICULAR.ordinal()][beat];
        float paced = outputs[BeatOutput.PACED.ordinal()][beat];
        float fibrillation = outputs[BeatOutput.ATRIAL_FIBRILLATION.ordinal()][beat];
        BeatType type = BeatType.NORMAL;
        if (paced >= 0.5 && paced > ventricular) {
            type = BeatType.PACED;
        } else if (ventricular >= LEAST_VENTRICULAR) {
            type = BeatType.VENTRICULAR;
        } else if (supraventricular >= LEAST_SUPRAVENTRICULAR && fibrillation < 0.5) {
            type = BeatType.SUPRAVENTRICULAR;
        }
        if (confidence < LEAST_TYPED && frames.logitAt(TraceOutput.UNREADABLE, seenSeconds) > 0) {
            type = BeatType.UNKNOWN;
        }
        double mark = sequence.markSeconds(beat);
        Span complex = frames.extent(TraceOutput.INSIDE_QRS, seenSeconds);
        Span before = new Span(mark - 0.42, mark - 0.07);
        double pPeak = frames.highestAt(TraceOutput.P_WAVE, before);
        float pWave = TraceFrames.probability(frames.logitAt(TraceOutput.P_WAVE, pPeak));
        Span atria = frames.extent(TraceOutput.INSIDE_P_WAVE, pPeak);
        boolean measured = complex.durationSeconds() > 0;
        return new ReadBeat(
                mark,
                type,
                confidence,
                ventricular,
                supraventricular,
                fibrillation,
                outputs[BeatOutput.ATRIAL_FLUTTER.ordinal()][beat],
                pWave,
                (float) sequence.likeness(beat),
                (float) Range.of(ShapeGroups.wave(frames.band(), mark, 10, 21)).width(),
                measured ? (float) complex.durationSeconds() : Float.NaN,
                measured && pWave >= LEAST_P_WAVE && atria.durationSeconds() > 0
                        ? (float) (complex.startSeconds() - atria.startSeconds())
                        : Float.NaN);
    }
}
