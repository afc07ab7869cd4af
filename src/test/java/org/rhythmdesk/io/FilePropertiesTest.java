package org.rhythmdesk.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import net.jqwik.api.lifecycle.AfterProperty;
import net.jqwik.api.lifecycle.BeforeProperty;
import org.rhythmdesk.Simulated;
import org.rhythmdesk.recording.EpisodeFacts;
import org.rhythmdesk.recording.Lead;
import org.rhythmdesk.recording.Recording;
import org.rhythmdesk.recording.Trigger;
import org.rhythmdesk.task.UserException;

class FilePropertiesTest {
    private static final double[] RATES_HZ = {64, 128, 199.8, 250, 360, 487.5, 511.562, 1000, 2048};

    private Path folder;

    @BeforeProperty
    void makeFolder() throws IOException {
        folder = Files.createTempDirectory("file-properties");
    }

    @AfterProperty
    void removeFolder() throws IOException {
        try (Stream<Path> files = Files.walk(folder)) {
            files.sorted(Comparator.reverseOrder())
                    .forEach(file -> file.toFile().delete());
        }
    }

    @Property(tries = 90, seed = "1", shrinking = ShrinkingMode.OFF)
    void writingThenReadingReturnsTheSignal(@ForAll long seed) throws UserException {
        Random random = new Random(seed);
        double size = Math.pow(10, random.nextDouble(-2, 2));
        double offset = random.nextBoolean() ? 0 : random.nextGaussian() * 20 * size;
        float[] samples = new float[random.nextInt(100, 3000)];
        for (int i = 0; i < samples.length; i++) {
            samples[i] = (float) (offset + size * random.nextGaussian());
        }
        int gap = random.nextInt(samples.length);
        Arrays.fill(samples, gap, Math.min(samples.length, gap + random.nextInt(40)), Float.NaN);
        Lead lead = new Lead("ECG II", RATES_HZ[random.nextInt(RATES_HZ.length)], samples, random.nextInt(4) > 0);
        EpisodeFacts facts = new EpisodeFacts(
                "p1", null, null, LocalDateTime.of(2026, 12, 1, 3, 4, 5), Trigger.PAUSE, 0.25, "Monitor 3");
        for (String name : List.of("a b.csv", "a b.edf", "a b.hea")) {
            Exports.signals(folder.resolve(name), List.of(lead), facts);
            Recording read = Recordings.read(folder.resolve(name));
            Simulated.assertSameSignal(read.lead().millivolts(), samples, 1e-3 * size);
            assertThat(read.lead().rateHz() / lead.rateHz()).isCloseTo(1, within(2e-5));
            assertThat(read.lead().calibrated()).isEqualTo(lead.calibrated());
            assertThat(read.lead().name()).isEqualTo(lead.name());
            assertThat(read.facts()).isEqualTo(name.endsWith("csv") ? EpisodeFacts.NONE : facts);
        }
    }
}
