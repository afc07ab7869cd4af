package org.rhythmdesk.training.trace;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.detect.trace.TraceNetwork;
import org.rhythmdesk.detect.trace.TraceOutput;
import org.rhythmdesk.dsp.MonitorBand;
import org.rhythmdesk.dsp.Resampling;
import org.rhythmdesk.dsp.Windows;
import org.rhythmdesk.quality.SpanSet;
import org.rhythmdesk.recording.BeatType;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.recording.Lead;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.simulation.Noises;

/**
 * A lead at 128 Hz, scaled to a beat height of one, with whatever is known about it. Most sources label only some
 * things in some places, so each output is yes, no or unknown in each frame. It is changed in place while a training
 * example is made.
 */
final class LabelledTrace {
    static final byte NO = 0;
    static final byte YES = 1;
    static final byte UNKNOWN = -1;
    static final double RATE_HZ = MonitorBand.RATE_HZ;
    private static final double FRAME_RATE_HZ = TraceNetwork.FRAME_RATE_HZ;

    /** A beat, of a type that may be unknown. */
    record Beat(double seconds, BeatType type) {}

    final float[] signal;
    /** The height of a usual beat, or NaN if the lead is uncalibrated. */
    double heightMillivolts;
    /** The beats in order of time. They are all there are wherever the QRS output is {@link #NO}. */
    final List<Beat> beats = new ArrayList<>();
    /** The peaks of P waves. They are all there are wherever the P-wave output is {@link #NO}. */
    final List<Double> pWaves = new ArrayList<>();
    /** Another lead of the same recording, or null. */
    @Nullable
    LabelledTrace otherLead;

    /** The type that all its beats have according to its record's tags, which is mostly unknown. */
    BeatType typeOfAllBeats = BeatType.UNKNOWN;

    /** The sub-episodes that are labelled as ventricular tachycardia, or null. */
    @Nullable
    SpanSet tachycardia;

    /** A span in which experts found five fast ventricular beats in a row, or null. */
    @Nullable
    Span holdsOneRun;

    /** Whether experts found no ventricular run in it, though a monitor did. */
    boolean holdsNoRun;

    /** In an example, the same stretch in another direction, toward which the lead can turn; or null. */
    float @Nullable [] across;

    /** Whether it is an example that has had its share of mishaps already. */
    boolean finished;

    private final byte[][] frames;

    /** Makes a trace about which nothing is known yet. */
    LabelledTrace(float[] signal, double heightMillivolts) {
        this.signal = signal;
        this.heightMillivolts = heightMillivolts;
        frames = new byte[TraceOutput.values().length][(signal.length + 1) / 2];
        for (byte[] row : frames) {
            Arrays.fill(row, UNKNOWN);
        }
    }

    static LabelledTrace of(Lead lead) {
        float[] signal = TraceNetwork.unfiltered(lead);
        float height = (float) MonitorBand.typicalHeight(MonitorBand.filtered(signal), lead.calibrated());
        for (int i = 0; i < signal.length; i++) {
            signal[i] /= height;
        }
        return new LabelledTrace(signal, lead.calibrated() ? height : Double.NaN);
    }

    static int index(double seconds) {
        return (int) Math.round(seconds * RATE_HZ);
    }

    Span whole() {
        return new Span(0, signal.length / RATE_HZ);
    }

    /** Returns the signal as the detector would be given it. */
    Lead lead() {
        boolean calibrated = !Double.isNaN(heightMillivolts);
        float[] samples = new float[signal.length];
        Noises.mix(samples, 0, signal, calibrated ? heightMillivolts : 1, 1);
        return new Lead("ECG", RATE_HZ, samples, calibrated);
    }

    Beats pWaveTimes() {
        return Beats.of(pWaves.stream().mapToDouble(at -> at).sorted().toArray());
    }

    Beats beatTimes() {
        return Beats.of(beats.stream().mapToDouble(Beat::seconds).toArray());
    }

    /** Whether one of the five beats around a time is ectopic. */
    boolean hasEctopyNear(double seconds) {
        int next = firstBeatFrom(seconds);
        return beats.subList(Math.max(0, next - 2), Math.min(beats.size(), next + 3)).stream()
                .anyMatch(beat -> beat.type() == BeatType.VENTRICULAR || beat.type() == BeatType.SUPRAVENTRICULAR);
    }

    private int firstBeatFrom(double seconds) {
        int found = Collections.binarySearch(
                beats, new Beat(seconds, BeatType.UNKNOWN), Comparator.comparingDouble(Beat::seconds));
        return found < 0 ? -found - 1 : found;
    }

    /** Resamples to a length. Within a quarter of the old one, cubic interpolation is good enough, and much faster. */
    private static float[] stretched(float[] piece, int length) {
        double step = (double) piece.length / length;
        if (step > 1.25) {
            return Arrays.copyOf(Resampling.resample(piece, piece.length, length), length);
        }
        float[] out = new float[length];
        for (int i = 0; i < length; i++) {
            out[i] = (float) valueAt(piece, Math.min(i * step, piece.length - 1.001));
        }
        return out;
    }

