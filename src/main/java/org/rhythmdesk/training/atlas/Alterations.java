package org.rhythmdesk.training.atlas;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.rhythmdesk.dsp.MonitorBand;
import org.rhythmdesk.dsp.Resampling;
import org.rhythmdesk.dsp.Windows;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.recording.Label;
import org.rhythmdesk.recording.Lead;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.simulation.Noises;
import org.rhythmdesk.training.data.NoiseBank;

/**
 * Puts pauses, fast rhythms and noise into episodes of every source. The rare labels come from few databases, and
 * without this a projection would learn the database in place of the rhythm.
 */
final class Alterations {
    private static final double RATE_HZ = MonitorBand.RATE_HZ;

    private final Random random;
    private final NoiseBank noises;
    private final LabelledLead original;
    private final Beats beats;
    private final float[] signal;
    private final double height;
    private final List<Set<Label>> labels;

    private Alterations(LabelledLead original, Beats beats, NoiseBank noises, Random random) {
        this.random = random;
        this.noises = noises;
        this.original = original;
        this.beats = beats;
        signal = MonitorBand.of(original.lead());
        height = MonitorBand.typicalHeight(signal, original.lead().calibrated());
        labels = new ArrayList<>(original.labels());
    }

    /** An altered copy, with the labels that it then deserves. */
    static LabelledLead of(LabelledLead original, Beats beats, NoiseBank noises, Random random) {
        Alterations copy = new Alterations(original, beats, noises, random);
        boolean plain = original.isAll(Label.NORMAL);
        double choice = random.nextDouble();
        if (plain && choice < 0.15) {
            LabelledLead fast = copy.hastened();
            return choice < 0.07 && fast.isAll(Label.TACHYCARDIA)
                    ? Onsets.spliced(original, fast.lead().millivolts(), random)
                    : fast;
        }

        if (plain && choice > 0.66 && choice < 0.76) {
            return copy.paced();
        }
        if (plain && choice > 0.58 && choice < 0.66) {
            copy.skipBeats();
        } else if (original.isAll(Label.TACHYCARDIA) && choice < 0.3) {
            copy.addSpikes(copy.signal, 60 / random.nextDouble(55, 90), 0);
        }
        if ((plain || original.isAll(Label.AF)) && choice < 0.35) {
            copy.pause();
        } else if (choice > 0.85) {
            copy.drown();
        } else if (plain && choice > 0.78) {
            copy.fade();
        }
        if (random.nextDouble() < 0.25) {
            copy.disturb();
        }
        return copy.varied();
    }

    /** A little noise, and where all labels agree, another pace and another cut into sub-episodes. */
    private LabelledLead varied() {
        Noises.mix(
                signal, 0, noises.draw(random, signal.length), height * 0.004 * Math.pow(25, random.nextDouble()), 1);
        Set<Label> only = labels.get(0);
        if (signal.length < 20 * RATE_HZ
                || only.contains(Label.PAUSE)
                || !labels.stream().allMatch(only::equals)) {
            return new LabelledLead(lead(signal), labels);
        }
        double rate = beats.count() / original.lead().durationSeconds() * 60;
        double slowest = only.contains(Label.TACHYCARDIA) ? 1 : rate < 50 ? 0.97 : 0.82;
        double fastest = only.contains(Label.NORMAL) && rate > 105 ? 1.01 : 1.18;
        int from = random.nextInt((int) (5 * RATE_HZ));
        int to = random.nextBoolean()
                ? signal.length
                : Math.min(signal.length, from + (int) (random.nextDouble(15, 40) * RATE_HZ));
        return throughout(
                Resampling.resample(Arrays.copyOfRange(signal, from, to), random.nextDouble(slowest, fastest), 1),
                only);
    }

    /** The same beats at 150 to 220 a minute, each overlapping the next. */
    private LabelledLead hastened() {
        double interval = 60 / random.nextDouble(148, 220);
        double squeeze = random.nextDouble(1, 1.3);
        float[] fast = new float[signal.length];
        int beat = 0;
        for (double at = 0;
                beats.count() > 4 && at < fast.length / RATE_HZ;
                at += interval * (1 + 0.01 * random.nextGaussian())) {
            float[] complex = Windows.cut(
                    signal, (int) ((beats.seconds()[1 + beat++ % (beats.count() - 2)] - 0.1) * RATE_HZ), (int)
                            (0.5 * RATE_HZ));
            Noises.mix(fast, (int) (at * RATE_HZ), Resampling.resample(complex, squeeze, 1), 1, 5);
        }
        Noises.mix(fast, 0, noises.draw(random, fast.length), height * random.nextDouble(0.005, 0.06), 1);
        return throughout(fast, beat == 0 ? Set.of() : Set.of(Label.TACHYCARDIA));
    }

