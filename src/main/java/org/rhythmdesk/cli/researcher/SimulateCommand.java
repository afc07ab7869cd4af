package org.rhythmdesk.cli.researcher;

import java.nio.file.Path;
import org.rhythmdesk.cli.common.Subcommand;
import org.rhythmdesk.simulation.SimulatedEar;
import org.rhythmdesk.simulation.SimulatedTransmission;
import org.rhythmdesk.simulation.samples.SampleNight;
import org.rhythmdesk.task.UserException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** {@code rhythmdesk simulate}. */
@Command(name = "simulate", description = "Writes the simulated sample episodes.")
public final class SimulateCommand extends Subcommand {
    @Parameters(paramLabel = "FOLDER", description = "Where to write them.")
    Path folder = Path.of("");

    @Override
    public Integer call() throws UserException {
        SampleNight.write(folder);
        SimulatedTransmission.write(folder);
        SimulatedEar.writeSamples(folder.resolve("ear"));
        return 0;
    }
}
