package org.rhythmdesk.cli.researcher.evaluate;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.analysis.Analyzer;
import org.rhythmdesk.analysis.Detectors;
import org.rhythmdesk.cli.common.AnalysisOptions;
import org.rhythmdesk.cli.common.ReadingOptions;
import org.rhythmdesk.cli.common.Refusals;
import org.rhythmdesk.cli.common.Subcommand;
import org.rhythmdesk.evaluation.clinic.AlertReport;
import org.rhythmdesk.evaluation.clinic.BeatReport;
import org.rhythmdesk.evaluation.clinic.Ec57Report;
import org.rhythmdesk.evaluation.clinic.FindingReport;
import org.rhythmdesk.evaluation.clinic.HardCases;
import org.rhythmdesk.evaluation.clinic.PlainForest;
import org.rhythmdesk.evaluation.clinic.ScoredEpisode;
import org.rhythmdesk.evaluation.clinic.SuggestionReport;
import org.rhythmdesk.io.LabelTables;
import org.rhythmdesk.io.Listing;
import org.rhythmdesk.io.source.FileNames;
import org.rhythmdesk.rhythm.Atlas;
import org.rhythmdesk.rhythm.features.FeatureSet;
import org.rhythmdesk.scoring.MitBih;
import org.rhythmdesk.task.UserException;
import org.rhythmdesk.training.atlas.AtlasTraining;
import org.rhythmdesk.training.data.NoiseBank;
import org.rhythmdesk.training.data.RecordSets;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code rhythmdesk evaluate FOLDER}. */
@Command(
        name = "evaluate",
        description =
                "Scores beats, their types, findings, suggestions and opinions against reference labels. The subcommands score the research methods.")
public final class EvaluateCommand extends Subcommand {
    @Parameters(
            arity = "0..1",
            paramLabel = "FOLDER",
            description =
                    "Recordings with .atr beats or label tables; or a folder that holds mitdb, nstdb and episodes.")
    @Nullable
    Path folder;

    @Option(
            names = "--atlas",
            paramLabel = "NAME",
            description = "An atlas to score; may be repeated. Default: default and paper.")
    List<String> atlases = new ArrayList<>();

    @Option(
            names = "--detector",
            paramLabel = "NAME",
            converter = AnalysisOptions.DetectorName.class,
            description = "Default: auto.")
    String detector = Detectors.AUTO;

    @Option(names = "--beats-only", description = "Scores no suggestions or opinions.")
    boolean beatsOnly;

    @Option(
            names = "--forest",
            paramLabel = "FOLDER",
            description = "Also scores a random forest that is trained on these episodes' features.")
    @Nullable
    Path forestFolder;

    @Option(
            names = "--hard",
            paramLabel = "FOLDER",
            description = "Hard cases with an expected.csv. Default: ../files/hard from FOLDER, if it is there.")
    @Nullable
    Path hardFolder;

    @Mixin
    ReadingOptions reading = new ReadingOptions();

    @Override
    public Integer call() throws UserException {
        Path root = folder;
        if (root == null) {
            throw wrongUsage("Name a FOLDER or a subcommand");
        }
        if (!Files.exists(root)) {
            throw new UserException(root, "no such file or folder");
        }
        Set<String> reported = new HashSet<>();
        Refusals refusals = new Refusals(err());
        Consumer<UserException> once = refusal -> {
            if (reported.add(String.valueOf(refusal.getMessage()))) {
                refusals.accept(refusal);
            }
        };
        boolean collection = Files.isDirectory(root.resolve("episodes/test"));
        Path episodes = collection
                ? root.resolve("episodes/test")
                : Files.isDirectory(root.resolve("test")) ? root.resolve("test") : root;
        boolean hasBeats = printBeats(root, episodes, collection, once);
        if (!beatsOnly && (!hasBeats || LabelTables.existBeside(episodes))) {
            for (String atlas : atlases.isEmpty() ? Atlas.SHIPPED : atlases) {
                printSuggestions(atlas, episodes, once);
            }
            for (Path hard : hardFolder != null
                    ? List.of(hardFolder)
                    : List.of(root.resolve("../files/hard"), root.resolve("../files/hard-more"))) {
                printHardCases(hard);
            }
        }
        if (!beatsOnly) {
            printTypesAndFindings(root, episodes, collection, once);
        }
        return refusals.status();
    }

