package org.rhythmdesk.training.window;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.rhythmdesk.io.ReadOptions;
import org.rhythmdesk.task.Progress;
import org.rhythmdesk.training.smf.SmfData;

class BlendedWindowsTest {
    @Test
    void aTableAmongRecordingsIsLearnedFromInBatchesOfItsOwn(@TempDir Path folder) throws Exception {
        List<Path> paths = new ArrayList<>(List.of(WindowTables.write(folder)));
        IntStream.rangeClosed(1, 9).forEach(i -> paths.add(Path.of("sample-episodes", "simulated-0" + i + ".hea")));
        WindowSet data = SmfData.read(paths, List.of(), ReadOptions.DEFAULT, true, 1, Progress.NONE);
        var random = new Random(1);

        Set<Set<Integer>> tolerances = IntStream.range(0, 30)
                .mapToObj(batch -> data.draw(random, 4).stream()
                        .map(LabelledWindow::toleranceSamples)
                        .collect(Collectors.toSet()))
                .collect(Collectors.toSet());

        assertThat(tolerances).containsExactlyInAnyOrder(Set.of(4), Set.of(15));
    }
}
