package org.rhythmdesk.io;

import org.rhythmdesk.recording.Recording;
import org.rhythmdesk.task.UserException;

/** One episode of a file that may hold several. It is read, and may be refused, apart from the others. */
public final class FilePart {
    private final int number;
    private final int count;
    private final Reading reading;

    interface Reading {
        Recording read() throws UserException;
    }

    FilePart(int number, int count, Reading reading) {
        this.number = number;
        this.count = count;
        this.reading = reading;
    }

    /** Returns this part's place in its file, from 1. */
    public int number() {
        return number;
    }

    /** Returns how many parts the file holds. */
    public int count() {
        return count;
    }

    /**
     * Reads this part.
     *
     * @return the recording, whose lead is empty if the file tells of an episode but its trace cannot be had
     * @throws UserException for the same causes as {@link Recordings#read(Path, ReadOptions)}
     */
    public Recording read() throws UserException {
        return reading.read();
    }
}
