package org.rhythmdesk.analysis;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.detect.BeatDetector;
import org.rhythmdesk.recording.Kind;
import org.rhythmdesk.task.UserException;

/** Describes one built-in detector. The command line's options and help, and the Lab's choices, are made from these. */
public final class DetectorDescriptor {
    private final String name;
    private final String summary;
    private final @Nullable DetectorModel model;
    private final Factory factory;

    @FunctionalInterface
    interface Factory {
        BeatDetector create(Kind kind) throws UserException;
    }

    /** @param model the kind of model file that this detector is the reader of, or null if there is none */
    DetectorDescriptor(String name, String summary, @Nullable DetectorModel model, Factory factory) {
        this.name = name;
        this.summary = summary;
        this.model = model;
        this.factory = factory;
    }

    /** Describes a detector that has no model file of its own. */
    static DetectorDescriptor plain(String name, String summary, Factory factory) {
        return new DetectorDescriptor(name, summary, null, factory);
    }

    /** Describes a detector whose model ships as {@code models/NAME.rdm}. */
    static DetectorDescriptor trained(String name, String summary, DetectorModel model) {
        return new DetectorDescriptor(name, summary, model, kind -> model.shipped(name));
    }

    /** Describes a trained detector that has a second model for ear leads, {@code models/NAME-ear.rdm}. */
    static DetectorDescriptor trainedForEachLead(String name, String summary, DetectorModel model) {
        return new DetectorDescriptor(
                name, summary, model, kind -> model.shipped(kind == Kind.EAR ? name + "-ear" : name));
    }

    /** Returns the name that {@code --detector} and {@link Detectors#named} take. */
    public String name() {
        return name;
    }

    /** Returns one line that says what the detector is and what it is for. */
    public String summary() {
        return summary;
    }

    Optional<DetectorModel> model() {
        return Optional.ofNullable(model);
    }

    BeatDetector create(Kind kind) throws UserException {
        return factory.create(kind);
    }
}
