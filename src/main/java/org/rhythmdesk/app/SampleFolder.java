package org.rhythmdesk.app;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.stream.Stream;
import org.rhythmdesk.simulation.SampleNight;
import org.rhythmdesk.simulation.SimulatedTransmission;
import org.rhythmdesk.task.UserException;

/** The simulated sample episodes, written to a temporary folder that is removed on closing. */
public record SampleFolder(Path path) implements AutoCloseable {
    public static SampleFolder create() throws UserException {
        SampleFolder folder = empty();
        SampleNight.write(folder.path);
        return folder;
    }

    /** The sample night with a simulated transmission, as a first start shows it. */
    public static SampleFolder withTransmission() throws UserException {
        SampleFolder folder = create();
        SimulatedTransmission.write(folder.path);
        return folder;
    }

    /** Creates an empty temporary folder, for a benchmark to write its own files into. */
    public static SampleFolder empty() throws UserException {
        try {
            return new SampleFolder(Files.createTempDirectory("rhythmdesk-samples"));
        } catch (IOException failure) {
            throw new UserException(Path.of(System.getProperty("java.io.tmpdir")), failure);
        }
    }

    @Override
    public void close() throws UserException {
        try (Stream<Path> files = Files.walk(path)) {
            for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
                Files.delete(file);
            }
        } catch (IOException failure) {
            throw new UserException(path, failure);
        }
    }
}
