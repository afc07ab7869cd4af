package org.rhythmdesk.neural;

import static org.assertj.core.api.Assertions.assertThat;

import ai.djl.ndarray.NDManager;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.FutureTask;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;

class TorchTest {
    private static final String NAME = "lone-worker";

    /** A native thread takes the name of the one that starts it. */
    @Test
    @EnabledOnOs(OS.LINUX)
    void theEngineStartsNoThreadsForAThreadThatDidNotLoadIt() throws Exception {
        try (var parameters =
                new ParameterSet(new InitialWeights(1).linear("layer", 120, 120).tensors())) {
            FutureTask<Long> threads = new FutureTask<>(() -> {
                try (NDManager scope = parameters.newScope()) {
                    parameters.linear("layer", parameters.in(scope, "layer.weight"));
                }
                try (Stream<Path> tasks = Files.list(Path.of("/proc/self/task"))) {
                    return tasks.filter(TorchTest::hasTheName).count();
                }
            });
            new Thread(threads, NAME).start();
            assertThat(threads.get()).isEqualTo(1);
        }
    }

    private static boolean hasTheName(Path task) {
        try {
            return Files.readString(task.resolve("comm")).strip().equals(NAME);
        } catch (IOException ended) {
            return false;
        }
    }
}
