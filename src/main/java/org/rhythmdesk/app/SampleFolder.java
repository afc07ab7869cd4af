package org.rhythmdesk.app;

import java.io.IOException;
import java.nio.file.Path;
import org.rhythmdesk.io.source.files.PrivateFiles;
import org.rhythmdesk.io.source.files.Scratch;
import org.rhythmdesk.simulation.SimulatedTransmission;
import org.rhythmdesk.simulation.samples.SampleNight;
import org.rhythmdesk.task.UserException;

/** The simulated sample episodes, written to a temporary folder that is removed on closing. */
public record SampleFolder(Scratch scratch) implements AutoCloseable {
    public static SampleFolder create() throws UserException {
        SampleFolder folder = empty();
        SampleNight.write(folder.path());
        return folder;
    }

    /** The sample night with a simulated transmission, as a first start shows it. */
    public static SampleFolder withTransmission() throws UserException {
        SampleFolder folder = create();
        SimulatedTransmission.write(folder.path());
        return folder;
    }

    /** Creates an empty temporary folder, for a benchmark to write its own files into. */
    public static SampleFolder empty() throws UserException {
        SampleFolder folder = new SampleFolder(Scratch.temporary());
        try {
            PrivateFiles.createFolder(folder.path());
            return folder;
        } catch (IOException failure) {
            throw new UserException(folder.path(), failure);
        }
    }

    public Path path() {
        return scratch.path();
    }

    @Override
    public void close() throws UserException {
        try {
            scratch.close();
        } catch (IOException failure) {
            throw new UserException(path(), failure);
        }
    }
}
