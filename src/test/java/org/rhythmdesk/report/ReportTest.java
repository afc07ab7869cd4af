package org.rhythmdesk.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.awt.GraphicsEnvironment;
import java.awt.image.BufferedImage;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.pdfbox.Loader;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.apache.pdfbox.rendering.PDFRenderer;
import org.apache.pdfbox.text.PDFTextStripper;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.rhythmdesk.cli.Run;
import org.rhythmdesk.recording.EpisodeFacts;
import org.rhythmdesk.recording.Label;
import org.rhythmdesk.recording.Trigger;
import org.rhythmdesk.review.Made;
import org.rhythmdesk.review.Verdict;
import org.rhythmdesk.review.store.Workspace;
import org.rhythmdesk.review.store.decisions.Decisions;
import org.rhythmdesk.task.Progress;

class ReportTest {
    private static final String NAME = "Łukasz Дмитриев Παπαδόπουλος გიორგი Արամ";
    private static final double PIXELS_PER_MM = 10;

    @TempDir
    Path folder;

    private Workspace workspace;
    private long id;

    @BeforeEach
    void decide() throws Exception {
        workspace = Workspace.open(folder.resolve("workspace"), "=Dr Ğül");
        id = Made.add(
                workspace,
                Made.recording("-e1").withFacts(new EpisodeFacts("@p1", NAME, null, null, Trigger.AF, 30.0, null)));
        workspace.decisions().setNote(id, "", "=1+1 (a) \\ 漢\nsecond line");
        workspace
                .decisions()
                .signOff(List.of(new Decisions.Closing(
                        workspace.episodes().load(id).summary(), Map.of(1, Label.AF), Verdict.TRUE)));
    }

    @AfterEach
    void close() {
        workspace.close();
    }

    @ParameterizedTest
    @EnumSource(PaperSize.class)
    void onTheRenderedPageASecondIs25MmAndAMillivolt10(PaperSize paper) throws Exception {
        Path file = folder.resolve("report.pdf");
        EpisodeReport.write(workspace.episodes().load(id), paper, file, System.err::println);
        try (PDDocument document = Loader.loadPDF(file.toFile())) {
            assertThat(document.getNumberOfPages()).isEqualTo(1);
            assertThat(document.getPage(0).getResources().getXObjectNames())
                    .as("no bitmaps")
                    .isEmpty();
            BufferedImage page = new PDFRenderer(document).renderImageWithDPI(0, (float) (25.4 * PIXELS_PER_MM));
            assertThat(page.getWidth() / PIXELS_PER_MM).isCloseTo(paper.widthMm, within(0.2));
            // A row through a strip crosses the pulse's two flanks, then the ten spikes that lie a second apart.
            List<Integer> rows = IntStream.range(0, page.getHeight())
                    .filter(y -> {
                        double[] strokes = strokesMm(page, y);
                        return strokes.length == 12 && Math.abs(strokes[1] - strokes[0] - 5) < 0.2;
                    })
                    .boxed()
                    .toList();
            double[] strokes = strokesMm(page, rows.get(10));
            for (int spike = 3; spike < 12; spike++) {
                assertThat(strokes[spike] - strokes[spike - 1]).isCloseTo(25, within(0.15));
            }
            assertThat(strokes[11] - strokes[2]).isCloseTo(225, within(0.15));
            assertThat(heightMm(page, strokes[0], rows.get(10))).as("the pulse").isCloseTo(10, within(0.35));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"محمد علي", "דוד לוי", "王小明"})
    void aNameInAnotherScriptIsPrintedInReadingOrder(String name) throws Exception {
        assumeTrue(
                !name.equals("王小明")
                        || Arrays.stream(GraphicsEnvironment.getLocalGraphicsEnvironment()
                                        .getAllFonts())
                                .anyMatch(font -> font.canDisplayUpTo(name) < 0),
                "No Chinese font is installed");
        List<String> warnings = new ArrayList<>();
        assertThat(textOfReport(name, warnings)).contains(name).doesNotContain("\ufffd");
        assertThat(warnings).isEmpty();
    }

    @Test
    void arabicLettersAreJoined() throws Exception {
        try (PDDocument document = new PDDocument()) {
            PdfFont font = new PdfFont(document, false);
            assertThat(font.width("ببب", 10))
                    .as("a letter within a word is narrower than one alone")
                    .isLessThan(0.7 * 3 * font.width("ب", 10));
        }
    }

    @Test
    void aCharacterThatNoFontHasIsWarnedOf() throws Exception {
        List<String> warnings = new ArrayList<>();
        assertThat(textOfReport("Ann " + Character.toString(0x50000), warnings))
                .contains("Ann \ufffd", "A name or note is incomplete");
        assertThat(warnings).singleElement().asString().contains("Install a font");
    }

