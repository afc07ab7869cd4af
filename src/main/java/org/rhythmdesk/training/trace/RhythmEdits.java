package org.rhythmdesk.training.trace;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.rhythmdesk.detect.trace.TraceOutput;
import org.rhythmdesk.dsp.Sample;
import org.rhythmdesk.recording.BeatType;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.simulation.monitor.MeanBeat;

/**
 * Makes rare rhythms out of real sinus rhythm, by subtracting its mean waves. The baseline and the noise stay real, so
 * that a network cannot learn to expect these rhythms only in composed traces.
 */
record RhythmEdits(Random random, LabelledTrace trace) {
    /** A smaller P wave, in beat heights, is too faint for its absence to be a finding. */
    private static final double VISIBLE_P_WAVE = 0.035;

    /** Takes out some beats in a row, with their P waves as in a sinus arrest, or without as in a high-grade block. */
    void pause() {
        double[] at = trace.beatTimes().seconds();
        if (at.length < 3) {
            return;
        }
        int first = random.nextInt(at.length);
        int end = Math.min(at.length, first + random.nextInt(1, 16));
        boolean block = random.nextDouble() < 0.6;
        Span gap = new Span(
                first == 0 ? -0.2 : at[first - 1] + 0.1,
                end == at.length ? trace.whole().endSeconds() + 0.2 : at[end] - 0.1);
        boolean showsBlock = block && hasVisiblePWaves(gap);
        boolean ordinary = trace.beats.subList(first, end).stream().noneMatch(RhythmEdits::isEctopic);
        if (ordinary && (block || random.nextBoolean())) {
            subtract(at, IntStream.range(first, end).toArray(), !block);
        } else {
            showsBlock = false;
            cutOut(new Span(
                    first == 0 ? -0.2 : at[first - 1] + Math.min(0.48, at[first] - at[first - 1] - 0.16),
                    end == at.length ? gap.endSeconds() : at[end] - Math.min(0.28, 0.45 * (at[end] - at[end - 1]))));
        }
        ReferenceLabels.setReadable(trace, gap);
        trace.set(gap, LabelledTrace.NO, TraceOutput.QRS);
        Span around = new Span(gap.startSeconds() - 1, gap.endSeconds() + 1);
        trace.set(gap, LabelledTrace.UNKNOWN, ReferenceLabels.RHYTHMS);
        if (block) {
            trace.set(around, LabelledTrace.UNKNOWN, TraceOutput.SECOND_DEGREE_BLOCK, TraceOutput.COMPLETE_BLOCK);
        }
        if (showsBlock) {
            ReferenceLabels.setRhythm(
                    trace, new Span(gap.startSeconds() - 0.3, gap.endSeconds() + 0.3), TraceOutput.SECOND_DEGREE_BLOCK);
        }
        trace.beats.replaceAll(beat -> around.contains(beat.seconds()) && beat.type() == BeatType.SUPRAVENTRICULAR
                ? new LabelledTrace.Beat(beat.seconds(), BeatType.UNKNOWN)
                : beat);
    }

    /** Drops every second to seventh beat in a span. In half of the cases the PR interval grows before each drop. */
    void secondDegreeBlock() {
        Span span = anySpan();
        double[] at = trace.beatTimes().seconds();
        int first = trace.beatTimes().indexFrom(span.startSeconds());
        int end = trace.beatTimes().indexFrom(span.endSeconds());
        int period = random.nextDouble() < 0.3 ? 2 : random.nextInt(3, 8);
        if (end - first <= period || !hasVisiblePWaves(span)) {
            return;
        }
        boolean wenckebach = period > 2 && random.nextDouble() < 0.6;
        int[] dropped = IntStream.range(first, end - 1)
                .filter(i -> (i - first) % period == period - 1)
                .toArray();
        MeanBeat complex = meanComplex(at, false);
        subtract(at, dropped, false);
        int last = dropped[dropped.length - 1];
        double growth = Math.min(random.nextDouble(0.06, 0.22), 0.25 * (at[last] - at[first]) / (last - first));
        for (int i = first; wenckebach && i < last; i++) {
            int place = (i - first) % period;
            if (place > 0 && place < period - 1) {
                delay(complex, at[i], growth * (1 - Math.pow(0.55, place)) / (1 - Math.pow(0.55, period - 2)));
            }
        }
        Span blocked = new Span(at[wenckebach || period == 2 ? first : dropped[0] - 1] - 0.3, at[last + 1] + 0.3);
        ReferenceLabels.setRhythm(
                trace, blocked, wenckebach ? TraceOutput.WENCKEBACH : TraceOutput.SECOND_DEGREE_BLOCK);
    }

