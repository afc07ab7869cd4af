package org.rhythmdesk.neural;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.rhythmdesk.task.UserException;

class WeightsFileTest {
    @TempDir
    Path folder;

    private Path written() throws UserException {
        Path file = folder.resolve("toy.rdm");
        WeightsFile.write(
                file,
                new Weights(
                                "toy",
                                Map.of("unit", "µV"),
                                new InitialWeights(1).conv("c", 2, 3, 4).tensors())
                        .with("steps", 3));
        return file;
    }

    @Test
    void whatIsWrittenIsReadBack() throws Exception {
        Weights weights = WeightsFile.read(written(), "toy");
        assertThat(weights.text("unit")).isEqualTo("µV");
        assertThat(weights.integer("steps")).isEqualTo(3);
        assertThat(weights.tensor("c.weight").shape()).containsExactly(3, 2, 4);
        assertThat(weights.tensor("c.weight").values())
                .isEqualTo(new InitialWeights(1)
                        .conv("c", 2, 3, 4)
                        .tensors()
                        .get("c.weight")
                        .values());
    }

    @Test
    void everyChangedByteAndEveryCutIsRefusedByName() throws Exception {
        Path file = written();
        byte[] whole = Files.readAllBytes(file);
        for (int i = 0; i < whole.length; i++) {
            byte[] changed = whole.clone();
            changed[i] ^= 0x40;
            for (byte[] bad : List.of(changed, Arrays.copyOf(whole, i))) {
                Files.write(file, bad);
                assertThatThrownBy(() -> WeightsFile.read(file, "toy"))
                        .isInstanceOf(UserException.class)
                        .hasMessageContaining("toy.rdm");
            }
        }
    }

    @Test
    void anotherVersionOrKindIsRefusedWithTheCause() throws Exception {
        Path file = written();
        assertThatThrownBy(() -> WeightsFile.read(file, "smf")).hasMessageContaining("kind toy");
        byte[] bytes = Files.readAllBytes(file);
        bytes[11] = 7;
        Files.write(file, bytes);
        assertThatThrownBy(() -> WeightsFile.read(file, "toy")).hasMessageContaining("version 7");
    }
}
