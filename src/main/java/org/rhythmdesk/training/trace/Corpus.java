package org.rhythmdesk.training.trace;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.rhythmdesk.io.source.Digests;
import org.rhythmdesk.task.UserException;

/** The traces of some data sources, divided between the patients to train on and those held out for validation. */
final class Corpus {
    private final Map<Group, List<LabelledTrace>> training = new EnumMap<>(Group.class);
    private final Map<Group, List<LabelledTrace>> validation = new EnumMap<>(Group.class);
    private final MessageDigest digest = Digests.sha256();

    private Corpus() {}

    static Corpus read(Path data, List<DataSource> sources, Predicate<String> heldOut) throws UserException {
        Corpus corpus = new Corpus();
        for (DataSource source : sources) {
            source.read(data, (group, patient, trace) -> {
                (heldOut.test(patient) ? corpus.validation(group) : corpus.training(group)).add(trace);
                ByteBuffer samples = ByteBuffer.allocate(Float.BYTES * trace.signal.length);
                samples.asFloatBuffer().put(trace.signal);
                corpus.digest.update(
                        (group + " " + patient + " " + trace.beats.size()).getBytes(StandardCharsets.UTF_8));
                corpus.digest.update(samples);
            });
        }
        return corpus;
    }

    List<LabelledTrace> training(Group group) {
        return training.computeIfAbsent(group, any -> new ArrayList<>());
    }

    List<LabelledTrace> validation(Group group) {
        return validation.computeIfAbsent(group, any -> new ArrayList<>());
    }

    /** Returns the SHA-256 of all the traces that were read. It can be asked for once. */
    String hash() {
        return HexFormat.of().formatHex(digest.digest());
    }

    /** Lets a partly trained network mark what the data sets do not. */
    Corpus with(ModelLabels labels) {
        for (Group group : Group.values()) {
            Stream.concat(training(group).stream(), validation(group).stream())
                    .forEach(trace -> labels.add(group.marking, trace));
        }
        return this;
    }
}
