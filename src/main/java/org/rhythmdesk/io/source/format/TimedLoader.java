package org.rhythmdesk.io.source.format;

import java.io.IOException;
import org.rhythmdesk.task.UserException;

/** Reads a channel whose samples may have times of their own. */
@FunctionalInterface
public interface TimedLoader extends Channel.Loader {
    /** Reads from the start. The rate that the user gave is NaN if there is none. */
    Channel.Samples load(int enough, double givenHz) throws IOException, UserException;

    @Override
    default Channel.Samples load(int enough) throws IOException, UserException {
        return load(enough, Double.NaN);
    }

    @Override
    default Channel.Samples loadAt(double givenHz) throws IOException, UserException {
        return load(Channel.WHOLE, givenHz);
    }
}
