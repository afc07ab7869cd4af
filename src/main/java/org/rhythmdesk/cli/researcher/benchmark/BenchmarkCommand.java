package org.rhythmdesk.cli.researcher.benchmark;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.analysis.Analyzer;
import org.rhythmdesk.analysis.Detectors;
import org.rhythmdesk.app.SampleFolder;
import org.rhythmdesk.benchmark.MapSpeed;
import org.rhythmdesk.benchmark.ScaleSpeed;
import org.rhythmdesk.benchmark.StageSpeed;
import org.rhythmdesk.cli.common.AnalysisOptions;
import org.rhythmdesk.cli.common.PositiveCount;
import org.rhythmdesk.cli.common.ReadingOptions;
import org.rhythmdesk.cli.common.Refusals;
import org.rhythmdesk.cli.common.Subcommand;
import org.rhythmdesk.io.Recordings;
import org.rhythmdesk.recording.Kind;
import org.rhythmdesk.recording.Lead;
import org.rhythmdesk.rhythm.projection.Example;
import org.rhythmdesk.task.UserException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code rhythmdesk benchmark [PATH…]}. */
@Command(
        name = "benchmark",
        description =
                "Times each stage of the analysis and the whole, warm, one recording at a time. The subcommands time the rest.",
        subcommands = {
            BenchmarkCommand.Reading.class,
            BenchmarkCommand.DayOfBeats.class,
            BenchmarkCommand.Week.class,
            BenchmarkCommand.Memory.class,
            BenchmarkCommand.AtlasMap.class
        })
public final class BenchmarkCommand extends Subcommand {
    @Parameters(paramLabel = "PATH", description = "Recordings, or folders of them. Default: the sample episodes.")
    List<Path> paths = new ArrayList<>();

    @Mixin
    ReadingOptions reading = new ReadingOptions();

    @Mixin
    AnalysisOptions analysis = new AnalysisOptions();

    @Override
    public Integer call() throws UserException {
        Refusals refusals = new Refusals(err());
        Analyzer analyzer = analysis.analyzer();
        boolean atlasChooses = analysis.detector.equals(Detectors.AUTO) && reading.kind == Kind.ICM;
        try (SampleFolder samples = SampleFolder.create()) {
            StageSpeed.measure(
                    refusals.recordingsAmong(paths.isEmpty() ? List.of(samples.path()) : paths),
                    reading.toReadOptions(),
                    analyzer,
                    Detectors.named(atlasChooses ? analyzer.atlas().detector() : analysis.detector, reading.kind),
                    refusals,
                    out()::println);
        }
        return refusals.status();
    }

    @Command(
            name = "reading",
            description =
                    "Times the reading of 24 h of WFDB and EDF and of a million CSV rows, and of a tenth of each.")
    static final class Reading extends Subcommand {
        @Override
        public Integer call() throws UserException {
            try (SampleFolder scratch = SampleFolder.create()) {
                new ScaleSpeed(out()::println).reading(scratch.path());
            }
            return 0;
        }
    }

    /** A benchmark on one lead, repeated to length. */
    abstract static class OnRepeatedLead extends Subcommand {
        @Parameters(
                arity = "0..1",
                paramLabel = "FILE",
                description = "The recording to repeat. Default: a simulated one at 360 Hz.")
        @Nullable
        Path file;

        final Lead lead() throws UserException {
            return file == null
                    ? ScaleSpeed.simulatedLead()
                    : Recordings.read(file).lead();
        }
    }

    @Command(name = "beats", description = "Times detectors on 24 h of signal.")
    static final class DayOfBeats extends OnRepeatedLead {
        @Option(
                names = "--detector",
                split = ",",
                paramLabel = "NAME",
                converter = AnalysisOptions.DetectorName.class,
                description = "Default: ${DEFAULT-VALUE}.")
        List<String> detectors = List.of("auto", "vote", "gqrs", "pan-tompkins");

        @Override
        public Integer call() throws UserException {
            new ScaleSpeed(out()::println).beats(lead(), detectors);
            return 0;
        }
    }

    @Command(name = "week", description = "Times the whole analysis of one day and of seven, with the peak memory.")
    static final class Week extends OnRepeatedLead {
        @Override
        public Integer call() throws UserException {
            new ScaleSpeed(out()::println).week(lead(), Analyzer.standard());
            return 0;
        }
    }

    @Command(name = "memory", description = "Watches the resident memory over many episodes.")
    static final class Memory extends Subcommand {
        @Parameters(
                arity = "1..*",
                paramLabel = "PATH",
                description = "The episodes, which are analysed round and round.")
        List<Path> paths = new ArrayList<>();

        @Option(
                names = "--episodes",
                paramLabel = "N",
                converter = PositiveCount.class,
                description = "Default: ${DEFAULT-VALUE}.")
        int episodes = 10_000;

        @Override
        public Integer call() throws UserException {
            Refusals refusals = new Refusals(err());
            new ScaleSpeed(out()::println)
                    .memory(refusals.recordingsAmong(paths), Analyzer.standard(), episodes, refusals);
            return refusals.status();
        }
    }

    @Command(
            name = "map",
            description =
                    "Times the building of an atlas from simulated sub-episodes' features, and t-SNE beside Smile's exact one.")
    static final class AtlasMap extends Subcommand {
        @Option(
                names = "--points",
                paramLabel = "N",
                converter = PositiveCount.class,
                description = "Default: ${DEFAULT-VALUE}.")
        int points = 25_000;

        @Option(
                names = "--exact",
                split = ",",
                paramLabel = "N",
                converter = PositiveCount.class,
                description = "The sizes at which to compare. Default: ${DEFAULT-VALUE}.")
        List<Integer> exactSizes = List.of(2000, 5000);

        @Override
        public Integer call() throws UserException {
            if (Math.min(points, Collections.min(exactSizes)) < 100) {
                throw wrongUsage("A map needs 100 points or more");
            }
            List<Example> examples =
                    MapSpeed.examples(Math.max(points, Collections.max(exactSizes)), Analyzer.standard(), progress());
            MapSpeed speed = new MapSpeed(out()::println);
            speed.atlas(examples.subList(0, points));
            exactSizes.forEach(size -> speed.besideExact(examples.subList(0, size)));
            return 0;
        }
    }
}
