package org.rhythmdesk.training.window;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.rhythmdesk.recording.Recording;
import org.rhythmdesk.simulation.SimulatedEcg;

/** Writes a small window table of simulated ECG. */
public final class WindowTables {
    private WindowTables() {}

    public static Path write(Path folder) throws IOException {
        Recording recording = new SimulatedEcg(1, 1).af(52, 90).recording("table", 200, 50);
        List<String> lines = new ArrayList<>(List.of("segment,split,peaks,millivolts"));
        for (int row = 0; row < 36; row++) {
            int start = 250 * (row + 1);
            lines.add(String.join(
                    ",",
                    String.valueOf(row),
                    row % 3 == 2 ? "test" : "train",
                    Arrays.stream(recording.referenceBeats().seconds())
                            .mapToInt(seconds -> (int) Math.round(200 * seconds) - start)
                            .filter(peak -> peak > 0 && peak < 249)
                            .mapToObj(String::valueOf)
                            .collect(Collectors.joining(" ")),
                    IntStream.range(start, start + 250)
                            .mapToObj(i -> String.valueOf(recording.lead().millivolts()[i]))
                            .collect(Collectors.joining(" "))));
        }
        return Files.write(folder.resolve("windows.csv"), lines);
    }
}
