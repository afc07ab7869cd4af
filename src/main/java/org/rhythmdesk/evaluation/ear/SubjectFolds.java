package org.rhythmdesk.evaluation.ear;

import java.util.List;
import org.rhythmdesk.task.UserException;
import org.rhythmdesk.training.ear.EarRecording;

/** Deals subjects into folds in the order of their names, so that no subject is on both sides of a split. */
public record SubjectFolds(List<EarRecording> recordings, List<String> subjects, int count) {
    public static SubjectFolds of(List<EarRecording> recordings, int count) throws UserException {
        List<String> subjects = recordings.stream()
                .map(EarRecording::subject)
                .distinct()
                .sorted()
                .toList();
        if (count < 2 || count > subjects.size()) {
            throw new UserException("Cross-validation needs from 2 folds to one for each subject; there are " + count
                    + " folds and " + subjects.size() + " subjects");
        }
        return new SubjectFolds(recordings, subjects, count);
    }

    public List<EarRecording> training(int fold) {
        return recordings.stream()
                .filter(recording -> subjects.indexOf(recording.subject()) % count != fold)
                .toList();
    }

    public List<EarRecording> test(int fold) {
        return recordings.stream()
                .filter(recording -> subjects.indexOf(recording.subject()) % count == fold)
                .toList();
    }
}
