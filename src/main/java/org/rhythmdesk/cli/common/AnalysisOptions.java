package org.rhythmdesk.cli.common;

import java.util.Iterator;
import java.util.Locale;
import org.rhythmdesk.analysis.Analyzer;
import org.rhythmdesk.analysis.Detectors;
import org.rhythmdesk.neural.WeightsFile;
import org.rhythmdesk.recording.Kind;
import org.rhythmdesk.rhythm.Atlas;
import org.rhythmdesk.task.UserException;
import picocli.CommandLine;
import picocli.CommandLine.Option;

/** The options of every command that analyses recordings. */
public final class AnalysisOptions {
    @Option(
            names = "--detector",
            paramLabel = "NAME",
            converter = DetectorName.class,
            completionCandidates = DetectorName.class,
            description = "One of the detectors below, or a model file. Default: auto.")
    public String detector = Detectors.AUTO;

    @Option(names = "--atlas", paramLabel = "NAME", description = "default, paper, or an atlas file. Default: default.")
    public String atlas = "default";

    public Analyzer analyzer() throws UserException {
        return Analyzer.of(Atlas.named(atlas)).withDetector(detector);
    }

    /** Returns the name of the detector that {@link #analyzer} would use. The atlas is read only if it decides that. */
    public String detectorFor(Kind kind) throws UserException {
        return atlas.equals("default") ? detector : Detectors.resolve(detector, kind, Atlas.named(atlas));
    }

    public static final class DetectorName implements CommandLine.ITypeConverter<String>, Iterable<String> {
        @Override
        public String convert(String text) {
            String name = text.toLowerCase(Locale.ROOT);
            if (Detectors.NAMES.contains(name)) {
                return name;
            }
            if (text.endsWith(WeightsFile.EXTENSION)) {
                return text;
            }
            throw new CommandLine.TypeConversionException(
                    "'" + text + "' is no .rdm file and none of " + String.join(", ", Detectors.NAMES));
        }

        @Override
        public Iterator<String> iterator() {
            return Detectors.NAMES.iterator();
        }
    }
}