    /** Takes the P waves out of a span, or puts others in their place: a junctional or an ectopic atrial rhythm. */
    void otherPacemaker() {
        Span span = anySpan();
        Beats beats = trace.beatTimes().within(span);
        if (beats.count() < 4 || beats.count() > 1.6 * span.durationSeconds() || !hasVisiblePWaves(span)) {
            return;
        }
        Span changed = new Span(beats.seconds()[0] - 0.42, beats.seconds()[beats.count() - 1] + 0.3);
        MeanBeat pWave = meanPWave();
        Beats own = trace.pWaveTimes().within(changed);
        Arrays.stream(own.seconds()).forEach(seconds -> pWave.addTo(trace.signal, seconds, -1));
        trace.pWaves.removeIf(changed::contains);
        trace.set(changed, LabelledTrace.UNKNOWN, TraceOutput.INSIDE_P_WAVE);
        boolean junctional = random.nextBoolean();
        double gain = -random.nextDouble(0.5, 1.3);
        if (!junctional) {
            double nearer = random.nextDouble(0.035);
            for (double seconds : own.seconds()) {
                pWave.addTo(trace.signal, seconds + nearer, gain);
                trace.pWaves.add(seconds + nearer);
            }
        } else if (random.nextDouble() < 0.4) {
            double retrograde = random.nextDouble(-0.06, 0.16);
            Arrays.stream(beats.seconds()).forEach(seconds -> pWave.addTo(trace.signal, seconds + retrograde, gain));
            trace.set(changed, LabelledTrace.UNKNOWN, TraceOutput.P_WAVE);
        }
        ReferenceLabels.setRhythm(trace, changed, junctional ? TraceOutput.JUNCTIONAL : TraceOutput.ECTOPIC_ATRIAL);
    }

    private Span anySpan() {
        double seconds = trace.whole().endSeconds();
        double length = random.nextDouble(4, 1.2 * seconds + 4);
        double start = random.nextDouble(4 - length - 0.1, Math.max(0.1, seconds - 4));
        return new Span(Math.max(0, start), Math.min(seconds, start + length));
    }

    /** Whether a span holds only ordinary beats, nearly each with a known P wave that can be seen. */
    private boolean hasVisiblePWaves(Span span) {
        List<LabelledTrace.Beat> beats = trace.beats.stream()
                .filter(beat -> span.contains(beat.seconds()))
                .toList();
        return beats.stream()
                        .noneMatch(beat -> isEctopic(beat)
                                || Stream.of(ReferenceLabels.RHYTHMS)
                                        .anyMatch(rhythm -> trace.at(rhythm, beat.seconds()) == LabelledTrace.YES))
                && trace.pWaveTimes().within(span).count() >= Math.max(1, beats.size() - 1)
                && meanPWave().height() >= VISIBLE_P_WAVE;
    }

    private static boolean isEctopic(LabelledTrace.Beat beat) {
        return beat.type() != BeatType.NORMAL && beat.type() != BeatType.UNKNOWN;
    }

    private MeanBeat meanPWave() {
        return MeanBeat.of(trace.signal, trace.pWaveTimes().seconds(), 0.085, 0.075);
    }

    private MeanBeat meanComplex(double[] at, boolean withPWave) {
        double interval = Sample.of(1, at.length, i -> at[i] - at[i - 1]).median();
        double[] ordinary = trace.beats.stream()
                .filter(beat -> !isEctopic(beat))
                .mapToDouble(LabelledTrace.Beat::seconds)
                .toArray();
        double pLead = Math.min(0.3, 0.36 * interval);
        return MeanBeat.of(trace.signal, ordinary, withPWave ? pLead : 0.07, Math.min(0.65, interval - pLead));
    }

    private void subtract(double[] at, int[] beats, boolean withPWaves) {
        MeanBeat mean = meanComplex(at, withPWaves);
        // Some remainder is a hard case: blips in time with the rhythm that are no beats, since no two are alike.
        double leftShare = random.nextBoolean() ? 0 : random.nextDouble(0.1, 0.6);
        for (int beat : beats) {
            double seconds = at[beat];
            mean.remove(trace.signal, seconds, leftShare);
            trace.beats.removeIf(other -> other.seconds() == seconds);
            trace.set(new Span(seconds - 0.12, seconds + 0.15), LabelledTrace.NO, TraceOutput.INSIDE_QRS);
            if (withPWaves) {
                trace.clearWaves(new Span(seconds - 0.36, seconds + 0.1));
            }
        }
        trace.across = null;
    }

    private void delay(MeanBeat complex, double seconds, double by) {
        complex.remove(trace.signal, seconds, 0);
        complex.addTo(trace.signal, seconds + by, 1);
        trace.beats.replaceAll(
                beat -> beat.seconds() == seconds ? new LabelledTrace.Beat(seconds + by, beat.type()) : beat);
        trace.set(new Span(seconds - 0.1, seconds + by + 0.15), LabelledTrace.UNKNOWN, TraceOutput.INSIDE_QRS);
    }

    /** Replaces a span by the straight line between its ends, or by the baseline where an end lies outside. */
    private void cutOut(Span span) {
        trace.clearWaves(span);
        trace.across = null;
        float[] signal = trace.signal;
        int from = Math.max(0, LabelledTrace.index(span.startSeconds()));
        int to = Math.min(signal.length - 1, LabelledTrace.index(span.endSeconds()));
        if (from >= to) {
            return;
        }
        float first = from > 0 ? signal[from] : to < signal.length - 1 ? signal[to] : 0;
        float last = to < signal.length - 1 ? signal[to] : first;
        for (int i = from; i <= to; i++) {
            signal[i] = first + (last - first) * (i - from) / (to - from);
        }
    }
}
