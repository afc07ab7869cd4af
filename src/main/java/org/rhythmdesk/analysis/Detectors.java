package org.rhythmdesk.analysis;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.detect.BeatDetector;
import org.rhythmdesk.detect.birnn.BiRnn;
import org.rhythmdesk.detect.classic.Gqrs;
import org.rhythmdesk.detect.classic.MatchedFilter;
import org.rhythmdesk.detect.classic.MaximaSearch;
import org.rhythmdesk.detect.classic.PanTompkins;
import org.rhythmdesk.detect.deepmf.DeepMfNetwork;
import org.rhythmdesk.detect.ear.EarModel;
import org.rhythmdesk.detect.smf.SmfDesign;
import org.rhythmdesk.detect.unet.UNetDetector;
import org.rhythmdesk.detect.vote.Vote;
import org.rhythmdesk.neural.Weights;
import org.rhythmdesk.neural.WeightsFile;
import org.rhythmdesk.recording.Kind;
import org.rhythmdesk.task.UserException;

/** The beat detectors, by the names that the command line uses. */
public final class Detectors {
    public static final String AUTO = "auto";
    public static final List<String> NAMES = List.of(
            AUTO,
            "vote",
            "gqrs",
            "pan-tompkins",
            "maxima",
            "matched-filter",
            "mf-ht",
            "smf-ppo",
            "smf-sac",
            "deep-mf",
            "unet",
            "bi-rnn");

    private static final Map<String, BeatDetector> FROM_FILES = new HashMap<>();
    private static @Nullable BeatDetector unet;

    private Detectors() {}

    /** The detector of that name, with its model for that kind of lead; or the one in the model file at that path. */
    public static BeatDetector named(String name, Kind kind) throws UserException {
        if (name.endsWith(WeightsFile.EXTENSION)) {
            return fromFile(Path.of(name));
        }
        Optional<BeatDetector> research = ResearchDetectors.named(name, kind);
        return research.isPresent()
                ? research.get()
                : switch (name) {
                    case AUTO, "unet" -> unet();
                    case "vote" -> new Vote();
                    case "gqrs" -> new Gqrs();
                    case "pan-tompkins" -> new PanTompkins();
                    case "maxima" -> new MaximaSearch();
                    case "matched-filter" -> new MatchedFilter();
                    default ->
                        throw new UserException(
                                "There is no detector \"" + name + "\"; choose one of " + String.join(", ", NAMES));
                };
    }

    private static synchronized BeatDetector unet() throws UserException {
        if (unet == null) {
            unet = UNetDetector.shipped();
        }
        return unet;
    }

    /** Each file is read once, not once for each recording. */
    private static synchronized BeatDetector fromFile(Path file) throws UserException {
        String key = file.toAbsolutePath() + "@" + file.toFile().lastModified();
        BeatDetector detector = FROM_FILES.get(key);
        if (detector == null) {
            Weights weights = WeightsFile.read(
                    file,
                    UNetDetector.KIND,
                    SmfDesign.MODEL_KIND,
                    DeepMfNetwork.MODEL_KIND,
                    BiRnn.MODEL_KIND,
                    EarModel.MODEL_KIND);
            detector = weights.kind().equals(UNetDetector.KIND)
                    ? new UNetDetector(weights.tensors())
                    : ResearchDetectors.fromFile(file);
            FROM_FILES.put(key, detector);
        }
        return detector;
    }
}
