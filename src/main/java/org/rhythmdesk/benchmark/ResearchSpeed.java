package org.rhythmdesk.benchmark;

import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.rhythmdesk.analysis.Detectors;
import org.rhythmdesk.denoise.Denoiser;
import org.rhythmdesk.detect.BeatDetector;
import org.rhythmdesk.detect.smf.Scaling;
import org.rhythmdesk.detect.smf.SmfChain;
import org.rhythmdesk.detect.smf.SmfDesign;
import org.rhythmdesk.detect.smf.SmfPolicy;
import org.rhythmdesk.detect.trace.TraceReading;
import org.rhythmdesk.detect.window.WindowInput;
import org.rhythmdesk.dsp.Sample;
import org.rhythmdesk.evaluation.denoise.NoiseTrial;
import org.rhythmdesk.recording.Kind;
import org.rhythmdesk.recording.Lead;
import org.rhythmdesk.recording.Recording;
import org.rhythmdesk.simulation.SimulatedEar;
import org.rhythmdesk.simulation.SimulatedEcg;
import org.rhythmdesk.task.Progress;
import org.rhythmdesk.task.UserException;
import org.rhythmdesk.training.rl.Ppo;
import org.rhythmdesk.training.smf.Reward;
import org.rhythmdesk.training.smf.SmfEnvironment;
import org.rhythmdesk.training.window.RecordingWindows;

/** The speed of the SMF, Deep-MF, the ear tracker and the denoiser. Each time is the median of several, after a warm-up. */
public final class ResearchSpeed {
    private static final long WARM_UP_NANOS = 2_000_000_000L;
    private static final int TIMED_RUNS = 7;
    private static final int WINDOWS = 512;
    private static final int MEMORY_EPISODES = 10_000;

    private ResearchSpeed() {}

    /** Times SMF's three filter steps and its peak finder, on batches of windows. */
    public static double smfMillisecondsPerWindow() throws UserException {
        SmfPolicy policy = Detectors.smf("smf-ppo", Kind.ICM).policy();
        WindowInput input = WindowInput.of(recording(300, 200).lead(), Kind.ICM);
        float[][] windows =
                IntStream.range(0, WINDOWS).mapToObj(i -> input.window(100 * i)).toArray(float[][]::new);
        return milliseconds(() -> policy.run(windows).forEach(SmfChain::peaks)) / WINDOWS;
    }

    /**
     * The memory outside the Java heap, in megabytes, after each of four stretches of 10,000 episodes of PPO. Empty
     * where the system does not tell.
     */
    public static List<Double> smfNativeMegabytes(Progress progress) throws UserException {
        List<Recording> recordings = List.of(recording(120, 200));
        var design = new SmfDesign(3, 8, Scaling.TANH, false, Kind.ICM);
        var environment = new SmfEnvironment(
                new RecordingWindows(recordings, recordings, List.of(), Kind.ICM), design, Reward.RATES);
        List<Double> megabytes = new ArrayList<>();
        try (var ppo = new Ppo(
                environment,
                SmfEnvironment.NETWORK,
                SmfEnvironment.NETWORK.newPolicy(1, design.taps()),
                Ppo.Settings.PUBLISHED,
                1)) {
            int stretch = MEMORY_EPISODES * design.steps() / ppo.stepsPerRound() + 1;
            for (int round = 1; round <= 4 * stretch; round++) {
                ppo.learn(round - 1, 4 * stretch);
                progress.report(round / (4.0 * stretch), "Training, to watch the memory");
                if (round % stretch == 0) {
                    ProcessMemory.DATA
                            .megabytes()
                            .ifPresent(all -> megabytes.add(
                                    all - (double) Runtime.getRuntime().totalMemory() / (1 << 20)));
                }
            }
        }
        return megabytes;
    }

    /** How many times faster than real time a detector reads three minutes at 500 Hz. */
    public static double timesRealTime(BeatDetector detector) {
        Lead ear = SimulatedEar.recording("speed", 1, 180, 2.5).lead();
        return 1000 * ear.durationSeconds() / milliseconds(() -> detector.detect(ear));
    }

    /** The default denoiser on a noisy lead at 128 Hz with ectopic beats, whose beats are known. */
    public static double denoiseMilliseconds(double seconds) throws UserException {
        Recording recording = recording(seconds, 128);
        Lead noisy = NoiseTrial.of(List.of(recording.lead()), 6, 1).noisy().get(0);
        TraceReading reading = Detectors.traceDetector().read(noisy, null);
        return milliseconds(() -> Denoiser.denoise(noisy, reading));
    }

    private static Recording recording(double seconds, double rateHz) {
        return new SimulatedEcg(1, 1).ectopy(seconds + 2, 72, 0.1, true).recording("speed", rateHz, seconds);
    }

    /** Measures the thread's processor time, so that other programs do not affect the result. */
    private static double milliseconds(Runnable work) {
        long warm = System.nanoTime() + WARM_UP_NANOS;
        do {
            work.run();
        } while (System.nanoTime() < warm);
        return Sample.of(IntStream.range(0, TIMED_RUNS)
                        .mapToDouble(run -> {
                            long start = ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
                            work.run();
                            return (ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() - start) / 1e6;
                        })
                        .toArray())
                .median();
    }
}
