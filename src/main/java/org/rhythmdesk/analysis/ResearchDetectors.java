package org.rhythmdesk.analysis;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.rhythmdesk.detect.BeatDetector;
import org.rhythmdesk.detect.birnn.BiRnn;
import org.rhythmdesk.detect.birnn.BiRnnDetector;
import org.rhythmdesk.detect.deepmf.DeepMfDetector;
import org.rhythmdesk.detect.deepmf.DeepMfNetwork;
import org.rhythmdesk.detect.ear.EarModel;
import org.rhythmdesk.detect.ear.EarTracker;
import org.rhythmdesk.detect.ear.HilbertMatchedFilter;
import org.rhythmdesk.detect.ear.PlainMatchedFilter;
import org.rhythmdesk.detect.smf.SmfDesign;
import org.rhythmdesk.detect.smf.SmfDetector;
import org.rhythmdesk.neural.Weights;
import org.rhythmdesk.neural.WeightsFile;
import org.rhythmdesk.recording.Kind;
import org.rhythmdesk.task.UserException;

/** The detectors that need a shipped model of their own. Each model is loaded once, and shared by all threads. */
public final class ResearchDetectors {
    private static final Map<String, BeatDetector> LOADED = new HashMap<>();

    private ResearchDetectors() {}

    @FunctionalInterface
    private interface Loading {
        BeatDetector from(Weights weights) throws UserException;
    }

    /**
     * Empty if the name is none of these.
     *
     * @throws EngineUnavailableException if it needs the neural engine, and that cannot load here
     */
    public static Optional<BeatDetector> named(String name, Kind kind) throws UserException {
        return Optional.ofNullable(
                switch (name) {
                    case "auto" -> kind == Kind.EAR ? earTracker() : null;
                    case "mf" -> new PlainMatchedFilter(earTracker().model());
                    case "mf-ht" -> new HilbertMatchedFilter(null);
                    case "smf-ppo", "smf-sac" -> smf(name, kind);
                    case "deep-mf" -> deepMf();
                    case "bi-rnn" -> loaded(name, BiRnn.MODEL_KIND, BiRnnDetector::new);
                    default -> null;
                });
    }

    public static EarTracker earTracker() throws UserException {
        return (EarTracker) loaded("ear-tracker", EarModel.MODEL_KIND, weights -> new EarTracker(EarModel.of(weights)));
    }

    /** {@code smf-ppo} or {@code smf-sac}, for that kind of lead. Do not close it. */
    public static SmfDetector smf(String name, Kind kind) throws UserException {
        return (SmfDetector) loaded(kind == Kind.EAR ? name + "-ear" : name, SmfDesign.MODEL_KIND, SmfDetector::new);
    }

    /** Do not close it. */
    public static DeepMfDetector deepMf() throws UserException {
        return (DeepMfDetector) loaded("deep-mf", DeepMfNetwork.MODEL_KIND, DeepMfDetector::new);
    }

    /** The detector in a model file that a user trained. */
    public static BeatDetector fromFile(Path file) throws UserException {
        Weights weights = WeightsFile.read(
                file, SmfDesign.MODEL_KIND, DeepMfNetwork.MODEL_KIND, BiRnn.MODEL_KIND, EarModel.MODEL_KIND);
        return switch (weights.kind()) {
            case SmfDesign.MODEL_KIND -> new SmfDetector(weights);
            case DeepMfNetwork.MODEL_KIND -> new DeepMfDetector(weights);
            case BiRnn.MODEL_KIND -> new BiRnnDetector(weights);
            default -> new EarTracker(EarModel.of(weights));
        };
    }

    private static synchronized BeatDetector loaded(String model, String kind, Loading loading) throws UserException {
        BeatDetector detector = LOADED.get(model);
        if (detector == null) {
            detector = loading.from(WeightsFile.shipped(model, kind));
            LOADED.put(model, detector);
        }
        return detector;
    }
}
