package org.rhythmdesk.training.unet;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.rhythmdesk.detect.unet.UNetDetector;
import org.rhythmdesk.dsp.Butterworth;
import org.rhythmdesk.dsp.MonitorBand;
import org.rhythmdesk.dsp.Resampling;
import org.rhythmdesk.dsp.Windows;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.recording.Lead;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.simulation.Noises;
import org.rhythmdesk.training.data.NoiseBank;

/** Draws augmented crops of beats, with the output that the network should give for each. */
final class Crops {
    static final int LENGTH = 1536;
    private static final double RATE_HZ = MonitorBand.RATE_HZ;
    private static final double TARGET_SIGMA_SAMPLES = 3;

    /** A lead in the monitor's band, scaled to a beat height of one, with its beats. */
    record Source(float[] signal, Beats beats) {
        static Source of(Lead lead, Beats beats) {
            float[] band = MonitorBand.of(lead);
            float height = (float) MonitorBand.typicalHeight(band, lead.calibrated());
            for (int i = 0; i < band.length; i++) {
                band[i] /= height;
            }
            return new Source(band, beats);
        }

        /** The lead that lies at an angle between this one and another of the same recording. */
        Source turned(Source other, double radians) {
            float[] mixed = new float[signal.length];
            Noises.mix(mixed, 0, signal, Math.cos(radians), 1);
            Noises.mix(mixed, 0, other.signal, Math.sin(radians), 1);
            return of(new Lead("turned", RATE_HZ, mixed, false), beats);
        }
    }

    /** Sources of one kind, and the share of the crops that they give. */
    record Pool(List<Source> sources, double share) {}

    private final List<Pool> pools;
    private final NoiseBank noises;

    Crops(List<Pool> pools, NoiseBank noises) {
        this.pools = pools.stream().filter(pool -> !pool.sources.isEmpty()).toList();
        this.noises = noises;
    }

    /** Writes one crop and its target at an offset. */
    void draw(Random random, float[] inputs, float[] targets, int offset) {
        boolean paced = random.nextDouble() < 0.03;
        double speed = Math.exp(
                paced
                        ? random.nextDouble(-0.7, -0.2)
                        : random.nextDouble() < 0.06 ? random.nextDouble(0.3, 0.8) : random.nextDouble(-0.25, 0.25));
        Corruptions crop = cut(random, speed);
        if (random.nextDouble() < 0.1) {
            crop.changeTo(cut(random, Math.exp(random.nextDouble(-0.25, 0.25))));
        }
        if (paced) {
            crop.pace();
        }
        boolean heavyNoise = corrupt(random, crop);
        float[] band = MonitorBand.filtered(crop.signal());
        if (random.nextDouble() < 0.15) {
            band = Butterworth.lowPass(2, RATE_HZ, random.nextDouble(16, 35)).zeroPhase(band);
        }
        if (random.nextDouble() < 0.15) {
            band = Butterworth.highPass(1, RATE_HZ, random.nextDouble(0.7, 4)).causal(band);
        }
        // The detector takes its scale from two minutes, which may be noisier or cleaner than this crop.
        double measured =
                heavyNoise ? Math.pow(Math.max(1, MonitorBand.typicalHeight(band, false)), random.nextDouble()) : 1;
        double height = crop.beats().count() == 0 && random.nextBoolean()
                ? MonitorBand.typicalHeight(band, false) * crop.logUniform(1, 4)
                : measured * Math.exp(0.3 * random.nextGaussian());
        System.arraycopy(UNetDetector.input(band, random.nextBoolean() ? height : -height), 0, inputs, offset, LENGTH);
        for (double beat : crop.beats().seconds()) {
            double centre = beat * RATE_HZ;
            for (int i = (int) Math.max(0, centre - 12); i < Math.min(LENGTH, centre + 12); i++) {
                targets[offset + i] = (float) Math.exp(-0.5 * Math.pow((i - centre) / TARGET_SIGMA_SAMPLES, 2));
            }
        }
    }

    private Corruptions cut(Random random, double speed) {
        Source source = source(random);
        int taken = (int) (LENGTH * speed);
        int start = random.nextInt(Math.max(1, source.signal.length - taken));
        float[] signal =
                Arrays.copyOf(Resampling.resample(Windows.cut(source.signal, start, taken), taken, LENGTH), LENGTH);
        double[] seconds = source.beats
                .within(new Span(start / RATE_HZ, (start + taken) / RATE_HZ))
                .shifted(-start / RATE_HZ)
                .seconds();
        return new Corruptions(
                random,
                signal,
                Beats.of(Arrays.stream(seconds).map(at -> at * LENGTH / taken).toArray()));
    }

    /** Returns whether it added noise that can rival the beats. */
    private boolean corrupt(Random random, Corruptions crop) {
        if (random.nextDouble() < 0.06) {
            crop.tallTWaves();
        }
        if (random.nextDouble() < 0.07) {
            crop.tallPWaves();
        }
        double event = random.nextDouble();
        if (event < 0.13) {
            crop.pause();
        } else if (event < 0.25) {
            crop.fade();
        }
        crop.noise(noises.draw(random, LENGTH), crop.logUniform(0.002, 0.03));
        boolean heavy = random.nextDouble() < (event < 0.13 ? 0.35 : event < 0.25 ? 0.05 : 0.6);
        if (heavy) {
            crop.noise(
                    noises.draw(random, LENGTH),
                    random.nextBoolean() ? crop.logUniform(0.05, 0.3) : random.nextDouble(0.2, 0.7));
        }
        if (random.nextDouble() < 0.08) {
            crop.jolts();
        }
        if (random.nextDouble() < 0.05) {
            crop.clip();
        }
        return heavy;
    }

    private Source source(Random random) {
        double left = random.nextDouble(pools.stream().mapToDouble(Pool::share).sum());
        int pool = 0;
        for (; pool < pools.size() - 1 && left >= pools.get(pool).share; pool++) {
            left -= pools.get(pool).share;
        }
        List<Source> sources = pools.get(pool).sources;
        return sources.get(random.nextInt(sources.size()));
    }
}
