package org.rhythmdesk.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.awt.Graphics2D;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.imageio.ImageIO;
import org.apache.commons.math3.stat.regression.SimpleRegression;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.rhythmdesk.analysis.Analyzer;
import org.rhythmdesk.analysis.RhythmEvent;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.recording.EpisodeFacts;
import org.rhythmdesk.recording.Lead;
import org.rhythmdesk.recording.PaperSettings;
import org.rhythmdesk.recording.Provenance;
import org.rhythmdesk.recording.Recording;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.recording.Trigger;
import org.rhythmdesk.simulation.RandomEpisodes;
import org.rhythmdesk.simulation.SimulatedEcg;
import org.rhythmdesk.simulation.SimulatedReport;
import org.rhythmdesk.task.UserException;

/** Prints simulated ECG in random layouts. It must come back right, or be refused: never as a wrong trace. */
class PrintedStripsTest {
    private static final int TRIES = Integer.getInteger("layouts", 25);

    @TempDir
    Path folder;

    private static SimulatedReport.Layout layout(Random random, boolean forPicture) {
        boolean wide = random.nextBoolean();
        double[] size = random.nextBoolean() ? new double[] {210, 297} : new double[] {216, 279};
        double speed = forPicture ? 25 : new double[] {12.5, 25, 25, 50}[random.nextInt(4)];
        double gain = forPicture ? 10 : new double[] {5, 10, 10, 20}[random.nextInt(4)];
        double room = (size[wide ? 1 : 0] - 28) / speed;
        boolean pulse = random.nextInt(4) > 0;
        return new SimulatedReport.Layout(
                size[wide ? 1 : 0],
                size[wide ? 0 : 1],
                random.nextInt(4),
                forPicture || random.nextBoolean(),
                random.nextBoolean() ? 1 : random.nextDouble(0.6, 1),
                speed,
                gain,
                random.nextBoolean() ? Math.floor(room) : Math.floor(5 * room) / 5,
                SimulatedReport.Pieces.values()[random.nextInt(4)],
                random.nextInt(3) == 0,
                pulse,
                !pulse || random.nextInt(4) > 0,
                random.nextBoolean(),
                random.nextInt(3) == 0);
    }

    private static Recording signal(Random random, int seconds) {
        return RandomEpisodes.minute(random)
                .recording("x", new double[] {128, 250, 300, 512}[random.nextInt(4)], seconds);
    }

    static byte[] pdf(SimulatedReport.Layout layout, Recording source) {
        return SimulatedReport.pdf(
                layout,
                List.of(new SimulatedReport.Printed(
                        "AF Episode #4", List.of("Patient ID: p7"), source.lead(), source.referenceBeats())));
    }

    /** Returns what is wrong with a recovered lead, or nothing. */
    static String fault(Lead read, Lead source, double leastCorrelation, double amplitudeTolerance) {
        if (Math.abs(read.durationSeconds() - source.durationSeconds()) > 0.2) {
            return "lasts " + read.durationSeconds() + " s, not " + source.durationSeconds();
        }
        SimpleRegression fit = new SimpleRegression();
        double[] own = new double[source.length()];
        double[] other = new double[source.length()];
        for (int i = 0; i < own.length; i++) {
            double place = Math.min(read.length() - 1.001, i / source.rateHz() * read.rateHz());
            own[i] =
                    read.millivolts()[(int) place] * (1 - place % 1) + read.millivolts()[(int) place + 1] * (place % 1);
            other[i] = source.millivolts()[i];
        }
        // A mean over 24 ms less a mean over 1 s leaves about the band from 0.5 to 20 Hz.
        int near = (int) (0.012 * source.rateHz());
        int far = (int) (0.5 * source.rateHz());
        for (int i = far; i < own.length - far; i += 1 + near / 2) {
            double x = mean(other, i, near) - mean(other, i, far);
            double y = mean(own, i, near) - mean(own, i, far);
            if (!Double.isNaN(x + y)) {
                fit.addData(x, y);
            }
        }
        return fit.getN() == 0
                        || fit.getR() >= leastCorrelation
                                && Math.abs(fit.getSlope() / fit.getR() - 1) <= amplitudeTolerance
                ? ""
                : "correlates at " + fit.getR() + " with an amplitude of " + fit.getSlope() / fit.getR();
    }

