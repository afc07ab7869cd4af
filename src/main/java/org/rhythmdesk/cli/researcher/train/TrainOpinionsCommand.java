package org.rhythmdesk.cli.researcher.train;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.rhythmdesk.analysis.Analyzer;
import org.rhythmdesk.analysis.Detectors;
import org.rhythmdesk.analysis.Opinion;
import org.rhythmdesk.analysis.opinions.Calibration;
import org.rhythmdesk.cli.common.Refusals;
import org.rhythmdesk.cli.common.Subcommand;
import org.rhythmdesk.io.source.files.WholeFile;
import org.rhythmdesk.neural.WeightsFile;
import org.rhythmdesk.recording.Trigger;
import org.rhythmdesk.task.UserException;
import org.rhythmdesk.training.opinions.CalibrationAlerts;
import org.rhythmdesk.training.opinions.CalibrationFit;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code rhythmdesk train opinions}. */
@Command(
        name = "opinions",
        description =
                "Calibrates the opinions' probabilities and limits on the training patients whom the detector never saw.")
public final class TrainOpinionsCommand extends Subcommand {
    @Parameters(paramLabel = "FOLDER", description = "The folder that holds mitdb, episodes and more.")
    Path data = Path.of("");

    @Option(names = "--out", required = true, paramLabel = "FILE", description = "The model file to write.")
    Path out = Path.of("");

    @Option(names = "--seed", paramLabel = "N", description = "Default: ${DEFAULT-VALUE}.")
    long seed = 1;

    @Override
    public Integer call() throws UserException {
        WholeFile.check(out);
        Refusals refusals = new Refusals(err());
        List<CalibrationAlerts.Known> alerts =
                new CalibrationAlerts(data, Analyzer.standard(), seed).read(refusals, progress());
        Calibration calibration = CalibrationFit.of(alerts);
        WeightsFile.write(
                out,
                calibration
                        .toWeights()
                        .with("detector", Detectors.traceDetector().model().checksum()));
        print("Wrote %s", out);
        for (Trigger trigger : Trigger.values()) {
            for (boolean truth : List.of(true, false)) {
                Map<Opinion, Long> counts = alerts.stream()
                        .filter(alert -> alert.testimony().trigger() == trigger && alert.trueAlert() == truth)
                        .collect(Collectors.groupingBy(
                                alert -> calibration.opinion(trigger, calibration.probability(alert.testimony())),
                                TreeMap::new,
                                Collectors.counting()));
                if (!counts.isEmpty()) {
                    print(
                            "%s, %s: %s",
                            trigger.id(),
                            truth,
                            counts.entrySet().stream()
                                    .map(count -> count.getValue() + " "
                                            + count.getKey().id())
                                    .collect(Collectors.joining(", ")));
                }
            }
        }
        return refusals.status();
    }
}
