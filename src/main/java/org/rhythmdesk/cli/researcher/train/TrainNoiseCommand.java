package org.rhythmdesk.cli.researcher.train;

import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.analysis.Detectors;
import org.rhythmdesk.cli.common.PositiveCount;
import org.rhythmdesk.cli.common.Refusals;
import org.rhythmdesk.cli.common.Subcommand;
import org.rhythmdesk.quality.Ceemd;
import org.rhythmdesk.quality.NoiseDetector;
import org.rhythmdesk.quality.NoiseGate;
import org.rhythmdesk.recording.Kind;
import org.rhythmdesk.task.UserException;
import org.rhythmdesk.training.atlas.NoiseTuning;
import org.rhythmdesk.training.data.NoiseBank;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code rhythmdesk train noise}. */
@Command(
        name = "noise",
        description = "Tunes the CEEMD noise detector's gate by Jaccard overlap with bursts of known noise.")
public final class TrainNoiseCommand extends Subcommand {
    @Parameters(paramLabel = "FOLDER", description = "Episodes with an episodes.csv.")
    Path folder = Path.of("");

    @Option(
            names = "--noise",
            paramLabel = "FOLDER",
            description = "Holds the noise records bw, em and ma. Default: simulated noise.")
    @Nullable
    Path noise;

    @Option(
            names = "--episodes",
            paramLabel = "N",
            converter = PositiveCount.class,
            description = "How many to use. Default: ${DEFAULT-VALUE}.")
    int episodes = 120;

    @Override
    public Integer call() throws UserException {
        Refusals refusals = new Refusals(err());
        List<NoiseTuning.Trial> trials = new NoiseTuning(
                        noise == null ? NoiseBank.simulated() : NoiseBank.read(noise, 0, 1), episodes, 1)
                .trials(folder, Detectors.named(Detectors.AUTO, Kind.ICM), refusals);
        print(
                "%-28s %8s %8s %6s %6s %15s %13s",
                "Detector", "Quantile", "Window s", "Gate s", "Floor", "Held-out Jaccard", "Clean marked");
        report("As published", NoiseDetector.PUBLISHED, trials);
        report("Default", NoiseDetector.STANDARD, trials);
        print(
                "Default, skipping clean sub-episodes: Jaccard %.3f",
                NoiseTuning.heldOutJaccard(NoiseDetector.STANDARD, trials));
        print(
                "Default with the published ensemble: Jaccard %.3f",
                NoiseTuning.heldOutJaccard(
                        new NoiseDetector(Ceemd.PUBLISHED, NoiseDetector.STANDARD.gate(), true), trials));
        return refusals.status();
    }

    private void report(String name, NoiseDetector detector, List<NoiseTuning.Trial> trials) {
        List<NoiseTuning.Score> scores = NoiseTuning.tune(detector, trials, progress());
        for (int i = 0; i < scores.size(); i++) {
            NoiseGate gate = scores.get(i).gate();
            print(
                    "%-28s %8.2f %8.3f %6.2f %6.2f %15.3f %11.1f %%",
                    name + (i == 0 ? "" : ", best on the grid"),
                    gate.quantile(),
                    gate.windowSeconds(),
                    gate.gateSeconds(),
                    gate.floorShare(),
                    scores.get(i).heldOutJaccard(),
                    100 * scores.get(i).cleanShareMarked());
        }
    }
}
