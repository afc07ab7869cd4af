package org.rhythmdesk.io.source;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;
import java.util.stream.IntStream;
import org.rhythmdesk.task.UserException;

/** The largest input that is read. Each check comes before the memory is taken. */
public final class Limits {
    public static final int CHANNELS = 1024;
    public static final int HEADER_BYTES = 4 << 20;
    public static final long SAMPLES = 1_000_000_000L;
    /** For a report, a picture, a message, or any other file that is held in memory whole. */
    public static final int DOCUMENT_BYTES = 128 << 20;

    public static final int PAGES = 500;
    /** An A3 page at 600 dpi has 70 million. */
    public static final long PIXELS = 80_000_000;
    /** How deep XML elements, JSON values, DICOM sequences and a PDF's forms may lie within each other. */
    public static final int NESTING = 48;

    private static final int TREE_NODES = 10_000_000;
    private static final int NODE_BYTES = 100;
    private static final int DAYS = 31;
    private static final double LOWEST_RATE_HZ = 10;
    private static final double HIGHEST_RATE_HZ = 100_000;
    private static final long FREE_GAP_SAMPLES = 32_000_000;
    private static final int GAP_SAMPLES_PER_SAMPLE = 20;

    private static final long SMALL_LEAD_SAMPLES = 1 << 22;
    private static final double ANALYSIS_BYTES_PER_SECOND = 500;
    private static final double PROGRAM_BYTES = 100 << 20;

    private Limits() {}

    /** Reads a whole file that is no larger than {@link #DOCUMENT_BYTES}. */
    public static byte[] readDocument(Path file) throws IOException, UserException {
        if (Files.size(file) > DOCUMENT_BYTES) {
            throw new UserException(
                    file, "it is larger than the limit of " + (DOCUMENT_BYTES >> 20) + " MB for its kind");
        }
        return Files.readAllBytes(file);
    }

    /**
     * Reads a whole file that is then parsed into a tree, whose nodes take far more memory than their text.
     *
     * @param marks the characters of which each starts a node
     */
    public static byte[] readTree(Path file, String marks) throws IOException, UserException {
        byte[] content = readDocument(file);
        long nodes = IntStream.range(0, content.length)
                .filter(i -> marks.indexOf(content[i]) >= 0)
                .count();
        if (nodes > TREE_NODES) {
            throw new UserException(
                    file, "it has more elements and values than the limit of " + TREE_NODES / 1_000_000 + " million");
        }
        checkHeld(file, (double) NODE_BYTES * nodes + 4.0 * content.length);
        return content;
    }

    public static void checkPages(Path file, int count) throws UserException {
        if (count > PAGES) {
            throw new UserException(file, "it has " + count + " pages, and the limit is " + PAGES);
        }
    }

    public static void checkPixels(Path file, long width, long height) throws UserException {
        if (width * height > PIXELS) {
            throw new UserException(
                    file,
                    "it holds a picture of " + width + " by " + height + " pixels, and the limit is "
                            + PIXELS / 1_000_000 + " million");
        }
        checkHeld(file, (double) Integer.BYTES * width * height);
    }

    public static void checkChannels(Path file, long count) throws UserException {
        if (count > CHANNELS) {
            throw new UserException(file, "it claims " + count + " signals, and the limit is " + CHANNELS);
        }
    }

    public static void checkLength(Path file, double samples) throws UserException {
        if (!(samples <= SAMPLES)) {
            throw new UserException(
                    file,
                    String.format(
                            Locale.ROOT,
                            "it claims a length of %,.0f samples a lead, and the limit is %,d",
                            samples,
                            SAMPLES));
        }
    }

    public static void checkTiming(Path file, double rateHz, long samples) throws UserException {
        if (!(rateHz >= LOWEST_RATE_HZ && rateHz <= HIGHEST_RATE_HZ)) {
            throw new UserException(
                    file,
                    String.format(
                            Locale.ROOT,
                            "a rate of %.6g Hz is outside the limits of %.0f to %,.0f Hz",
                            rateHz,
                            LOWEST_RATE_HZ,
                            HIGHEST_RATE_HZ));
        }
        if (samples / rateHz > DAYS * 86_400.0) {
            throw new UserException(file, "it is longer than the limit of " + DAYS + " days; split it");
        }
    }

    /** Refuses a lead that this program has too little memory to hold and analyse. */
    public static void checkMemory(Path file, double rateHz, long samples, long availableBytes) throws UserException {
        double needed = Float.BYTES * (double) samples + ANALYSIS_BYTES_PER_SECOND * samples / rateHz + PROGRAM_BYTES;
        if (samples > SMALL_LEAD_SAMPLES && needed > availableBytes) {
            throw new UserException(
                    file,
                    String.format(
                            Locale.ROOT,
                            "its %,.1f hours need about %,.0f MB of memory, and RhythmDesk has %,d MB; split it, or start with JAVA_OPTS=-Xmx%.0fg",
                            samples / rateHz / 3600,
                            needed / (1 << 20),
                            availableBytes >> 20,
                            Math.ceil(1.1 * needed / (1 << 30))));
        }
    }

    /** Refuses a file whose reading would hold more bytes at once than this program has. */
    public static void checkHeld(Path file, double bytes) throws UserException {
        long available = Runtime.getRuntime().maxMemory();
        if (bytes > SMALL_LEAD_SAMPLES && bytes + PROGRAM_BYTES > available) {
            throw new UserException(
                    file,
                    String.format(
                            Locale.ROOT,
                            "reading it needs about %,.0f MB of memory, and RhythmDesk has %,d MB; split it, or start with JAVA_OPTS=-Xmx%.0fg",
                            (bytes + PROGRAM_BYTES) / (1 << 20),
                            available >> 20,
                            Math.ceil(1.1 * (bytes + PROGRAM_BYTES) / (1 << 30))));
        }
    }

    /** An array of missing samples for a lead of which {@code present} are really in the file. */
    public static float[] allocate(Path file, double total, long present) throws UserException {
        checkLength(file, total);
        if (total - present > FREE_GAP_SAMPLES + GAP_SAMPLES_PER_SAMPLE * present) {
            throw new UserException(
                    file, "its gaps are far longer than its signal; save each part as a file of its own");
        }
        checkHeld(file, Float.BYTES * total);
        float[] samples = new float[(int) total];
        Arrays.fill(samples, Float.NaN);
        return samples;
    }
}
