package org.rhythmdesk.evaluation.speed;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.OptionalDouble;
import org.rhythmdesk.task.UserException;

/** Reads how much memory the process has taken from the C library's heap, where PyTorch keeps its arrays. */
final class NativeMemory {
    private static final Path STATUS = Path.of("/proc/self/status");

    private NativeMemory() {}

    /** The process's private writable memory less the Java heap; empty except on Linux. */
    static OptionalDouble megabytes() throws UserException {
        if (!Files.isReadable(STATUS)) {
            return OptionalDouble.empty();
        }
        try {
            return Files.readAllLines(STATUS).stream()
                    .filter(line -> line.startsWith("VmData:"))
                    .mapToDouble(line -> (Long.parseLong(line.replaceAll("\\D", "")) * 1024.0
                                    - Runtime.getRuntime().totalMemory())
                            / (1 << 20))
                    .findFirst();
        } catch (IOException failure) {
            throw new UserException(STATUS, failure);
        }
    }
}
