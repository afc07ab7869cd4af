package org.rhythmdesk.analysis;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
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
import org.rhythmdesk.detect.trace.TraceDetector;
import org.rhythmdesk.detect.trace.TraceModel;
import org.rhythmdesk.detect.unet.FirstUNet;
import org.rhythmdesk.detect.vote.Vote;
import org.rhythmdesk.neural.EngineUnavailableException;
import org.rhythmdesk.neural.WeightsFile;
import org.rhythmdesk.recording.Kind;
import org.rhythmdesk.rhythm.Atlas;
import org.rhythmdesk.task.UserException;

/**
 * The built-in beat detectors, by the names that the command line uses. Each model is loaded once and shared by all
 * threads, so never close a detector that comes from here.
 */
public final class Detectors {
    /** The name that stands for the best detector for the kind of lead. */
    public static final String AUTO = "auto";

    private static final DetectorModel EAR_TRACKER =
            new DetectorModel(EarModel.MODEL_KIND, weights -> new EarTracker(EarModel.of(weights)));
    private static final DetectorModel TRACE = new DetectorModel(TraceModel.KIND, TraceDetector::new);
    private static final DetectorModel FIRST_UNET =
            new DetectorModel(FirstUNet.KIND, weights -> new FirstUNet(weights.tensors(), traceDetector()));
    private static final DetectorModel SMF =
            new DetectorModel(SmfDesign.MODEL_KIND, weights -> new SmfDetector(weights));

    /** Every built-in detector. The options, the help and the Lab all follow this list. */
    public static final List<DetectorDescriptor> ALL = List.of(
            new DetectorDescriptor(
                    AUTO,
                    "The best for the lead: the ear tracker for an ear lead, otherwise the atlas's detector",
                    EAR_TRACKER,
                    kind -> kind == Kind.EAR ? earTracker() : named("unet", kind)),
            DetectorDescriptor.plain("vote", "A vote among the four classic detectors below", kind -> new Vote()),
            DetectorDescriptor.plain("gqrs", "The GQRS algorithm of the WFDB library", kind -> new Gqrs()),
            DetectorDescriptor.plain("pan-tompkins", "The Pan-Tompkins algorithm", kind -> new PanTompkins()),
            DetectorDescriptor.plain("maxima", "A search for local maxima", kind -> new MaximaSearch()),
            DetectorDescriptor.plain(
                    "matched-filter", "A matched filter, for monitor leads", kind -> new MatchedFilter()),
            DetectorDescriptor.plain(
                    "mf-ht",
                    "A matched filter with a Hilbert envelope, for ear leads",
                    kind -> new HilbertMatchedFilter(null)),
            DetectorDescriptor.trainedForEachLead("smf-ppo", "The sequential matched filter, trained by PPO", SMF),
            DetectorDescriptor.trainedForEachLead("smf-sac", "The sequential matched filter, trained by SAC", SMF),
            DetectorDescriptor.trained(
                    "deep-mf",
                    "The deep matched filter, for ear leads",
                    new DetectorModel(DeepMfNetwork.MODEL_KIND, weights -> new DeepMfDetector(weights))),
            DetectorDescriptor.trained(
                    "unet", "Two U-Nets that read beats, their types, P waves and quality, for monitor leads", TRACE),
            DetectorDescriptor.trained(
                    "bi-rnn",
                    "A bidirectional recurrent network, the baseline for SMF",
                    new DetectorModel(BiRnn.MODEL_KIND, weights -> new BiRnnDetector(weights))),
            DetectorDescriptor.plain(
                    "mf",
                    "One fixed template and threshold, the baseline for ear leads",
                    kind -> new PlainMatchedFilter(earTracker().model())));

    /** The names of {@link #ALL}, in the same order. */
    public static final List<String> NAMES =
            ALL.stream().map(DetectorDescriptor::name).toList();

    private Detectors() {}

    /**
     * Says which detector a name stands for when it is used with an atlas.
     *
     * @param name any detector's name, or the path of a model file
     * @param kind the kind of lead
     * @param atlas the atlas that will classify the beats
     * @return for {@link #AUTO} on a monitor's lead, the detector that the atlas was trained with; otherwise {@code
     *     name}, unchecked
     */
    public static String resolve(String name, Kind kind, Atlas atlas) {
        return name.equals(AUTO) && kind == Kind.ICM ? atlas.detector() : name;
    }

