package org.rhythmdesk.training.window;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.rhythmdesk.detect.smf.Scaling;
import org.rhythmdesk.detect.smf.SmfChain;
import org.rhythmdesk.detect.window.WindowInput;
import org.rhythmdesk.dsp.LocalMaxima;
import org.rhythmdesk.io.source.FactFields;
import org.rhythmdesk.io.source.FileNames;
import org.rhythmdesk.io.table.Table;
import org.rhythmdesk.recording.Kind;
import org.rhythmdesk.scoring.BeatScore;
import org.rhythmdesk.task.UserException;

/**
 * The SMF paper's data: a CSV with the columns {@code split} ({@code train} or {@code test}), {@code peaks} and {@code
 * millivolts}, the last two as lists separated by spaces. Every sixth training row is kept for validation.
 *
 * @param augmented whether training windows are shifted, stretched and tilted at random, which the paper does not do
 */
public record WindowTable(
        List<LabelledWindow> training, List<LabelledWindow> validation, List<LabelledWindow> test, boolean augmented)
        implements WindowSet {
    /** A match is under 5 samples away. */
    private static final int TOLERANCE_SAMPLES = 4;

    private static final int VALIDATION_EVERY = 6;
    private static final int VALIDATION_COPIES = 8;

    /** Whether a file is a CSV whose first line names the column {@code peaks}, which no recording has. */
    public static boolean isOne(Path file) {
        if (!Files.isRegularFile(file) || !FileNames.extension(file).equals("csv")) {
            return false;
        }
        try (Stream<String> lines = Files.lines(file, StandardCharsets.ISO_8859_1)) {
            return lines.findFirst().orElse("").toLowerCase(Locale.ROOT).contains("peaks");
        } catch (IOException | UncheckedIOException unreadable) {
            // Reading it as a recording will name the file and the cause.
            return false;
        }
    }

    public static WindowTable read(Path file, boolean augmented) throws UserException {
        List<LabelledWindow> training = new ArrayList<>();
        List<LabelledWindow> validation = new ArrayList<>();
        List<LabelledWindow> test = new ArrayList<>();
        for (Table.Row row : Table.read(file, "split", "peaks", "millivolts").rows()) {
            boolean held = (training.size() + validation.size()) % VALIDATION_EVERY == VALIDATION_EVERY - 1;
            switch (FactFields.key(row.get("split"))) {
                case "train" -> (held ? validation : training).add(parse(row));
                case "test" -> test.add(parse(row));
                default -> throw row.problem("the split must be train or test");
            }
        }
        if (validation.isEmpty()) {
            throw new UserException(file, "needs at least " + VALIDATION_EVERY + " rows whose split is train");
        }
        if (augmented) {
            // About 80 windows are too few to rank checkpoints, so altered copies are added to steady the score.
            var random = new Random(0);
            for (LabelledWindow window : List.copyOf(validation)) {
                Stream.generate(() -> altered(window, random))
                        .limit(VALIDATION_COPIES - 1)
                        .forEach(validation::add);
            }
        }
        return new WindowTable(List.copyOf(training), List.copyOf(validation), List.copyOf(test), augmented);
    }

    private static LabelledWindow parse(Table.Row row) throws UserException {
        try {
            double[] values = words(row.get("millivolts"))
                    .mapToDouble(Double::parseDouble)
                    .toArray();
            int[] peaks =
                    words(row.get("peaks")).mapToInt(Integer::parseInt).sorted().toArray();
            if (values.length != WindowInput.WINDOW_SAMPLES
                    || !Arrays.stream(values).allMatch(Double::isFinite)) {
                throw row.problem("a window must have " + WindowInput.WINDOW_SAMPLES + " finite samples");
            }
            if (Arrays.stream(peaks).anyMatch(peak -> peak < 0 || peak >= values.length)) {
                throw row.problem("a peak lies outside the window");
            }
            float[] samples = new float[values.length];
            for (int i = 0; i < samples.length; i++) {
                samples[i] = (float) values[i];
            }
            return new LabelledWindow(samples, peaks, TOLERANCE_SAMPLES, 0);
        } catch (NumberFormatException failure) {
            throw row.problem("not a number: " + failure.getMessage());
        }
    }

    private static Stream<String> words(String field) {
        return Arrays.stream(field.split("\\s+")).filter(word -> !word.isEmpty());
    }

    /** Pools the scores of a network's peaks, found by the paper's rule. */
    public static BeatScore score(List<LabelledWindow> windows, UnaryOperator<float[][]> network, double threshold) {
        return score(windows, outputs(windows, network), threshold);
    }

    private static float[][] outputs(List<LabelledWindow> windows, UnaryOperator<float[][]> network) {
        return network.apply(windows.stream().map(LabelledWindow::samples).toArray(float[][]::new));
    }

    private static BeatScore score(List<LabelledWindow> windows, float[][] outputs, double threshold) {
        return IntStream.range(0, outputs.length)
                .mapToObj(i ->
                        windows.get(i).score(LocalMaxima.find(outputs[i], threshold, SmfChain.PEAK_DISTANCE_SAMPLES)))
                .reduce(BeatScore.ZERO, BeatScore::plus);
    }

    @Override
    public LabelledWindow draw(Random random) {
        LabelledWindow window = training.get(random.nextInt(training.size()));
        return augmented && random.nextDouble() < 0.85 ? altered(window, random) : window;
    }

    /** The polarity stays, as the labels mark the upward wave of a two-sided QRS. */
    private static LabelledWindow altered(LabelledWindow window, Random random) {
        int length = window.samples().length;
        double pace = Math.exp(random.nextDouble(-0.15, 0.15));
        double start = length / 2.0 * (1 - pace) + random.nextDouble(-40, 40);
        float[] scaled = Scaling.MIN_MAX.apply(window.samples());
        LabelledWindow moved = LabelledWindow.resampled(scaled, window.peaks(), start, pace, TOLERANCE_SAMPLES, 0);
        double sway = 0.15 * random.nextGaussian();
        double cycles = random.nextDouble(0.2, 1.5);
        double phase = random.nextDouble(2 * Math.PI);
        for (int i = 0; i < length; i++) {
            moved.samples()[i] += (float) (sway * Math.sin(phase + 2 * Math.PI * cycles * i / length));
        }
        int[] inside = Arrays.stream(moved.peaks())
                .filter(peak -> peak > 0 && peak < length - 1)
                .toArray();
        return inside.length == 0 ? window : new LabelledWindow(moved.samples(), inside, TOLERANCE_SAMPLES, 0);
    }

    @Override
    public Tuning validate(UnaryOperator<float[][]> network, double... thresholds) {
        float[][] outputs = outputs(validation, network);
        return Tuning.best(
                thresholds, threshold -> score(validation, outputs, threshold).f1());
    }

    @Override
    public Scaling scaling() {
        return Scaling.MIN_MAX;
    }

    @Override
    public Kind lead() {
        return Kind.ICM;
    }

    @Override
    public String description() {
        return "%d%s table windows, checksum %08x"
                .formatted(
                        training.size(),
                        augmented ? " augmented" : "",
                        training.stream()
                                .mapToInt(window -> Arrays.hashCode(window.samples()))
                                .sum());
    }
}