    /** Returns the value between two samples by Catmull-Rom interpolation, which keeps a narrow complex sharp. */
    static double valueAt(float[] samples, double at) {
        int whole = (int) at;
        double t = at - whole;
        double before = samples[Math.max(0, whole - 1)];
        double from = samples[whole];
        double to = samples[whole + 1];
        double after = samples[Math.min(samples.length - 1, whole + 2)];
        double cubic = 3 * (from - to) + after - before;
        return from + 0.5 * t * (to - before + t * (2 * before - 5 * from + 4 * to - after + t * cubic));
    }

    byte[] frames(TraceOutput output) {
        return frames[output.ordinal()];
    }

    byte at(TraceOutput output, double seconds) {
        int frame = (int) Math.round(seconds * FRAME_RATE_HZ);
        return frame < 0 || frame >= frames[0].length ? UNKNOWN : frames(output)[frame];
    }

    /** Sets some outputs over a span, which may reach beyond the trace. */
    void set(Span span, byte value, TraceOutput... outputs) {
        int from = (int) Math.max(0, Math.ceil(span.startSeconds() * FRAME_RATE_HZ));
        int to = (int) Math.min(frames[0].length, Math.ceil(span.endSeconds() * FRAME_RATE_HZ));
        for (int i = 0; from < to && i < outputs.length; i++) {
            Arrays.fill(frames(outputs[i]), from, to, value);
        }
    }

    /** Takes out the beats and P waves of a span, and records that it holds none. */
    void clearWaves(Span span) {
        beats.removeIf(beat -> span.contains(beat.seconds()));
        pWaves.removeIf(span::contains);
        set(span, NO, TraceOutput.QRS, TraceOutput.P_WAVE, TraceOutput.INSIDE_QRS, TraceOutput.INSIDE_P_WAVE);
    }

    /**
     * Copies a stretch with its labels, played faster or slower. Beyond this trace's end the copy is flat and unknown.
     *
     * @param otherShare the tangent of the angle by which the lead is turned toward {@link #otherLead}
     */
    LabelledTrace cut(int start, int length, double speed, double otherShare) {
        int taken = (int) Math.round(length * speed);
        float[] piece = Windows.cut(signal, start, taken);
        if (otherLead != null && otherShare != 0) {
            Noises.mix(piece, 0, Windows.cut(otherLead.signal, start, taken), otherShare, 1);
            float height = (float) Math.max(0.3, MonitorBand.typicalHeight(MonitorBand.filtered(piece), false));
            for (int i = 0; i < piece.length; i++) {
                piece[i] /= height;
            }
        }
        int present = Math.min(taken, signal.length - start);
        Arrays.fill(piece, present, taken, piece[present - 1]);
        LabelledTrace cut = new LabelledTrace(stretched(piece, length), heightMillivolts);
        if (otherLead != null && otherLead.signal.length >= start + taken) {
            cut.across = stretched(Windows.cut(otherLead.signal, start, taken), length);
        }
        double step = (double) taken / length;
        for (int row = 0; row < frames.length; row++) {
            for (int frame = 0; frame < cut.frames[row].length; frame++) {
                int source = (int) (start / 2.0 + frame * step + 0.5);
                cut.frames[row][frame] = source < frames[row].length ? frames[row][source] : UNKNOWN;
            }
        }
        Span span = new Span(start / RATE_HZ - 0.05, (start + taken) / RATE_HZ + 0.05);
        for (Beat beat : beats.subList(firstBeatFrom(span.startSeconds()), firstBeatFrom(span.endSeconds()))) {
            cut.beats.add(new Beat((beat.seconds() - start / RATE_HZ) / step, beat.type()));
        }
        for (double seconds : pWaves) {
            if (span.contains(seconds)) {
                cut.pWaves.add((seconds - start / RATE_HZ) / step);
            }
        }
        return cut;
    }

    /** Goes on with another trace from a time on, fading from one to the other over a few samples. */
    void continueWith(double seconds, LabelledTrace other, double otherSeconds, double gain) {
        int joint = index(seconds) & ~1;
        int entry = index(otherSeconds) & ~1;
        int count = Math.min(signal.length - joint, other.signal.length - entry);
        if (joint < 0 || entry < 0 || count < 2) {
            return;
        }
        across = null;
        double offset = signal[joint] - gain * other.signal[entry];
        for (int i = 0; joint + i < signal.length; i++) {
            double next = gain * other.signal[entry + Math.min(i, count - 1)] + offset * Math.exp(-i / 60.0);
            signal[joint + i] += (float) (Math.min(1, i / 6.0) * (next - signal[joint + i]));
        }
        Span rest = new Span(joint / RATE_HZ, Double.MAX_VALUE / 1e6);
        clearWaves(rest);
        set(rest, UNKNOWN, TraceOutput.values());
        for (int row = 0; row < frames.length; row++) {
            System.arraycopy(other.frames[row], entry / 2, frames[row], joint / 2, count / 2);
        }
        double shift = (joint - entry) / RATE_HZ;
        Span copied = new Span(joint / RATE_HZ, (joint + count) / RATE_HZ);
        other.beats.stream()
                .map(beat -> new Beat(beat.seconds() + shift, beat.type()))
                .filter(beat -> copied.contains(beat.seconds()))
                .forEach(beats::add);
        other.pWaves.stream().map(at -> at + shift).filter(copied::contains).forEach(pWaves::add);
    }
}