    private String textOfReport(String name, List<String> warnings) throws Exception {
        long added = Made.add(
                workspace,
                Made.recording("named").withFacts(new EpisodeFacts("p9", name, null, null, Trigger.AF, null, null)));
        Path file = folder.resolve("named.pdf");
        EpisodeReport.write(workspace.episodes().load(added), PaperSize.A4, file, warnings::add);
        try (PDDocument document = Loader.loadPDF(file.toFile())) {
            return new PDFTextStripper().getText(document);
        }
    }

    @Test
    void bothReportsStateTheFactsInAnyEuropeanScript() throws Exception {
        Path episode = folder.resolve("episode.pdf");
        Path day = folder.resolve("day.pdf");
        assertThat(Run.of("report", "--workspace", folder.resolve("workspace"), "'-e1", episode)
                        .status())
                .isZero();
        assertThat(Run.of(
                                "report",
                                "--workspace",
                                folder.resolve("workspace"),
                                "--day",
                                workspace.episodes().load(id).summary().time().toLocalDate(),
                                day)
                        .status())
                .isZero();
        for (Path file : List.of(episode, day)) {
            try (PDDocument document = Loader.loadPDF(file.toFile())) {
                assertThat(new PDFTextStripper().getText(document))
                        .contains(
                                NAME,
                                "Verdict: True",
                                "Signed off by =Dr Ğül",
                                "=1+1 (a) \\ ",
                                "\nsecond line",
                                "model made 1",
                                "25 mm/s · 10 mm/mV",
                                "1000",
                                "not a certified medical device");
            }
        }
    }

    @Test
    void theDayShowsAFalseAlertThatHoldsAnotherArrhythmia() throws Exception {
        for (Label label : List.of(Label.PAUSE, Label.NOISE)) {
            long other = Made.add(workspace, Made.recording("other-" + label.id()));
            workspace
                    .decisions()
                    .signOff(List.of(new Decisions.Closing(
                            workspace.episodes().load(other).summary(), Map.of(4, label), Verdict.FALSE)));
        }
        Path file = folder.resolve("day.pdf");
        DayReport.write(
                workspace,
                workspace.episodes().load("other-pause").summary().time().toLocalDate(),
                PaperSize.A4,
                file,
                Progress.NONE,
                System.err::println);
        try (PDDocument document = Loader.loadPDF(file.toFile())) {
            assertThat(new PDFTextStripper().getText(document))
                    .contains("Pause labelled", "0:40 Pause decided by")
                    .doesNotContain("Noise decided by");
        }
    }

    @Test
    void exportsHoldNoFormulaAndNoName() throws Exception {
        Path labels = folder.resolve("labels.csv");
        Path audit = folder.resolve("audit.csv");
        WorkspaceTables.subEpisodes(workspace, labels, false);
        WorkspaceTables.auditTrail(workspace, audit, false);
        assertThat(Files.readAllLines(labels))
                .hasSize(7)
                .startsWith(
                        "episode,patient,start_s,end_s,suggestion,p_value,label,origin,reviewer,decided_at",
                        "'-e1,'@p1,0,10,normal,2.061e-09,,,,")
                .element(2)
                .asString()
                .matches("'-e1,'@p1,10,20,normal,2.061e-09,af,individual,'=Dr Ğül,20.*Z");
        assertThat(Files.readString(audit)).contains("\"'=1+1").doesNotContain(",=", "\"=", "Łukasz");
    }

    /** The middles of the black runs in a row of pixels. */
    private static double[] strokesMm(BufferedImage page, int y) {
        DoubleStream.Builder middles = DoubleStream.builder();
        int start = -1;
        int last = -1;
        for (int x = 0; x < page.getWidth(); x++) {
            if (isBlack(page, x, y)) {
                start = start < 0 ? x : start;
                last = x;
            } else if (start >= 0 && x - last > 4) {
                middles.add((start + last) / 2.0 / PIXELS_PER_MM);
                start = -1;
            }
        }
        return middles.build().toArray();
    }

    private static double heightMm(BufferedImage page, double xMm, int y) {
        int x = (int) Math.round(xMm * PIXELS_PER_MM);
        long above = IntStream.iterate(y, row -> isBlack(page, x, row), row -> row - 1)
                .count();
        long below = IntStream.iterate(y + 1, row -> isBlack(page, x, row), row -> row + 1)
                .count();
        return (above + below) / PIXELS_PER_MM;
    }

    private static boolean isBlack(BufferedImage page, int x, int y) {
        return (page.getRGB(x, y) >> 16 & 0xff) < 80 && (page.getRGB(x, y) & 0xff) < 80;
    }
}
