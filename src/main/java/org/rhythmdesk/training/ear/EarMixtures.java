package org.rhythmdesk.training.ear;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.rhythmdesk.detect.ear.EarSignal;
import org.rhythmdesk.dsp.Resampling;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.recording.EpisodeFacts;
import org.rhythmdesk.recording.Kind;
import org.rhythmdesk.recording.Lead;
import org.rhythmdesk.recording.Recording;
import org.rhythmdesk.recording.Span;

/**
 * Makes training recordings from a few real ones. Subtracting an ear lead's mean beat leaves real noise. To that noise
 * is added a chest lead, or another subject's mean ear beat at real beat times. All are upright, with the reference of
 * height 1.
 */
final class EarMixtures {
    private static final int SAMPLES = 10_000;
    private static final double LEAST_REAL_QUALITY = 0.2;

    private final List<EarRecording> sources;
    private final List<float[]> noises;
    private final List<float[]> references;
    private final List<float[]> templates;

    EarMixtures(List<EarRecording> sources) {
        this.sources = sources;
        noises = sources.stream()
                .map(source -> EarSignal.withoutBeats(source.ear(), source.beats()))
                .toList();
        references = sources.stream().map(EarRecording::uprightReference).toList();
        templates = sources.stream()
                .filter(source -> source.tier() == EarRecording.Tier.CLEAR)
                .map(EarRecording::uprightTemplate)
                .toList();
    }

    /** The real recordings that show a heartbeat. */
    List<Recording> real() {
        return sources.stream()
                .filter(source -> source.quality() >= LEAST_REAL_QUALITY)
                .map(source -> {
                    double sign = Math.signum(EarSignal.height(EarSignal.meanBeat(source.ear(), source.beats())));
                    return recording(
                            EarSignal.scaled(
                                    EarSignal.resampled(source.recording().lead()), sign),
                            source.uprightReference(),
                            source.beats());
                })
                .toList();
    }

    /** Mixtures of 40 s, which is long enough to average a beat from. */
    List<Recording> mixed(int count, Random random) {
        return Stream.generate(() -> mixture(random)).limit(count).toList();
    }

    private Recording mixture(Random random) {
        int index = random.nextInt(sources.size());
        double pace = Math.exp(random.nextDouble(-0.35, 0.25));
        int taken = Math.min(references.get(index).length, (int) (SAMPLES * pace));
        int from = random.nextInt(references.get(index).length - taken + 1);
        float[] reference = Resampling.resample(Arrays.copyOfRange(references.get(index), from, from + taken), pace, 1);
        double startSeconds = from / EarSignal.RATE_HZ;
        Beats beats = Beats.of(Arrays.stream(sources.get(index)
                        .beats()
                        .within(new Span(startSeconds, (from + taken) / EarSignal.RATE_HZ))
                        .seconds())
                .map(seconds -> (seconds - startSeconds) / pace)
                .toArray());
        float[] heart = templates.isEmpty() || random.nextDouble() < 0.25
                ? reference
                : EarSignal.repeated(blend(random), beats, reference.length);
        float[] noise = noises.get(random.nextInt(noises.size()));
        int offset = random.nextInt(Math.max(1, noise.length - heart.length));
        boolean backward = random.nextBoolean();
        // The QRS of a clear recording stands 1.5 to 5 times the noise's RMS high.
        double gain = Math.exp(random.nextDouble(Math.log(1.5), Math.log(5)))
                / Math.max(1e-6, Math.abs(EarSignal.height(EarSignal.meanBeat(heart, beats))));
        double sign = random.nextBoolean() ? 1 : -1;
        float[] ear = new float[heart.length];
        for (int i = 0; i < ear.length; i++) {
            ear[i] = (float)
                    (gain * heart[i] + sign * noise[(offset + (backward ? ear.length - 1 - i : i)) % noise.length]);
        }
        return recording(ear, reference, beats);
    }

    private float[] blend(Random random) {
        float[] one = templates.get(random.nextInt(templates.size()));
        float[] other = templates.get(random.nextInt(templates.size()));
        double share = random.nextDouble(-0.2, 0.5);
        float[] blend = new float[one.length];
        for (int i = 0; i < blend.length; i++) {
            blend[i] = (float) ((1 - share) * one[i] + share * other[i]);
        }
        return blend;
    }

    private static Recording recording(float[] ear, float[] reference, Beats beats) {
        return new Recording(
                "mixture",
                new Lead("ear", EarSignal.RATE_HZ, ear, false),
                Kind.EAR,
                EpisodeFacts.NONE,
                new Lead("reference", EarSignal.RATE_HZ, reference, false),
                beats,
                List.of());
    }
}
