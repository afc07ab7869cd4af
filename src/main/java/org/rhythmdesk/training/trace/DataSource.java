package org.rhythmdesk.training.trace;

import java.nio.file.Path;
import org.rhythmdesk.task.UserException;

/** Reads one data set's training split, and says what its own annotations make known about each trace. */
interface DataSource {
    /** Takes the traces that a source reads. */
    @FunctionalInterface
    interface Shelf {
        /** @param patient the ID by which the trace is held out for validation or not */
        void add(Group group, String patient, LabelledTrace trace);
    }

    /** Returns the name by which a model's recipe lists it. */
    String name();

    /** Reads from the folder that holds all the data sets. */
    void read(Path data, Shelf shelf) throws UserException;
}
