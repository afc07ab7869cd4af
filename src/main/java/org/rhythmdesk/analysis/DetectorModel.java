package org.rhythmdesk.analysis;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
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

    private static final Map<String, String> CHECKSUMS = new ConcurrentHashMap<>();

    private interface Source {
        BeatDetector load() throws UserException;
    }

    BeatDetector shipped(String name) throws UserException {
        return cached(
                kind + ":" + name,
                () -> WeightsFile.fitted(
                        Path.of("models", name + WeightsFile.EXTENSION),
                        () -> loader.load(WeightsFile.shipped(name, kind))));
    }

    /** Returns the checksum of a shipped model's weights, without starting the neural engine. */
    String shippedChecksum(String name) throws UserException {
        return checksum(kind + ":" + name, () -> WeightsFile.shipped(name, kind));
    }

    static String fileChecksum(Path file, List<DetectorModel> known) throws UserException {
        return checksum(key(file), () -> read(file, known));
    }

    private static String checksum(String key, WeightsFile.Fitting<Weights> weights) throws UserException {
        String checksum = CHECKSUMS.get(key);
        if (checksum == null) {
            checksum = weights.build().checksum();
            CHECKSUMS.put(key, checksum);
        }
        return checksum;
    }

    private static String key(Path file) {
        return file.toAbsolutePath() + "@" + file.toFile().lastModified();
    }

    private static Weights read(Path file, List<DetectorModel> known) throws UserException {
        return WeightsFile.read(
                file, known.stream().map(DetectorModel::kind).distinct().toArray(String[]::new));
    }

    /** Loads a file of any of the given kinds. A file that has changed since it was loaded is loaded again. */
    static BeatDetector fromFile(Path file, List<DetectorModel> known) throws UserException {
        return cached(key(file), () -> {
            Weights weights = read(file, known);
            DetectorModel model = known.stream()
                    .filter(one -> one.kind.equals(weights.kind()))
                    .findFirst()
                    .orElseThrow();
            return WeightsFile.fitted(file, () -> model.loader.load(weights));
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
