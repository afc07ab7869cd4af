package org.rhythmdesk.cli.researcher.benchmark;

import java.util.List;
import java.util.stream.Collectors;
import org.rhythmdesk.analysis.Detectors;
import org.rhythmdesk.benchmark.ResearchSpeed;
import org.rhythmdesk.cli.common.Figures;
import org.rhythmdesk.cli.common.Subcommand;
import org.rhythmdesk.task.UserException;
import picocli.CommandLine.Command;

/** The stages of {@code rhythmdesk benchmark} that time the research methods. */
public final class ResearchBenchmarks {
    private ResearchBenchmarks() {}

    @Command(name = "smf", description = "Times the SMF on a window, and watches native memory in training.")
    public static final class Smf extends Subcommand {
        @Override
        public Integer call() throws UserException {
            print("SMF, batched: %.3f ms a window", ResearchSpeed.smfMillisecondsPerWindow());
            List<Double> megabytes = ResearchSpeed.smfNativeMegabytes(progress());
            print(
                    "Native memory after each 10,000 episodes of PPO: %s",
                    megabytes.isEmpty()
                            ? "not known on this system"
                            : megabytes.stream()
                                    .map(value -> Figures.text(value, 0))
                                    .collect(Collectors.joining(", ", "", " MB")));
            return 0;
        }
    }

    @Command(name = "ear", description = "Times Deep-MF and the default ear detector.")
    public static final class Ear extends Subcommand {
        @Override
        public Integer call() throws UserException {
            print("Ear tracker: %.0f times real time", ResearchSpeed.timesRealTime(Detectors.earTracker()));
            print("Deep-MF: %.0f times real time", ResearchSpeed.timesRealTime(Detectors.deepMf()));
            return 0;
        }
    }

    @Command(name = "denoise", description = "Times the default denoiser on recordings of growing length.")
    public static final class Denoise extends Subcommand {
        @Override
        public Integer call() throws UserException {
            // The longest first, so that the compiler has finished by the shortest.
            for (int minutes : new int[] {60, 10, 1}) {
                double milliseconds = ResearchSpeed.denoiseMilliseconds(60.0 * minutes);
                print(
                        "Denoising %d min at 128 Hz: %.1f ms, %.2f ms a minute",
                        minutes, milliseconds, milliseconds / minutes);
            }
            return 0;
        }
    }
}