    private boolean printBeats(Path root, Path episodes, boolean collection, Consumer<UserException> refused)
            throws UserException {
        String name = Detectors.resolve(detector, reading.kind, firstAtlas());
        BeatReport report =
                new BeatReport(Detectors.named(name, reading.kind), reading.toReadOptions(), refused, out()::println);
        report.printHeading(name);
        boolean any = false;
        for (Path set :
                collection ? List.of(root.resolve("mitdb"), root.resolve("nstdb"), episodes) : List.of(episodes)) {
            List<Path> ds2 = MitBih.headers(set, MitBih.DS2);
            // The other MIT-BIH records were trained on, and would flatter the score.
            boolean mitBih = ds2.stream().allMatch(Files::exists);
            any |= Files.exists(set)
                    && report.print(
                            mitBih
                                    ? "MIT-BIH DS2"
                                    : FileNames.name(set.toAbsolutePath().normalize()),
                            mitBih ? ds2 : Listing.of(List.of(set)).recordings(),
                            progress());
        }
        if (!any) {
            print("  No recording has reference beats");
        }
        return any;
    }

    private void printTypesAndFindings(Path root, Path episodes, boolean collection, Consumer<UserException> refused)
            throws UserException {
        Analyzer analyzer = Analyzer.of(firstAtlas()).withDetector(detector);
        Ec57Report table = new Ec57Report(analyzer, reading.toReadOptions(), refused, out()::println);
        Path records = collection ? root.resolve("mitdb") : episodes;
        List<Path> ds2 = MitBih.headers(records, MitBih.DS2);
        boolean mitBih = ds2.stream().allMatch(Files::exists);
        List<Path> annotated = mitBih || collection
                ? ds2
                : Listing.of(List.of(records)).recordings().stream()
                        .filter(file -> Files.exists(file.resolveSibling(FileNames.stem(file) + ".atr")))
                        .toList();
        if (mitBih || !collection && !annotated.isEmpty() && !LabelTables.existBeside(episodes)) {
            out().println();
            table.print(
                    mitBih
                            ? "MIT-BIH DS2"
                            : FileNames.name(records.toAbsolutePath().normalize()),
                    annotated,
                    progress());
        }
        if (collection && Files.isDirectory(root.resolve("more"))) {
            RecordSets more = new RecordSets(root.resolve("more"), "test", patient -> true);
            out().println();
            table.print(
                    "more/holter",
                    more.of("holter").stream().map(RecordSets.Entry::header).toList(),
                    progress());
            out().println();
            FindingReport findings = new FindingReport(more, analyzer, out()::println);
            findings.print();
            if (mitBih) {
                // This record's QRS complexes are notched, so a mark that hops between their peaks shows here.
                findings.printRmssd(records.resolve("111.hea"));
            }
        }
    }

    private void printSuggestions(String name, Path folder, Consumer<UserException> refused) throws UserException {
        Atlas atlas = Atlas.named(name);
        List<ScoredEpisode> scored = ScoredEpisode.inFolder(
                folder, reading.toReadOptions(), Analyzer.of(atlas).withDetector(detector), refused, progress());
        SuggestionReport report = new SuggestionReport(out()::println);
        out().println();
        report.print(name, scored);
        new AlertReport(out()::println).print(scored);
        FindingReport.printVentricular(scored, out()::println);
        if (forestFolder != null && !atlas.isAsPublished()) {
            Path noise = forestFolder.resolve("../../nstdb");
            AtlasTraining plain = new AtlasTraining(
                    FeatureSet.withId(atlas.featureSetId()).orElseThrow(),
                    atlas.detector(),
                    reading.toReadOptions(),
                    false,
                    Files.isDirectory(noise) ? NoiseBank.read(noise, 0, 1) : NoiseBank.simulated(),
                    AtlasTraining.USUAL_COPIES,
                    Files.isDirectory(noise.resolveSibling("more")) ? noise.resolveSibling("more") : null,
                    patient -> true,
                    1);
            report.printBeside(
                    "A random forest with the same features, altered copies and safety rules",
                    scored,
                    new PlainForest(plain.examples(forestFolder, refused, progress())));
            forestFolder = null;
        }
    }

    private void printHardCases(Path hard) throws UserException {
        if (hardFolder != null || Files.isDirectory(hard)) {
            Map<String, List<String>> results =
                    HardCases.check(hard, Analyzer.of(firstAtlas()).withDetector(detector));
            print(
                    "%nHard cases: %d of %d give their stated result",
                    results.values().stream().filter(List::isEmpty).count(), results.size());
            results.forEach((file, faults) -> faults.forEach(fault -> print("  %s: %s", file, fault)));
        }
    }

    private Atlas firstAtlas() throws UserException {
        return Atlas.named(atlases.isEmpty() ? "default" : atlases.get(0));
    }
}
