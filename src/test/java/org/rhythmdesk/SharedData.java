package org.rhythmdesk;

import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Assumptions;

/** The real recordings beside the checkout. A test that asks for them is skipped, saying so, where they are absent. */
public final class SharedData {
    private static final Path ROOT = Path.of(System.getProperty("rhythmdesk.shared", "../shared"));

    private SharedData() {}

    public static Path path(String relative) {
        Path path = ROOT.resolve(relative);
        if (Files.isDirectory(ROOT) && !Files.exists(path)) {
            throw new AssertionError(
                    "The shared data is here, but lacks " + path + ". A skip would hide what this test guards.");
        } else if (!Files.exists(path)) {
            System.err.println("Skipping a test on real data: " + path + " is not here");
        }
        Assumptions.assumeTrue(Files.exists(path), () -> "The real data at " + path + " is not here");
        return path;
    }
}