    /** The same beats, widened and at a steady ordinary rate behind pacing spikes. Pacing is normal. */
    private LabelledLead paced() {
        double interval = 60 / random.nextDouble(55, 95);
        double widening = random.nextDouble(1.5, 3);
        double tHeight = random.nextDouble(0.2, 0.7);
        float[] out = new float[signal.length];
        int beat = 0;
        for (double at = 0; beats.count() > 4 && at < out.length / RATE_HZ; at += interval) {
            float[] complex = Windows.cut(
                    signal, (int) ((beats.seconds()[1 + beat++ % (beats.count() - 2)] - 0.05) * RATE_HZ), (int)
                            (0.14 * RATE_HZ));
            Noises.mix(out, (int) (at * RATE_HZ), Resampling.resample(complex, 1, widening), 1, 3);
            float[] tWave = new float[(int) (0.32 * RATE_HZ)];
            IntStream.range(0, tWave.length)
                    .forEach(i -> tWave[i] = (float) Math.pow(Math.sin(Math.PI * i / tWave.length), 2));
            Noises.mix(
                    out,
                    (int) ((at + 0.1 * widening) * RATE_HZ),
                    tWave,
                    -tHeight * complex[(int) (0.05 * RATE_HZ) + 1],
                    1);
        }
        if (random.nextBoolean()) {
            addSpikes(out, interval, 0.01);
        }
        Noises.mix(out, 0, noises.draw(random, out.length), height * random.nextDouble(0.005, 0.08), 1);
        return throughout(out, beat == 0 ? Set.of() : Set.of(Label.NORMAL));
    }

    /** A pacemaker goes on firing through fibrillation too. */
    private void addSpikes(float[] into, double intervalSeconds, double firstSeconds) {
        double size = height * random.nextDouble(0.5, 2) * (random.nextBoolean() ? 1 : -1);
        float[] spike = {0.3f, 1, random.nextFloat(-0.6f, 0.5f), random.nextFloat(-0.2f, 0.3f)};
        for (double at = firstSeconds; at < into.length / RATE_HZ; at += intervalSeconds) {
            Noises.mix(into, (int) (at * RATE_HZ), spike, size, 1);
        }
    }

    /** A sick sinus node: gaps that are too short for a pause, every few beats. */
    private void skipBeats() {
        double[] at = beats.seconds();
        for (int last = random.nextInt(1, 5); last + 3 < at.length; last += random.nextInt(4, 10)) {
            int next = at[last + 3] - at[last] < 2.7 && random.nextBoolean() ? last + 3 : last + 2;
            if (at[next] - at[last] < 2.7) {
                scale(new Span(Math.min(at[last] + 0.45, at[last + 1] - 0.15), at[next] - 0.22), 0, 0.05);
            }
        }
    }

    private void pause() {
        double[] at = beats.seconds();
        if (at.length < 8) {
            return;
        }
        int last = random.nextInt(1, at.length - 3);
        double wanted = random.nextDouble() < 0.8 ? random.nextDouble(1.8, 5.5) : random.nextDouble(5, 25);
        int next = Math.max(last + 2, beats.indexFrom(at[last] + wanted));
        Span gap =
                new Span(at[last], next < at.length ? at[next] : original.lead().durationSeconds() + 1);
        scale(new Span(Math.min(at[last] + 0.45, at[last + 1] - 0.15), gap.endSeconds() - 0.22), 0, 0.05);
        List<Span> spans = original.spans();
        IntStream.range(0, labels.size())
                .forEach(i -> labels.set(i, LabelledLead.withGap(labels.get(i), spans.get(i), gap)));
    }

    private void fade() {
        double start = random.nextDouble(original.lead().durationSeconds());
        scale(new Span(start, start + random.nextDouble(4, 30)), random.nextDouble(0.15, 0.5), 0.5);
    }

    /** A burst of noise through which the rhythm can still be read, so the labels stay. */
    private void disturb() {
        float[] noise = noises.draw(random, (int) (random.nextDouble(2, 20) * RATE_HZ));
        if (labels.stream().noneMatch(label -> label.contains(Label.PAUSE))) {
            Noises.mix(
                    signal,
                    random.nextInt(signal.length) - noise.length / 2,
                    noise,
                    height * random.nextDouble(0.08, 0.3),
                    20);
        }
    }

    /** Noise far above the beats, over some whole sub-episodes. */
    private void drown() {
        List<Span> spans = original.spans();
        int first = random.nextInt(spans.size());
        int last = random.nextInt(first, spans.size());
        int from = (int) (spans.get(first).startSeconds() * RATE_HZ);
        float[] noise = noises.draw(random, Math.max(1, (int) (spans.get(last).endSeconds() * RATE_HZ) - from));
        Noises.mix(noise, 0, Noises.band(random, noise.length, RATE_HZ, 1, 30), random.nextDouble(0.3, 1), 1);
        if (random.nextBoolean()) {
            scale(new Span(from / RATE_HZ, spans.get(last).endSeconds()), 0, 0.2);
        }
        Noises.mix(signal, from, noise, height * random.nextDouble(0.5, 1.5), 20);
        IntStream.rangeClosed(first, last).forEach(i -> labels.set(i, Set.of(Label.NOISE)));
    }

    private void scale(Span span, double gain, double rampSeconds) {
        for (int i = (int) (span.startSeconds() * RATE_HZ);
                i < Math.min(signal.length, span.endSeconds() * RATE_HZ);
                i++) {
            double depth = Math.min(i / RATE_HZ - span.startSeconds(), span.endSeconds() - i / RATE_HZ) / rampSeconds;
            signal[i] *= (float) (1 + (gain - 1) * Math.max(0, Math.min(1, depth)));
        }
    }

    private LabelledLead throughout(float[] samples, Set<Label> label) {
        return new LabelledLead(
                lead(samples),
                Collections.nCopies(Span.subEpisodes(samples.length / RATE_HZ).size(), label));
    }

    private Lead lead(float[] samples) {
        return new Lead("altered", RATE_HZ, samples, original.lead().calibrated());
    }
}
