package org.rhythmdesk.quality;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;

/**
 * Complete ensemble empirical mode decomposition with adaptive noise (Torres et al., doi 10.1109/ICASSP.2011.5947265).
 * Mode k is the mean first mode of the residue plus mode k − 1 of each noise realisation. The noise is seeded, so a
 * signal always gives the same modes.
 *
 * @param noiseShare the added noise, as a share of the residue's standard deviation
 */
public record Ceemd(int ensemble, int sifts, double noiseShare) {
    /** The ICM paper's 100 realisations and 10 sifts. It gives no noise level, so that is Torres's. */
    public static final Ceemd PUBLISHED = new Ceemd(100, 10, 0.2);

    private static final int SHARE = 13;
    private static final int CACHED_STAGES = 3;
    private static final int CACHED_LENGTH = 1920;
    private static final Map<Ceemd, float[][][]> NOISE_MODES = new ConcurrentHashMap<>();

    /** The first modes, the fastest first. */
    public float[][] modes(float[] signal, int count) {
        int length = signal.length;
        float[][] modes = new float[count][length];
        if (length < 4) {
            return modes;
        }
        float[][][] noise = count <= CACHED_STAGES && length <= CACHED_LENGTH
                ? NOISE_MODES.computeIfAbsent(this, settings -> noiseModes(CACHED_STAGES, CACHED_LENGTH))
                : noiseModes(count, Math.max(length, CACHED_LENGTH));
        float[] residue = signal.clone();
        for (int stage = 0; stage < count; stage++) {
            float level = (float) (noiseShare * deviation(residue));
            float[][] realisations = noise[stage];
            // Fixed shares, added in order, so that the result does not depend on the number of cores.
            List<float[]> sums = IntStream.range(0, (ensemble + SHARE - 1) / SHARE)
                    .parallel()
                    .mapToObj(part -> sumOfFirstModes(
                            residue,
                            level,
                            Arrays.copyOfRange(realisations, part * SHARE, Math.min(ensemble, (part + 1) * SHARE))))
                    .toList();
            for (float[] sum : sums) {
                for (int i = 0; i < length; i++) {
                    modes[stage][i] += sum[i] / ensemble;
                }
            }
            for (int i = 0; i < length; i++) {
                residue[i] -= modes[stage][i];
            }
        }
        return modes;
    }

    private float[] sumOfFirstModes(float[] residue, float level, float[][] realisations) {
        Sifter sifter = new Sifter(residue.length);
        float[] sum = new float[residue.length];
        float[] work = new float[residue.length];
        for (float[] realisation : realisations) {
            for (int i = 0; i < work.length; i++) {
                work[i] = residue[i] + level * realisation[i];
            }
            sifter.firstMode(work, sifts);
            for (int i = 0; i < work.length; i++) {
                sum[i] += work[i];
            }
        }
        return sum;
    }

    /** Stage 0 is white noise. Realisations come in pairs of opposite sign, so that they cancel in the mean. */
    private float[][][] noiseModes(int stages, int length) {
        float[][][] noise = new float[stages][ensemble][length];
        Random random = new Random(2307);
        Sifter sifter = new Sifter(length);
        for (int member = 0; member < ensemble; member += 2) {
            float[] residue = noise[0][member];
            for (int i = 0; i < length; i++) {
                residue[i] = (float) random.nextGaussian();
            }
            residue = residue.clone();
            for (int stage = 0; stage < stages; stage++) {
                float[] mode = noise[stage][member];
                if (stage > 0) {
                    System.arraycopy(residue, 0, mode, 0, length);
                    sifter.firstMode(mode, sifts);
                }
                for (int i = 0; i < length; i++) {
                    residue[i] -= stage > 0 ? mode[i] : 0;
                    if (member + 1 < ensemble) {
                        noise[stage][member + 1][i] = -mode[i];
                    }
                }
            }
        }
        return noise;
    }

    private static double deviation(float[] x) {
        double sum = 0;
        double squares = 0;
        for (float value : x) {
            double offset = value - x[0];
            sum += offset;
            squares += offset * offset;
        }
        return Math.sqrt(Math.max(0, squares / x.length - sum * sum / x.length / x.length));
    }
}
