package org.rhythmdesk.cli.researcher.evaluate;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.rhythmdesk.cli.common.Figures;
import org.rhythmdesk.cli.common.PositiveCount;
import org.rhythmdesk.cli.common.Refusals;
import org.rhythmdesk.cli.common.Subcommand;
import org.rhythmdesk.evaluation.icm.IcmExperiment;
import org.rhythmdesk.recording.Label;
import org.rhythmdesk.rhythm.Confusion;
import org.rhythmdesk.task.UserException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code rhythmdesk evaluate icm}. */
@Command(
        name = "icm",
        description = "Trains and scores the ICM paper's two baselines, and its own method without the noise step.")
public final class EvaluateIcmCommand extends Subcommand {
    @Parameters(
            paramLabel = "FOLDER",
            description = "Holds the folders train and test, with episodes.csv and sub-episodes.csv.")
    private Path folder = Path.of("");

    @Option(
            names = "--width",
            paramLabel = "N",
            converter = PositiveCount.class,
            description = "Channels of the ResNet's first blocks; the original has 64. Default: 16.")
    private int width = 16;

    @Option(
            names = "--steps",
            paramLabel = "N",
            converter = PositiveCount.class,
            description = "The ResNet's batches of 32 sub-episodes. Default: 1000.")
    private int steps = 1000;

    @Option(names = "--seed", paramLabel = "N", description = "Default: 1.")
    private long seed = 1;

    @Override
    public Integer call() throws UserException {
        if (!Files.isDirectory(folder.resolve("train")) || !Files.isDirectory(folder.resolve("test"))) {
            throw new UserException(folder, "it must hold the folders train and test");
        }
        Refusals refusals = new Refusals(err());
        print("%-24s%s%7s", "F1", cells(Label::id), "mean");
        new IcmExperiment(width, steps, seed)
                .run(folder.resolve("train"), folder.resolve("test"), refusals, progress(), this::printRow);
        print("In brackets: specificity/sensitivity");
        return refusals.status();
    }

    private void printRow(String method, Confusion confusion) {
        print(
                "%-24s%s%7s",
                method,
                cells(label -> "%s (%s/%s)"
                        .formatted(
                                Figures.text(confusion.f1(label), 3),
                                Figures.text(confusion.specificity(label), 2),
                                Figures.text(confusion.sensitivity(label), 2))),
                Figures.text(confusion.meanF1(), 3));
    }

    private static String cells(Function<Label, String> cell) {
        return Stream.of(Label.values()).map(cell).map("%19s"::formatted).collect(Collectors.joining());
    }
}
