package org.rhythmdesk.cli.annotator;

import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.analysis.Detectors;
import org.rhythmdesk.cli.common.AnalysisOptions;
import org.rhythmdesk.cli.common.Figures;
import org.rhythmdesk.cli.common.ReadingOptions;
import org.rhythmdesk.cli.common.Refusals;
import org.rhythmdesk.cli.common.Subcommand;
import org.rhythmdesk.recording.Kind;
import org.rhythmdesk.recording.Label;
import org.rhythmdesk.rhythm.Atlas;
import org.rhythmdesk.rhythm.AtlasFile;
import org.rhythmdesk.rhythm.Cluster;
import org.rhythmdesk.rhythm.Confusion;
import org.rhythmdesk.rhythm.Sensitivity;
import org.rhythmdesk.rhythm.features.FeatureSet;
import org.rhythmdesk.task.UserException;
import org.rhythmdesk.training.atlas.AtlasTraining;
import org.rhythmdesk.training.data.NoiseBank;
import org.rhythmdesk.training.data.ValidationPatients;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code rhythmdesk train atlas}. */
@Command(
        name = "atlas",
        description = "Trains an atlas on a folder of recordings. Labels come from episodes.csv and, if present, "
                + "sub-episodes.csv, in the folder or its parent.")
public final class TrainAtlasCommand extends Subcommand {
    enum Labels {
        BEST,
        EPISODE
    }

    enum Features {
        DEFAULT,
        PAPER
    }

    @Parameters(paramLabel = "FOLDER", description = "The recordings.")
    Path folder = Path.of("");

    @Option(names = "--out", required = true, paramLabel = "FILE", description = "The atlas to write.")
    Path out = Path.of("");

    @Option(
            names = "--labels",
            paramLabel = "best|episode",
            description = "episode ignores sub-episodes.csv. Default: best.")
    Labels labels = Labels.BEST;

    @Option(
            names = "--features",
            paramLabel = "default|paper",
            description = "paper is the published pipeline, on the 5x5 histogram alone.")
    Features features = Features.DEFAULT;

    @Option(
            names = "--detector",
            paramLabel = "NAME",
            converter = AnalysisOptions.DetectorName.class,
            description = "Default: unet, or vote for the paper's features.")
    String detector = Detectors.AUTO;

    @Option(
            names = "--noise",
            paramLabel = "FOLDER",
            description = "Holds the noise records bw, em and ma to alter episodes with. Default: simulated noise.")
    @Nullable
    Path noise;

    @Option(
            names = "--more",
            paramLabel = "FOLDER",
            description = "Holds sets such as resting and handheld, whose training splits are learned from too.")
    @Nullable
    Path more;

    @Option(
            names = "--unseen",
            paramLabel = "FOLDER",
            description =
                    "The data that the detector was trained on. Only the patients who were held out of that are counted in the clusters.")
    @Nullable
    Path unseen;

    @Option(
            names = "--copies",
            paramLabel = "N",
            description = "Altered copies of each episode to learn from. Default: ${DEFAULT-VALUE}.")
    int copies = AtlasTraining.USUAL_COPIES;

    @Option(names = "--seed", paramLabel = "N", description = "Default: ${DEFAULT-VALUE}.")
    long seed = 1;

    @Mixin
    ReadingOptions reading = new ReadingOptions();

    @Override
    public Integer call() throws UserException {
        boolean paper = features == Features.PAPER;
        String detectorName =
                detector.equals(Detectors.AUTO) && reading.kind == Kind.ICM ? paper ? "vote" : "unet" : detector;
        Refusals refusals = new Refusals(err());
        Atlas atlas = new AtlasTraining(
                        paper ? FeatureSet.PAPER : FeatureSet.RHYTHM,
                        detectorName,
                        reading.toReadOptions(),
                        labels == Labels.EPISODE,
                        noise == null ? NoiseBank.simulated() : NoiseBank.read(noise, 0, 1),
                        copies,
                        more,
                        unseen == null ? patient -> true : ValidationPatients.read(unseen)::contains,
                        seed)
                .train(folder, refusals, progress());
        AtlasFile.write(out, atlas);
        print(
                "Wrote %s: %d points in %d clusters",
                out,
                atlas.points().size(),
                atlas.clusters().stream()
                        .filter(cluster -> cluster.id() != Cluster.OUTLIERS)
                        .count());
        Confusion effect = atlas.effect(Sensitivity.BALANCED);
        print(
                "F1 on its own points%s: %s",
                paper ? "" : ", each patient held out",
                Stream.of(Label.values())
                        .map(label -> label.id() + " " + Figures.text(effect.f1(label), 3))
                        .collect(Collectors.joining(", ")));
        return refusals.status();
    }
}
