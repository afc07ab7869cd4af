package org.rhythmdesk.benchmark;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.OptionalDouble;
import java.util.stream.Stream;

/** The measures of this process's memory that Linux keeps. */
enum ProcessMemory {
    RESIDENT("VmRSS:"),
    PEAK_RESIDENT("VmHWM:"),
    /** Private and writable: the Java heap, and the C library's, where PyTorch keeps its arrays. */
    DATA("VmData:");

    private final String field;

    ProcessMemory(String field) {
        this.field = field;
    }

    /** Returns the present value, or empty on a system other than Linux. */
    OptionalDouble megabytes() {
        try (Stream<String> lines = Files.lines(Path.of("/proc/self/status"))) {
            return lines.filter(line -> line.startsWith(field))
                    .mapToDouble(line -> Long.parseLong(line.replaceAll("\\D", "")) / 1024.0)
                    .findFirst();
        } catch (IOException absent) {
            return OptionalDouble.empty();
        }
    }

    String text() {
        return megabytes().stream()
                .mapToObj(size -> (long) size + " MB")
                .findFirst()
                .orElse("not known on this system");
    }
}
