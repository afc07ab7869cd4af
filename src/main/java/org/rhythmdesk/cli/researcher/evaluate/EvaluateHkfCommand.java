package org.rhythmdesk.cli.researcher.evaluate;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.rhythmdesk.analysis.Detectors;
import org.rhythmdesk.cli.common.Figures;
import org.rhythmdesk.cli.common.PositiveCount;
import org.rhythmdesk.cli.common.Subcommand;
import org.rhythmdesk.evaluation.denoise.HkfExperiment;
import org.rhythmdesk.recording.Kind;
import org.rhythmdesk.task.UserException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code rhythmdesk evaluate hkf}. */
@Command(
        name = "hkf",
        description =
                "Runs the HKF paper's experiment: adds white noise to clean records, and prints each denoiser's gain in dB.")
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

    @Override
    public Integer call() throws UserException {
        var experiment = new HkfExperiment(snrDecibels, seconds, seed, Detectors.named(Detectors.AUTO, Kind.ICM));
        printRow("record", HkfExperiment.COLUMNS.stream());
        List<double[]> rows = new ArrayList<>();
        for (String record : records) {
            double[] gains = experiment.gains(folder.resolve(record + ".hea"));
            rows.add(gains);
            printRow(record, Arrays.stream(gains).mapToObj(gain -> Figures.text(gain, 1)));
        }
        printRow(
                "mean",
                IntStream.range(0, HkfExperiment.COLUMNS.size())
                        .mapToObj(column -> Figures.text(
                                rows.stream()
                                        .mapToDouble(row -> row[column])
                                        .average()
                                        .orElseThrow(),
                                1)));
        return 0;
    }

    private void printRow(String name, Stream<String> cells) {
        print("%-8s%s", name, cells.map("%12s"::formatted).collect(Collectors.joining()));
    }
}