    private static double mean(double[] values, int middle, int reach) {
        double sum = 0;
        for (int i = middle - reach; i <= middle + reach; i++) {
            sum += values[i];
        }
        return sum / (2 * reach + 1);
    }

    private Recording readOrNull(Path file) {
        try {
            return Recordings.read(file);
        } catch (UserException refusal) {
            System.out.println(refusal.getMessage());
            return null;
        }
    }

    @Test
    void linesComeBackRightOrAreRefused() throws Exception {
        List<String> faults = new ArrayList<>();
        int read = 0;
        for (int seed = 0; seed < TRIES; seed++) {
            Random random = new Random(new SplittableRandom(seed).nextLong());
            SimulatedReport.Layout layout = layout(random, false);
            Recording source = signal(random, random.nextInt(20, 40));
            if (random.nextInt(4) == 0) {
                int from = source.lead().indexAt(random.nextDouble(2, 14));
                Arrays.fill(
                        source.lead().millivolts(),
                        from,
                        from + source.lead().indexAt(random.nextDouble(0.2, 3)),
                        Float.NaN);
            }
            Recording back = readOrNull(Files.write(folder.resolve(seed + ".pdf"), pdf(layout, source)));
            String fault = back == null ? "" : fault(back.lead(), source.lead(), 0.99, 0.06);
            if (back != null
                    && fault.isEmpty()
                    && layout.markers()
                    && Math.abs(back.provenance().markers().size()
                                    - source.referenceBeats().count())
                            > 0.1 * source.referenceBeats().count() + 4) {
                fault = "has " + back.provenance().markers().size() + " markers for "
                        + source.referenceBeats().count() + " beats";
            }
            faults.addAll(
                    fault.isEmpty()
                            ? List.of()
                            : List.of("Seed " + seed + " " + fault + " " + back.warnings() + ": " + layout));
            read += back == null ? 0 : 1;
        }
        faults.forEach(System.out::println);
        System.out.println("Read " + read + " of " + TRIES + " PDFs");
        assertThat(faults.size()).as("wrong traces, which are listed above").isZero();
        assertThat(read).isGreaterThanOrEqualTo(9 * TRIES / 10);
    }

    static BufferedImage picture(byte[] pdf, int pixels, double degrees, int type) throws UserException {
        BufferedImage page = org.rhythmdesk.io.pdf.PdfReport.render(Path.of("p"), pdf, 0, pixels);
        BufferedImage scan = new BufferedImage(page.getWidth(), page.getHeight(), type);
        Graphics2D pen = scan.createGraphics();
        pen.setColor(java.awt.Color.WHITE);
        pen.fillRect(0, 0, scan.getWidth(), scan.getHeight());
        pen.setRenderingHint(
                java.awt.RenderingHints.KEY_INTERPOLATION, java.awt.RenderingHints.VALUE_INTERPOLATION_BILINEAR);
        pen.rotate(Math.toRadians(degrees), scan.getWidth() / 2.0, scan.getHeight() / 2.0);
        pen.drawImage(page, 0, 0, null);
        return scan;
    }

    private Path written(BufferedImage image, String name) throws IOException {
        assertThat(ImageIO.write(
                        image,
                        name.replaceAll(".*\\.", ""),
                        folder.resolve(name).toFile()))
                .isTrue();
        return folder.resolve(name);
    }

