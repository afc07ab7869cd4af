package org.rhythmdesk.cli.researcher.ear;

import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.rhythmdesk.cli.common.Figures;
import org.rhythmdesk.cli.common.PositiveCount;
import org.rhythmdesk.cli.common.Subcommand;
import org.rhythmdesk.evaluation.ear.EarCrossValidation;
import org.rhythmdesk.evaluation.ear.EarScores;
import org.rhythmdesk.evaluation.ear.StateClassification;
import org.rhythmdesk.evaluation.ear.SubjectFolds;
import org.rhythmdesk.hrv.Hrv;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.task.UserException;
import org.rhythmdesk.training.ear.EarRecording;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code rhythmdesk evaluate states}. */
@Command(
        name = "states",
        description =
                "Classifies the states in recordings.csv by heart-rate variability, from the ear beats and from the chest beats.")
public final class EvaluateStatesCommand extends Subcommand {
    @Mixin
    private EarFolderOptions folder = new EarFolderOptions();

    @Option(
            names = "--splits",
            paramLabel = "N",
            converter = PositiveCount.class,
            description = "Monte Carlo splits by subject. Default: 100.")
    private int splits = 100;

    @Option(
            names = "--folds",
            paramLabel = "N",
            description = "Folds of subjects in which the ear detector is trained. Default: 3.")
    private int folds = 3;

    @Option(
            names = "--smf-steps",
            paramLabel = "N",
            description =
                    "Also classifies from the beats of an SMF that is trained for N supervised steps in each fold.")
    private int smfSteps;

    @Option(names = "--seed", paramLabel = "N", description = "Default: 1.")
    private long seed = 1;

    @Override
    public Integer call() throws UserException {
        List<EarRecording> recordings = folder.read(progress()).stream()
                .filter(recording -> !recording.state().isEmpty())
                .toList();
        if (recordings.isEmpty()) {
            throw new UserException(
                    folder.paths.get(0),
                    "no recording has a state; list file, subject and state in a recordings.csv beside them");
        }
        var validation = new EarCrossValidation(SubjectFolds.of(recordings, folds));
        List<EarScores.Scored> tracked =
                validation.withoutNetworks(progress()).get(0).recordings();
        List<EarScores.Scored> usable =
                tracked.stream().filter(EarScores.Scored::heartbeat).toList();
        report("Chest beats, all recordings", tracked, scored -> scored.truth().beats());
        report(
                "Chest beats, where the ear lead is usable",
                usable,
                scored -> scored.truth().beats());
        report("Ear beats", usable, EarScores.Scored::beats);
        if (smfSteps > 0) {
            List<EarScores> smf = validation.smf(smfSteps, seed, progress());
            // An SMF finds beats in any noise, so it is given the same recordings as the default detector.
            List<EarScores.Scored> all = smf.get(0).recordings();
            report(
                    "SMF's ear beats",
                    IntStream.range(0, all.size())
                            .filter(i -> tracked.get(i).heartbeat())
                            .mapToObj(all::get)
                            .toList(),
                    EarScores.Scored::beats);
            EarScoreTable.printHeader(this);
            EarScoreTable.print(this, smf);
        }
        return 0;
    }

    private void report(String title, List<EarScores.Scored> recordings, Function<EarScores.Scored, Beats> beats)
            throws UserException {
        List<StateClassification.Section> sections = recordings.stream()
                .flatMap(scored -> StateClassification.Section.of(
                        scored.truth().subject(),
                        scored.truth().state(),
                        Hrv.of(beats.apply(scored), scored.truth().recording().lead(), List.of()))
                        .stream())
                .toList();
        StateClassification result = StateClassification.of(sections, splits, seed, progress());
        print(
                "%s: %d sections of %d subjects, %d splits",
                title, result.sections(), result.subjects(), result.splits());
        print(
                "  accuracy %.3f (always the commonest state: %.3f), balanced accuracy %.3f",
                result.accuracy(), result.majorityAccuracy(), result.balancedAccuracy());
        print(
                "  %-16s%s",
                "true \\ predicted",
                result.states().stream().map("%14s"::formatted).collect(Collectors.joining()));
        for (int actual = 0; actual < result.states().size(); actual++) {
            int row = actual;
            print(
                    "  %-16s%s",
                    result.states().get(row),
                    IntStream.range(0, result.states().size())
                            .mapToObj(predicted -> "%14s".formatted(Figures.text(result.share(row, predicted), 3)))
                            .collect(Collectors.joining()));
        }
    }
}
