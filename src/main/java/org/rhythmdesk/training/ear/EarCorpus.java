package org.rhythmdesk.training.ear;

import java.util.List;
import java.util.Random;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.rhythmdesk.recording.Kind;
import org.rhythmdesk.recording.Recording;
import org.rhythmdesk.task.UserException;
import org.rhythmdesk.training.window.RecordingWindows;
import org.rhythmdesk.training.window.WindowSet;

/** What the ear networks learn from: real and mixed recordings, upright, with some subjects kept for validation. */
public record EarCorpus(List<Recording> training, List<Recording> validation, String description) {
    private static final int TRAINING_MIXTURES = 500;
    private static final int VALIDATION_MIXTURES = 24;
    private static final int VALIDATION_EVERY = 6;

    public static EarCorpus of(List<EarRecording> recordings, long seed) throws UserException {
        List<String> subjects = recordings.stream()
                .map(EarRecording::subject)
                .distinct()
                .sorted()
                .toList();
        if (subjects.size() < 2) {
            throw new UserException("Training needs at least two subjects, as one is kept for validation; there are "
                    + subjects.size());
        }
        Predicate<EarRecording> held = recording -> subjects.indexOf(recording.subject()) % VALIDATION_EVERY == 1;
        var training = new EarMixtures(recordings.stream().filter(held.negate()).toList());
        var validation = new EarMixtures(recordings.stream().filter(held).toList());
        var random = new Random(seed);
        return new EarCorpus(
                Stream.concat(training.real().stream(), training.mixed(TRAINING_MIXTURES, random).stream())
                        .toList(),
                Stream.concat(validation.real().stream(), validation.mixed(VALIDATION_MIXTURES, random).stream())
                        .toList(),
                "%d ear recordings of %d subjects with %d beats"
                        .formatted(
                                recordings.size(),
                                subjects.size(),
                                recordings.stream()
                                        .mapToLong(
                                                recording -> recording.beats().count())
                                        .sum()));
    }

    public WindowSet windows() {
        return new RecordingWindows(training, validation, List.of(), Kind.EAR);
    }
}