    @Test
    void picturesComeBackRightOrAreRefused() throws Exception {
        List<String> faults = new ArrayList<>();
        int read = 0;
        for (int seed = 0; seed < TRIES / 5; seed++) {
            Random random = new Random(new SplittableRandom(seed).nextLong());
            SimulatedReport.Layout layout = layout(random, true);
            Recording source = signal(random, (int) (1.8 * layout.rowSeconds()));
            int type = new int[] {BufferedImage.TYPE_INT_RGB, BufferedImage.TYPE_BYTE_GRAY}[random.nextInt(2)];
            double degrees = random.nextBoolean() ? 0 : random.nextDouble(-1.5, 1.5);
            int pixels = random.nextInt(1900, 3000);
            Path file = written(
                    picture(pdf(layout, source), pixels, degrees, type),
                    seed + List.of(".png", ".jpg", ".tiff").get(seed % 3));
            Recording back = readOrNull(file);
            // A rhythm of 300 a minute correlates less if the rows meet a pixel apart.
            double least = source.referenceBeats().count() < 0.3 * source.lead().durationSeconds()
                            || source.referenceBeats().count()
                                    > 3.5 * source.lead().durationSeconds()
                    ? 0.8
                    : 0.9;
            String fault = back == null ? "" : fault(back.lead(), source.lead(), least, 0.15);
            faults.addAll(
                    fault.isEmpty()
                            ? List.of()
                            : List.of("Seed " + seed + " " + fault + " at " + degrees + "°: " + layout));
            read += back == null ? 0 : 1;
        }
        faults.forEach(System.out::println);
        System.out.println("Read " + read + " of " + TRIES / 5 + " pictures");
        assertThat(faults.size()).as("wrong traces, which are listed above").isZero();
        assertThat(read).isGreaterThanOrEqualTo(TRIES / 10);
    }

    /** What the rows of a scan are to each other. */
    private enum Rows {
        CONTINUOUS,
        EXCERPTS,
        SIMULTANEOUS,
        CART
    }

    /** Another lead of the same beats: scaled, and with some of its own slope mixed in. */
    private static Lead otherLead(Lead lead, int changes, Random random) {
        float[] samples = new float[lead.length()];
        double[] mix = random.doubles(8, 0.35, 1)
                .map(size -> random.nextBoolean() ? size : -size)
                .toArray();
        for (int i = 3; i < samples.length; i++) {
            int part = changes * i / samples.length;
            samples[i] = (float) (mix[part] * lead.millivolts()[i]
                    + 0.6 * mix[4 + part] * (lead.millivolts()[i] - lead.millivolts()[i - 3]));
        }
        return lead.withMillivolts(samples);
    }

    /** Returns a pause that the analysis finds where the printed beats have none, or nothing. */
    private static String falsePause(Recording read, Beats printed, double startSeconds) throws UserException {
        return Analyzer.standard().analyze(read).events().stream()
                .filter(event -> event.type() == RhythmEvent.Type.PAUSE)
                .map(RhythmEvent::span)
                .filter(span -> DoubleStream.of(Beats.of(DoubleStream.concat(
                                                DoubleStream.of(span.startSeconds(), span.endSeconds()),
                                                Arrays.stream(printed.shifted(-startSeconds)
                                                        .within(span)
                                                        .seconds()))
                                        .sorted()
                                        .distinct()
                                        .toArray())
                                .intervalsSeconds())
                        .allMatch(interval -> interval < 2.5))
                .map(span -> "has a pause at " + span)
                .findFirst()
                .orElse("");
    }