    /**
     * Returns a detector, and loads its model if this is its first use.
     *
     * @param name one of {@link #NAMES}, in lower case, or the path of a model file that ends in {@code .rdm}
     * @param kind the kind of lead, which chooses the model for {@link #AUTO} and the SMF detectors
     * @throws UserException if there is no such detector, or the file is missing, damaged or holds another kind of model
     * @throws org.rhythmdesk.neural.EngineUnavailableException if the detector needs the neural engine, and that cannot
     *     load on this machine
     */
    public static BeatDetector named(String name, Kind kind) throws UserException {
        if (name.endsWith(WeightsFile.EXTENSION)) {
            return DetectorModel.fromFile(Path.of(name), models());
        }
        if (!NAMES.contains(name)) {
            throw new UserException("There is no detector \"" + name + "\"; choose one of " + String.join(", ", NAMES));
        }
        return ALL.get(NAMES.indexOf(name)).create(kind);
    }

    /**
     * Returns the default detector for monitor leads, with its shipped model. An analysis also uses it to read types, P
     * waves and quality around the beats that another detector found.
     *
     * @throws UserException if the model is missing from the installation or damaged
     */
    public static TraceDetector traceDetector() throws UserException {
        return (TraceDetector) TRACE.shipped("unet");
    }

    private static List<DetectorModel> models() {
        return Stream.concat(ALL.stream().flatMap(detector -> detector.model().stream()), Stream.of(FIRST_UNET))
                .toList();
    }

    /**
     * Names a detector of monitor leads with the checksums of the weights that take part: its own, and those of the networks
     * that read around its beats. A model that cannot be read has none, and an analysis then says why.
     */
    static String withChecksums(String name) {
        try {
            String reader = TRACE.shippedChecksum("unet");
            Optional<DetectorModel> model =
                    NAMES.contains(name) ? ALL.get(NAMES.indexOf(name)).model() : Optional.empty();
            String own = name.endsWith(WeightsFile.EXTENSION)
                    ? DetectorModel.fileChecksum(Path.of(name), models())
                    : model.isPresent() ? model.get().shippedChecksum(name) : reader;
            return name + " " + (own.equals(reader) ? own : own + "+" + reader);
        } catch (UserException unreadable) {
            return name;
        }
    }

    /**
     * Returns the checksum of the weights that read types, P waves and quality for a detector. An atlas states it.
     *
     * @param detector any detector
     * @throws UserException if the shipped model is missing or damaged
     */
    public static String readerChecksum(BeatDetector detector) throws UserException {
        return readerFor(detector).model().checksum();
    }

    /**
     * Returns the networks that read types, P waves, rhythms and quality around a detector's beats.
     *
     * @param detector any detector. Its own networks read if it has any and they know every rhythm; otherwise the shipped ones do.
     * @throws UserException if the shipped model is missing or damaged
     */
    public static TraceDetector readerFor(BeatDetector detector) throws UserException {
        return detector instanceof TraceDetector own && own.model().readsEveryRhythm() ? own : traceDetector();
    }

    /**
     * Returns a detector as {@link #named} does, or the vote if that one needs the neural engine and it cannot load.
     *
     * @param name as for {@link #named}
     * @param kind as for {@link #named}
     * @param warnings hears that the vote stands in
     * @throws UserException if the name is unknown, or the model is missing or damaged
     */
    public static BeatDetector namedOrVote(String name, Kind kind, Consumer<String> warnings) throws UserException {
        try {
            return named(name, kind);
        } catch (EngineUnavailableException e) {
            warnings.accept(e.getMessage() + ". The beats were found by the vote instead.");
            return new Vote();
        }
    }

    /**
     * Returns the default detector for ear leads, with its shipped model.
     *
     * @throws UserException if the model is missing from the installation or damaged
     */
    public static EarTracker earTracker() throws UserException {
        return (EarTracker) EAR_TRACKER.shipped("ear-tracker");
    }

    /**
     * Returns a sequential matched filter with its shipped model.
     *
     * @param name {@code smf-ppo} or {@code smf-sac}
     * @param kind the kind of lead, each of which has its own model
     * @throws UserException if no such model ships, or the neural engine cannot load
     */
    public static SmfDetector smf(String name, Kind kind) throws UserException {
        return (SmfDetector) SMF.shipped(kind == Kind.EAR ? name + "-ear" : name);
    }

    /**
     * Returns the deep matched filter with its shipped model.
     *
     * @throws UserException if the model is missing or damaged, or the neural engine cannot load
     */
    public static DeepMfDetector deepMf() throws UserException {
        return (DeepMfDetector) named("deep-mf", Kind.EAR);
    }
}
