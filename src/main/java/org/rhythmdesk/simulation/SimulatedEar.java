package org.rhythmdesk.simulation;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import org.rhythmdesk.dsp.Butterworth;
import org.rhythmdesk.dsp.Sample;
import org.rhythmdesk.io.edf.EdfWriter;
import org.rhythmdesk.io.wfdb.AnnotationFile;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.recording.EpisodeFacts;
import org.rhythmdesk.recording.Kind;
import org.rhythmdesk.recording.Lead;
import org.rhythmdesk.recording.Recording;
import org.rhythmdesk.task.UserException;

/** Simulated ear leads: a faint copy of a chest lead under brain waves, with that chest lead as the reference. */
public final class SimulatedEar {
    private static final double RATE_HZ = 500;
    private static final double NOISE_MILLIVOLTS = 0.004;

    private SimulatedEar() {}

    /** In sinus rhythm. */
    public static Recording recording(String name, long seed, double seconds, double qrsToNoise) {
        return from(
                new SimulatedEcg(seed, seed)
                        .sinus(seconds + 2, 62 + 4 * (seed % 6))
                        .recording(name, RATE_HZ, seconds),
                seed,
                qrsToNoise);
    }

    /** @param qrsToNoise the QRS's height over the noise's RMS: 2 is barely visible, 0 is no heartbeat, and below 0 is inverted */
    public static Recording from(Recording chest, long seed, double qrsToNoise) {
        Lead reference = chest.lead();
        double rateHz = reference.rateHz();
        Beats beats = Objects.requireNonNull(chest.referenceBeats());
        float[] heart = Butterworth.bandPass(2, rateHz, 1, 40).zeroPhase(reference.millivolts());
        double height = Sample.of(Arrays.stream(beats.seconds())
                        .map(seconds -> heart[Math.min(heart.length - 1, reference.indexAt(seconds))])
                        .toArray())
                .median();
        var random = new Random(seed);
        float[] slow = Noises.band(random, heart.length, rateHz, 0.5, 6);
        float[] alpha = Noises.band(random, heart.length, rateHz, 8, 12);
        float[] broad = Noises.band(random, heart.length, rateHz, 2, 40);
        float[] ear = new float[heart.length];
        for (int i = 0; i < ear.length; i++) {
            ear[i] = (float) (NOISE_MILLIVOLTS
                    * (qrsToNoise * heart[i] / height + 0.65 * slow[i] + 0.6 * alpha[i] + 0.45 * broad[i]));
        }
        return new Recording(
                chest.name(),
                new Lead("Ear", rateHz, ear),
                Kind.EAR,
                EpisodeFacts.NONE,
                new Lead("ECG chest", rateHz, reference.millivolts()),
                beats,
                List.of());
    }

    /** Writes the samples: a clear lead, a faint inverted one, and one without a heartbeat. */
    public static void writeSamples(Path folder) throws UserException {
        for (Recording recording : List.of(
                recording("simulated-ear-clear", 1, 75, 3.5),
                recording("simulated-ear-faint", 4, 75, -2.5),
                recording("simulated-ear-absent", 3, 75, 0))) {
            EdfWriter.write(
                    folder.resolve(recording.name() + ".edf"),
                    List.of(recording.lead(), Objects.requireNonNull(recording.reference())),
                    recording.facts());
            AnnotationFile.write(
                    folder.resolve(recording.name() + ".atr"),
                    AnnotationFile.of(Objects.requireNonNull(recording.referenceBeats())),
                    RATE_HZ);
        }
    }
}