    @Test
    void hardScansGiveThePrintedTraceOrNoneAndNoPauseThatWasNotPrinted() throws Exception {
        List<String> faults = new ArrayList<>();
        int[] read = new int[Rows.values().length];
        for (int seed = 0; seed < TRIES; seed++) {
            Random random = new Random(new SplittableRandom(seed).nextLong());
            Rows kind = Rows.values()[seed % read.length];
            int seconds = kind == Rows.CONTINUOUS || kind == Rows.EXCERPTS ? random.nextInt(6, 9) : 10;
            // Examples of an irregular rhythm differ from a continuous trace only by their captions, which a picture
            // hides.
            Recording source = kind == Rows.EXCERPTS
                    ? new SimulatedEcg(seed, seed)
                            .sinus(25, random.nextDouble(45, 70))
                            .sinus(25, random.nextDouble(90, 130))
                            .sinus(25, random.nextDouble(60, 90))
                            .recording("x", 250, 70)
                    : RandomEpisodes.minute(random).recording("x", 250, 30);
            double[] starts = kind == Rows.EXCERPTS
                    ? DoubleStream.of(26, 1, 52, 12)
                            .map(start -> start + random.nextInt(1000) / 250.0)
                            .toArray()
                    : new double[] {0, seconds, 2 * seconds};
            List<Lead> pieces = Arrays.stream(starts)
                    .mapToObj(start -> source.lead().slice(new Span(start, start + seconds)))
                    .toList();
            List<Lead> rows = new ArrayList<>(pieces);
            if (kind == Rows.SIMULTANEOUS || kind == Rows.CART) {
                rows.replaceAll(
                        row -> otherLead(pieces.get(0), kind == Rows.CART || random.nextBoolean() ? 4 : 1, random));
                rows.addAll(kind == Rows.CART ? pieces.subList(0, 1) : List.of());
            }
            SimulatedScan scan = SimulatedScan.random(
                    random, kind != Rows.EXCERPTS && (kind != Rows.CONTINUOUS || random.nextBoolean()));
            Path file = written(scan.paint(rows), seed + (random.nextBoolean() ? ".png" : ".jpg"));
            List<FilePart> parts = partsOrNone(file);
            for (FilePart part : parts) {
                Recording back = part.read();
                if (back.hasTrace()) {
                    boolean joined = kind == Rows.CONTINUOUS && parts.size() == 1;
                    int row = Math.min(pieces.size(), part.number()) - 1;
                    Lead printed = joined ? source.lead().slice(new Span(0, 3 * seconds)) : pieces.get(row);
                    // A row's last second may be in doubt, and is then left off.
                    double shown =
                            Math.max(printed.durationSeconds() - 1, back.lead().durationSeconds());
                    String fault = faultFromAnyStart(back.lead(), printed.slice(new Span(0, shown)))
                            + falsePause(back, source.referenceBeats(), starts[row]);
                    faults.addAll(
                            fault.isEmpty()
                                    ? List.of()
                                    : List.of("Seed " + seed + ", " + kind + ", " + fault + ": " + scan));
                    read[kind.ordinal()] += part.number() == 1 && (joined || kind != Rows.CONTINUOUS) ? 1 : 0;
                }
            }
        }
        faults.forEach(System.out::println);
        System.out.println("Read " + Arrays.toString(read) + " of " + TRIES / read.length + " scans each of "
                + Arrays.toString(Rows.values()));
        assertThat(faults.size()).as("wrong traces, which are listed above").isZero();
        assertThat(Stream.of(Rows.CONTINUOUS, Rows.EXCERPTS, Rows.CART))
                .allMatch(kind -> read[kind.ordinal()] >= TRIES / 12);
    }

    /** A calibration pulse that touches the line takes its first moments along. */
    private static String faultFromAnyStart(Lead read, Lead printed) {
        return IntStream.range(0, 12)
                .mapToObj(late ->
                        fault(read, printed.slice(new Span(0.012 * late, printed.durationSeconds())), 0.85, 0.2))
                .min(Comparator.comparingInt(String::length))
                .orElseThrow();
    }

    private static List<FilePart> partsOrNone(Path file) {
        try {
            return Recordings.parts(file, ReadOptions.DEFAULT);
        } catch (UserException refusal) {
            return List.of();
        }
    }

