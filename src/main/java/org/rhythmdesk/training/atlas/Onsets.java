package org.rhythmdesk.training.atlas;

import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.rhythmdesk.dsp.MonitorBand;
import org.rhythmdesk.dsp.Windows;
import org.rhythmdesk.recording.Label;
import org.rhythmdesk.recording.Lead;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.simulation.Noises;

/**
 * Splices some seconds of a tachycardia into another rhythm. Real ones mostly fill their episode, and a projection that
 * knew only those would let the rest of the minute outvote a short run.
 */
final class Onsets {
    private static final double RATE_HZ = MonitorBand.RATE_HZ;
    private static final int FADE_SAMPLES = 10;

    private Onsets() {}

    /** @param fast a tachycardia throughout, in the monitor's band */
    static LabelledLead spliced(LabelledLead host, float[] fast, Random random) {
        float[] signal = MonitorBand.of(host.lead());
        double height = MonitorBand.typicalHeight(signal, host.lead().calibrated());
        int length = Math.min(Math.min(fast.length, signal.length), (int) (random.nextDouble(5.2, 14) * RATE_HZ));
        // A device often stops recording soon after an onset.
        int from = random.nextDouble() < 0.3 ? signal.length - length : random.nextInt(signal.length - length + 1);
        Noises.mix(signal, from, Windows.cut(signal, from, length), -1, FADE_SAMPLES);
        Noises.mix(
                signal,
                from,
                Windows.cut(fast, random.nextInt(fast.length - length + 1), length),
                height / MonitorBand.typicalHeight(fast, false) * random.nextDouble(0.5, 1.3),
                FADE_SAMPLES);
        Span run = new Span(from / RATE_HZ, (from + length) / RATE_HZ);
        List<Span> spans = host.spans();
        return new LabelledLead(
                new Lead("spliced", RATE_HZ, signal, host.lead().calibrated()),
                IntStream.range(0, spans.size())
                        .<Set<Label>>mapToObj(i -> LabelledLead.withRun(
                                host.labels().get(i), Label.TACHYCARDIA, run.overlapSeconds(spans.get(i))))
                        .toList());
    }
}
