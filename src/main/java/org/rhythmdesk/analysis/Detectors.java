package org.rhythmdesk.analysis;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.rhythmdesk.detect.BeatDetector;
import org.rhythmdesk.detect.birnn.BiRnn;
import org.rhythmdesk.detect.birnn.BiRnnDetector;
import org.rhythmdesk.detect.classic.Gqrs;
import org.rhythmdesk.detect.classic.MatchedFilter;
import org.rhythmdesk.detect.classic.MaximaSearch;
import org.rhythmdesk.detect.classic.PanTompkins;
import org.rhythmdesk.detect.deepmf.DeepMfDetector;
import org.rhythmdesk.detect.deepmf.DeepMfNetwork;
import org.rhythmdesk.detect.ear.EarModel;
import org.rhythmdesk.detect.ear.EarTracker;
import org.rhythmdesk.detect.ear.HilbertMatchedFilter;
import org.rhythmdesk.detect.ear.PlainMatchedFilter;
import org.rhythmdesk.detect.smf.SmfDesign;
import org.rhythmdesk.detect.smf.SmfDetector;
import org.rhythmdesk.detect.unet.UNetDetector;
import org.rhythmdesk.detect.vote.Vote;
import org.rhythmdesk.neural.Weights;
import org.rhythmdesk.neural.WeightsFile;
import org.rhythmdesk.recording.Kind;
import org.rhythmdesk.rhythm.Atlas;
import org.rhythmdesk.task.UserException;

/** The beat detectors, by the names that the command line uses. Each model is loaded once, and shared by all threads: never close one. */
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

    private static final Map<String, BeatDetector> LOADED = new HashMap<>();

    private interface Model {
        Weights read() throws UserException;
    }

    private Detectors() {}

    /** What a name means beside an atlas: for a monitor's lead, {@code auto} is the detector that it was trained with. */
    public static String resolve(String name, Kind kind, Atlas atlas) {
        return name.equals(AUTO) && kind == Kind.ICM ? atlas.detector() : name;
    }

    /**
     * The detector of that name, with its model for that kind of lead; or the one in the model file at that path.
     *
     * @throws org.rhythmdesk.neural.EngineUnavailableException if it needs the neural engine, and that cannot load here
     */
    public static BeatDetector named(String name, Kind kind) throws UserException {
        if (name.endsWith(WeightsFile.EXTENSION)) {
            return fromFile(Path.of(name));
        }
        return switch (name) {
            case AUTO -> kind == Kind.EAR ? earTracker() : named("unet", kind);
            case "vote" -> new Vote();
            case "gqrs" -> new Gqrs();
            case "pan-tompkins" -> new PanTompkins();
            case "maxima" -> new MaximaSearch();
            case "matched-filter" -> new MatchedFilter();
            case "mf" -> new PlainMatchedFilter(earTracker().model());
            case "mf-ht" -> new HilbertMatchedFilter(null);
            case "smf-ppo", "smf-sac" -> smf(name, kind);
            case "deep-mf" -> deepMf();
            case "unet" -> shipped(name, UNetDetector.KIND);
            case "bi-rnn" -> shipped(name, BiRnn.MODEL_KIND);
            default ->
                throw new UserException(
                        "There is no detector \"" + name + "\"; choose one of " + String.join(", ", NAMES));
        };
    }

    public static EarTracker earTracker() throws UserException {
        return (EarTracker) shipped("ear-tracker", EarModel.MODEL_KIND);
    }

    /** {@code smf-ppo} or {@code smf-sac}, for that kind of lead. */
    public static SmfDetector smf(String name, Kind kind) throws UserException {
        return (SmfDetector) shipped(kind == Kind.EAR ? name + "-ear" : name, SmfDesign.MODEL_KIND);
    }

    public static DeepMfDetector deepMf() throws UserException {
        return (DeepMfDetector) shipped("deep-mf", DeepMfNetwork.MODEL_KIND);
    }

    private static BeatDetector shipped(String model, String modelKind) throws UserException {
        return loaded(model, () -> WeightsFile.shipped(model, modelKind));
    }

    private static BeatDetector fromFile(Path file) throws UserException {
        return loaded(
                file.toAbsolutePath() + "@" + file.toFile().lastModified(),
                () -> WeightsFile.read(
                        file,
                        UNetDetector.KIND,
                        SmfDesign.MODEL_KIND,
                        DeepMfNetwork.MODEL_KIND,
                        BiRnn.MODEL_KIND,
                        EarModel.MODEL_KIND));
    }

    private static synchronized BeatDetector loaded(String key, Model model) throws UserException {
        BeatDetector detector = LOADED.get(key);
        if (detector == null) {
            Weights weights = model.read();
            detector = switch (weights.kind()) {
                case UNetDetector.KIND -> new UNetDetector(weights.tensors());
                case SmfDesign.MODEL_KIND -> new SmfDetector(weights);
                case DeepMfNetwork.MODEL_KIND -> new DeepMfDetector(weights);
                case BiRnn.MODEL_KIND -> new BiRnnDetector(weights);
                default -> new EarTracker(EarModel.of(weights));
            };
            LOADED.put(key, detector);
        }
        return detector;
    }
}