    @Test
    void aCaptionWithATimeOfItsOwnStartsAnEpisodeUnlessTheTimeRunsOn() throws Exception {
        Lead af = new SimulatedEcg(3, 3).af(30, 80).recording("x", 250, 21).lead();
        List<String> times = List.of("09:20:10", "09:20:17", "09:01:35");
        Path file = Files.write(
                folder.resolve("holter.pdf"),
                SimulatedReport.pdf(
                        SimulatedReport.Layout.PLAIN,
                        IntStream.range(0, 3)
                                .mapToObj(i -> new SimulatedReport.Printed(
                                        "Holter report",
                                        List.of("Example  2026-03-14 " + times.get(i)),
                                        af.slice(new Span(7 * i, 7 * i + 7)),
                                        Beats.NONE))
                                .toList()));
        List<FilePart> parts = Recordings.parts(file, ReadOptions.DEFAULT);
        assertThat(parts).hasSize(2);
        assertThat(fault(parts.get(0).read().lead(), af.slice(new Span(0, 14)), 0.995, 0.02))
                .isEmpty();
        assertThat(parts.get(1).read().facts().recordedAt()).isEqualTo(LocalDateTime.of(2026, 3, 14, 9, 1, 35));
    }

    @Test
    void aStrayPointAtTheStartOfARowDoesNotShiftItsLevel() throws Exception {
        Recording source =
                new SimulatedEcg(3, 3).sinus(6, 70).pause(3, false).sinus(9, 70).recording("x", 250, 14);
        source.lead().millivolts()[7 * 250] += 0.67f;
        Lead read = Recordings.read(Files.write(folder.resolve("stray.pdf"), pdf(SimulatedReport.Layout.PLAIN, source)))
                .lead();
        assertThat(read.millivolts()[3000] - read.millivolts()[500])
                .isCloseTo(source.lead().millivolts()[3000] - source.lead().millivolts()[500], within(0.02f));
    }

    private static Recording irregular() {
        return new SimulatedEcg(3, 3).af(30, 80).recording("x", 250, 21);
    }

    @Test
    void whatIsCoveredIsMissingAndNeverFlat() throws Exception {
        BufferedImage image =
                picture(pdf(SimulatedReport.Layout.PLAIN, irregular()), 2376, 0, BufferedImage.TYPE_INT_RGB);
        Graphics2D pen = image.createGraphics();
        pen.setColor(java.awt.Color.WHITE);
        // From 2 s to 5 s of the first row, at 8 pixels a millimetre.
        pen.fillRect(8 * 72, 8 * 25, 8 * 75, 8 * 25);
        Lead lead = Recordings.read(written(image, "covered.png")).lead();

        assertThat(fault(lead, irregular().lead(), 0.9, 0.15)).isEmpty();
        assertThat(IntStream.range(lead.indexAt(2.1), lead.indexAt(4.9)))
                .allMatch(i -> Float.isNaN(lead.millivolts()[i]));
        assertThat(lead.millivolts()[lead.indexAt(6)]).isFinite();
    }

    @Test
    void aPictureThatIsUpsideDownIsTurnedAndAPhotographIsRefused() throws Exception {
        BufferedImage page =
                picture(pdf(SimulatedReport.Layout.PLAIN, irregular()), 1900, 180, BufferedImage.TYPE_INT_RGB);
        assertThat(fault(
                        Recordings.read(written(page, "turned.png")).lead(),
                        irregular().lead(),
                        0.9,
                        0.15))
                .isEmpty();

        for (double tilt : new double[] {0.03, 0.2}) {
            BufferedImage photograph = new BufferedImage(page.getWidth(), page.getHeight(), BufferedImage.TYPE_INT_RGB);
            for (int x = 0; x < page.getWidth(); x++) {
                double depth = 1 + tilt * x / page.getWidth();
                for (int y = 0; y < page.getHeight(); y++) {
                    photograph.setRGB(x, y, page.getRGB((int) (x / depth), (int) (y / depth)));
                }
            }
            Path file = written(photograph, "photograph.jpg");
            assertThatThrownBy(() -> Recordings.read(file)).hasMessageContaining("photograph taken at an angle");
        }
    }

