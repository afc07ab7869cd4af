package org.rhythmdesk.analysis;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.rhythmdesk.detect.BeatDetector;
import org.rhythmdesk.neural.Weights;
import org.rhythmdesk.neural.WeightsFile;
import org.rhythmdesk.task.UserException;

/**
 * A kind of model file, and how a detector is made from one. Each model is loaded once and then shared.
 *
 * @param kind what the file's header calls it
 */
record DetectorModel(String kind, Loader loader) {
    private static final Map<String, BeatDetector> LOADED = new HashMap<>();

    @FunctionalInterface
    interface Loader {
        BeatDetector load(Weights weights) throws UserException;
    }

    private interface Source {
        BeatDetector load() throws UserException;
    }

    BeatDetector shipped(String name) throws UserException {
        return cached(kind + ":" + name, () -> loader.load(WeightsFile.shipped(name, kind)));
    }

    /** Loads a file of any of the given kinds. A file that has changed since it was loaded is loaded again. */
    static BeatDetector fromFile(Path file, List<DetectorModel> known) throws UserException {
        return cached(file.toAbsolutePath() + "@" + file.toFile().lastModified(), () -> {
            List<String> kinds = known.stream().map(DetectorModel::kind).toList();
            Weights weights = WeightsFile.read(file, kinds.stream().distinct().toArray(String[]::new));
            return known.get(kinds.indexOf(weights.kind())).loader.load(weights);
        });
    }

    private static synchronized BeatDetector cached(String key, Source source) throws UserException {
        BeatDetector detector = LOADED.get(key);
        if (detector == null) {
            detector = source.load();
            LOADED.put(key, detector);
        }
        return detector;
    }
}
