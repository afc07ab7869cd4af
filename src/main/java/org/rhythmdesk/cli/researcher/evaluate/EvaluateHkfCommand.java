package org.rhythmdesk.cli.researcher.evaluate;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.cli.common.Figures;
import org.rhythmdesk.cli.common.PositiveCount;
import org.rhythmdesk.cli.common.Subcommand;
import org.rhythmdesk.evaluation.denoise.AddedNoise;
import org.rhythmdesk.evaluation.denoise.AutoEncoder;
import org.rhythmdesk.evaluation.denoise.HkfExperiment;
import org.rhythmdesk.evaluation.denoise.NoiseTrial;
import org.rhythmdesk.scoring.MitBih;
import org.rhythmdesk.task.UserException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code rhythmdesk evaluate hkf}. */
@Command(
        name = "hkf",
        description =
                "Runs the HKF paper's experiment: adds noise to clean records, and prints each denoiser's gain in dB.")
public final class EvaluateHkfCommand extends Subcommand {
    @Parameters(
            paramLabel = "FOLDER",
            description = "The MIT-BIH Arrhythmia Database, or other WFDB records with .atr files.")
    private Path folder = Path.of("");

    @Option(names = "--records", split = ",", paramLabel = "NAME", description = "Default: the paper's ten.")
    private List<String> records = new ArrayList<>(HkfExperiment.RECORDS);

    @Option(names = "--snr", paramLabel = "DB", description = "Default: 3.")
    private int snrDecibels = 3;

    @Option(
            names = "--seconds",
            paramLabel = "N",
            converter = PositiveCount.class,
            description = "How much of each record. Default: 300.")
    private int seconds = 300;

    @Option(names = "--seed", paramLabel = "N", description = "Default: 1.")
    private long seed = 1;

    @Option(
            names = "--leads",
            paramLabel = "N",
            converter = PositiveCount.class,
            description = "How many leads of each record. Default: all.")
    private int leads = Integer.MAX_VALUE;

    @Option(names = "--noise", paramLabel = "white|muscle|wander|motion|mains", description = "Default: white.")
    private AddedNoise noise = AddedNoise.WHITE;

    @Option(
            names = "--noise-records",
            paramLabel = "FOLDER",
            description =
                    "Takes muscle noise, wander and motion from the last tenth of the records ma, bw and em here. Default: simulated noise.")
    private @Nullable Path noiseRecords;

    @Option(
            names = "--auto-encoder",
            paramLabel = "STEPS",
            converter = PositiveCount.class,
            description =
                    "Adds the paper's auto-encoder, trained for so many steps on the records of DS1 that are not scored.")
    private int encoderSteps;

    @Option(
            names = "--heart-rate",
            description = "Prints the error of the recovered heart rate, in bpm, in place of the gain.")
    private boolean heartRate;

    @Override
    public Integer call() throws UserException {
        HkfExperiment experiment = experiment(AddedNoise.HELD_OUT_FROM, 1);
        List<Map<String, Double>> rows = new ArrayList<>();
        try (AutoEncoder encoder = encoderSteps == 0 ? null : trainEncoder()) {
            for (Path header : MitBih.headers(folder, records)) {
                Map<String, Double> row =
                        heartRate ? experiment.heartRateErrors(header, encoder) : experiment.gains(header, encoder);
                if (rows.isEmpty()) {
                    printRow("record", row.keySet().stream());
                }
                printRow(records.get(rows.size()), row.values().stream().map(figure -> Figures.text(figure, 1)));
                rows.add(row);
            }
        }
        printRow(
                "mean",
                rows.get(0).keySet().stream()
                        .map(column -> Figures.text(
                                rows.stream()
                                        .mapToDouble(row -> row.getOrDefault(column, Double.NaN))
                                        .average()
                                        .orElseThrow(),
                                1)));
        return 0;
    }

    private HkfExperiment experiment(double noiseFromShare, double noiseToShare) throws UserException {
        AddedNoise.Source source =
                noiseRecords == null ? noise.simulated() : noise.recorded(noiseRecords, noiseFromShare, noiseToShare);
        return new HkfExperiment(source, snrDecibels, seconds, leads, seed);
    }

    private AutoEncoder trainEncoder() throws UserException {
        HkfExperiment experiment = experiment(0, AddedNoise.HELD_OUT_FROM);
        List<NoiseTrial> trials = new ArrayList<>();
        for (Path header : MitBih.headers(
                folder,
                MitBih.DS1.stream().filter(name -> !records.contains(name)).toList())) {
            if (Files.exists(header)) {
                trials.add(experiment.trial(header));
            }
        }
        if (trials.isEmpty()
                || trials.stream().anyMatch(trial -> trial.clean().get(0).length() <= AutoEncoder.WINDOW)) {
            throw new UserException(
                    folder,
                    "the auto-encoder needs a record of DS1 that is not scored, with over " + AutoEncoder.WINDOW
                            + " samples");
        }
        return AutoEncoder.trained(trials, encoderSteps, seed, progress());
    }

    private void printRow(String name, Stream<String> cells) {
        print("%-8s%s", name, cells.map("%12s"::formatted).collect(Collectors.joining()));
    }
}