    @Test
    void aReportIsSplitIntoItsEpisodesAndEachTraceLiesOnItsPage() throws Exception {
        Recording first = irregular();
        Recording second = new SimulatedEcg(4, 4)
                .sinus(6, 70)
                .pause(9, false)
                .sinus(10, 60)
                .recording("x", 128, 21);
        Path file = Files.write(
                folder.resolve("two.pdf"),
                SimulatedReport.pdf(
                        SimulatedReport.Layout.PLAIN,
                        List.of(
                                new SimulatedReport.Printed(
                                        "AF Episode #1",
                                        List.of("Patient ID: p7", "Episode date: 14-Mar-2026 03:12"),
                                        first.lead(),
                                        first.referenceBeats()),
                                new SimulatedReport.Printed(
                                        "Pause Episode #2", List.of(), second.lead(), Beats.of(1, 2.5, 17)))));

        List<FilePart> parts = Recordings.parts(file, ReadOptions.DEFAULT);
        assertThat(parts).hasSize(2);
        assertThat(parts.get(0).read().facts().recordedAt()).isEqualTo(LocalDateTime.of(2026, 3, 14, 3, 12));
        Recording pause = Recordings.read(file, ReadOptions.DEFAULT.withPart(2));
        assertThat(fault(pause.lead(), second.lead(), 0.995, 0.02)).isEmpty();
        assertThat(pause.name()).isEqualTo("two-2");
        assertThat(pause.facts()).isEqualTo(new EpisodeFacts("p7", null, null, null, Trigger.PAUSE, null, null));
        assertThat(pause.provenance().markers())
                .extracting(marker -> Math.round(100 * marker.seconds()))
                .containsExactly(100L, 250L, 1700L);
        Provenance.Row row = pause.provenance().rows().get(1);
        assertThat(row.page()).isEqualTo(1);
        assertThat(210 * row.x(8, 0)).isCloseTo(22 + 25, within(0.1));
        assertThat(297 * (row.y(8, 0) - row.y(8, 1))).isCloseTo(10, within(0.1));
        assertThat(Recordings.read(file).warnings()).anyMatch(warning -> warning.contains("--part"));
        assertThatThrownBy(() -> Recordings.read(file, ReadOptions.DEFAULT.withPart(3)))
                .hasMessageContaining("no part 3");
    }

    @Test
    void rowsThatShowTheSameBeatsAreNotJoinedUnlessTheUserSaysSo() throws Exception {
        float[] one = irregular().lead().slice(new Span(0, 7)).millivolts();
        float[] rows = new float[3 * one.length];
        for (int i = 0; i < rows.length; i++) {
            rows[i] = one[i % one.length] * new float[] {1, -0.6f, 0.8f}[i / one.length];
        }
        Path file = Files.write(
                folder.resolve("leads.pdf"),
                SimulatedReport.pdf(
                        SimulatedReport.Layout.PLAIN,
                        List.of(new SimulatedReport.Printed("ECG", List.of(), new Lead("", 250, rows), Beats.NONE))));

        Recording doubtful = Recordings.parts(file, ReadOptions.DEFAULT).get(0).read();
        assertThat(doubtful.hasTrace()).isFalse();
        assertThat(doubtful.warnings()).anyMatch(warning -> warning.contains("several channels"));
        ReadOptions told = ReadOptions.DEFAULT.withPaper(
                Map.of(doubtful.provenance().layout(), new PaperSettings(50.0, null, 3, 1, false)));
        Path archive = Files.write(
                folder.resolve("leads.zip"), ContainersTest.zip(Map.of("leads.pdf", Files.readAllBytes(file))));
        for (Path path : List.of(file, archive)) {
            Recording chosen = Recordings.read(path, told);
            assertThat(chosen.lead().durationSeconds()).isCloseTo(3.5, within(0.02));
            assertThat(chosen.warnings()).contains("A user chose channel 1 of 3", "A user set the speed to 50 mm/s");
        }
    }
}
