package org.rhythmdesk.report;

import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.DoubleUnaryOperator;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.apache.pdfbox.pdmodel.PDPage;
import org.apache.pdfbox.pdmodel.PDPageContentStream;
import org.apache.pdfbox.pdmodel.common.PDRectangle;
import org.apache.pdfbox.pdmodel.interactive.annotation.PDAnnotationLink;
import org.apache.pdfbox.pdmodel.interactive.annotation.PDBorderStyleDictionary;
import org.apache.pdfbox.pdmodel.interactive.documentnavigation.destination.PDPageXYZDestination;
import org.apache.pdfbox.pdmodel.interactive.viewerpreferences.PDViewerPreferences;
import org.apache.pdfbox.util.Matrix;
import org.rhythmdesk.io.source.files.WholeFile;
import org.rhythmdesk.task.UserException;

/** The pages of a report, written from the top down. Coordinates are millimetres from the text area's top left. */
final class PdfSheets implements Closeable {
    static final double WIDTH_MM = 260;
    static final float BLACK = 0;
    static final float GREY = 0.36f;

    private static final double POINTS_PER_MM = 72 / 25.4;
    private static final double TOP_MM = 10;
    private static final double FOOT_MM = 14;
    private static final String LACKING =
            "A name or note is incomplete: \ufffd stands for characters that no font on this computer has.";

    private final PDDocument document = new PDDocument();

    private final PaperSize paper;
    private final String title;
    private final PdfFont regular;
    private final PdfFont bold;
    private PDPageContentStream page;
    private double y;

    record Type(double points, boolean bold, float grey) {
        static final Type TITLE = new Type(14, true, BLACK);
        static final Type BODY = new Type(8.5, false, BLACK);
        static final Type STRONG = new Type(8.5, true, BLACK);
        static final Type FINE = new Type(7, false, GREY);
        static final Type TINY = new Type(5.5, false, GREY);

        double sizeMm() {
            return points / POINTS_PER_MM;
        }

        double lineMm() {
            return 1.35 * sizeMm();
        }
    }

    /** A height on a page. */
    record Place(PDPage page, double y) {}

    @FunctionalInterface
    interface Writing {
        void on(PdfSheets sheets) throws IOException, UserException;
    }

    private PdfSheets(PaperSize paper, String title) throws IOException {
        this.paper = paper;
        this.title = title;
        regular = new PdfFont(document, false);
        bold = new PdfFont(document, true);
        page = open(addPage());
    }

    /** @param warnings hears what the report could not print, which it also says on every page */
    static void write(Path file, PaperSize paper, String title, Consumer<String> warnings, Writing writing)
            throws UserException {
        WholeFile.writePrivately(file, partial -> {
            try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(partial))) {
                write(out, paper, title, warnings, writing);
            }
        });
    }

    static void write(OutputStream out, PaperSize paper, String title, Consumer<String> warnings, Writing writing)
            throws IOException, UserException {
        try (PdfSheets sheets = new PdfSheets(paper, title)) {
            writing.on(sheets);
            sheets.finish(out);
            if (sheets.lackedCharacters()) {
                warnings.accept(LACKING + " Install a font for that script, such as Noto, and write the report again.");
            }
        }
    }

    PDPageContentStream graphics() {
        return page;
    }

    /** How far down the page the writing has come. */
    double y() {
        return y;
    }

    Place place() {
        return new Place(document.getPage(document.getNumberOfPages() - 1), y);
    }

    /** Makes a click on the line that ends at one place go to another. */
    void link(Place line, Place target) throws IOException {
        DoubleUnaryOperator up = down -> (paper.heightMm - TOP_MM - down) * POINTS_PER_MM;
        PDPageXYZDestination destination = new PDPageXYZDestination();
        destination.setPage(target.page);
        destination.setTop((int) up.applyAsDouble(target.y));
        PDBorderStyleDictionary border = new PDBorderStyleDictionary();
        border.setWidth(0);
        PDAnnotationLink link = new PDAnnotationLink();
        link.setDestination(destination);
        link.setBorderStyle(border);
        link.setRectangle(new PDRectangle(
                0, (float) up.applyAsDouble(line.y), line.page.getMediaBox().getWidth(), (float)
                        (Type.BODY.lineMm() * POINTS_PER_MM)));
        line.page.getAnnotations().add(link);
    }

    void advance(double millimetres) {
        y += millimetres;
    }

    /** Starts a new page unless this much room is left, and says whether it did. */
    boolean require(double millimetres) throws IOException {
        if (y + millimetres <= paper.heightMm - TOP_MM - FOOT_MM) {
            return false;
        }
        page.close();
        page = open(addPage());
        y = 0;
        return true;
    }

    /** One line with its baseline at {@code baseline}. */
    void text(String text, double x, double baseline, Type type) throws IOException {
        page.setNonStrokingColor(type.grey);
        fontOf(type).show(page, text, x, baseline, type.sizeMm());
    }

    /** Writes in the colour of the software's findings, which stands out from both the grid and the trace. */
    void textInBlue(String text, double x, double baseline, Type type) throws IOException {
        page.setNonStrokingColor(0.1f, 0.3f, 0.7f);
        fontOf(type).show(page, text, x, baseline, type.sizeMm());
    }

    void textEndingAt(String text, double right, double baseline, Type type) throws IOException {
        text(text, right - widthMm(text, type), baseline, type);
    }

    double widthMm(String text, Type type) throws IOException {
        return fontOf(type).width(text, type.sizeMm());
    }

    List<String> wrap(String text, double widthMm, Type type) throws IOException {
        return fontOf(type).wrap(text, widthMm, type.sizeMm());
    }

    /** A paragraph with a bold lead-in, flowing onto further pages if need be. */
    void paragraph(String lead, String text) throws IOException {
        double indent = lead.isEmpty() ? 0 : 25;
        String pending = lead;
        for (String line : wrap(text, WIDTH_MM - indent, Type.BODY)) {
            require(Type.BODY.lineMm());
            y += Type.BODY.lineMm();
            text(pending, 0, y - 1, Type.STRONG);
            text(line, indent, y - 1, Type.BODY);
            pending = "";
        }
    }

    /** The report's first line, with a rule under it. */
    void heading(String text, String atRight) throws IOException {
        for (String line : wrap(text, WIDTH_MM - widthMm(atRight, Type.STRONG) - 6, Type.TITLE)) {
            y += Type.TITLE.lineMm();
            text(line, 0, y - 2, Type.TITLE);
        }
        textEndingAt(atRight, WIDTH_MM, y - 2, Type.STRONG);
        rule(0.3f, BLACK);
        y += 1.2;
    }

    void rule(float thicknessMm, float grey) throws IOException {
        page.setStrokingColor(grey);
        page.setLineWidth(thicknessMm);
        line(0, y, WIDTH_MM, y);
        page.stroke();
    }

    /** Adds a segment to the path. */
    void line(double fromX, double fromY, double toX, double toY) throws IOException {
        page.moveTo((float) fromX, (float) fromY);
        page.lineTo((float) toX, (float) toY);
    }

    @Override
    public void close() throws IOException {
        document.close();
    }

    private void finish(OutputStream out) throws IOException {
        page.close();
        int pages = document.getNumberOfPages();
        double baseline = paper.heightMm - TOP_MM - FOOT_MM + 5;
        for (int i = 0; i < pages; i++) {
            page = open(document.getPage(i));
            if (lackedCharacters()) {
                text(LACKING, 0, baseline + Type.STRONG.lineMm(), Type.STRONG);
            }
            text(
                    (i == 0 ? "RhythmDesk is research software, not a certified medical device. " : "")
                            + "Print at 100 %. The lane under a strip names its rhythms; grey is noise.",
                    0,
                    baseline,
                    Type.FINE);
            textEndingAt(
                    wrap(title, 80, Type.FINE).get(0) + " · page " + (i + 1) + " of " + pages,
                    WIDTH_MM,
                    baseline,
                    Type.FINE);
            page.close();
        }
        PDViewerPreferences preferences = new PDViewerPreferences();
        preferences.setPrintScaling(PDViewerPreferences.PRINT_SCALING.None);
        document.getDocumentCatalog().setViewerPreferences(preferences);
        document.getDocumentInformation().setTitle(title);
        document.getDocumentInformation().setCreator("RhythmDesk");
        document.save(out);
    }

    private boolean lackedCharacters() {
        return regular.lackedCharacters() || bold.lackedCharacters();
    }

    private PDPage addPage() {
        PDPage added = new PDPage(
                new PDRectangle((float) (paper.widthMm * POINTS_PER_MM), (float) (paper.heightMm * POINTS_PER_MM)));
        document.addPage(added);
        return added;
    }

    private PDPageContentStream open(PDPage target) throws IOException {
        PDPageContentStream stream =
                new PDPageContentStream(document, target, PDPageContentStream.AppendMode.APPEND, true, true);
        float scale = (float) POINTS_PER_MM;
        stream.transform(new Matrix(scale, 0, 0, -scale, (float) ((paper.widthMm - WIDTH_MM) / 2 * scale), (float)
                ((paper.heightMm - TOP_MM) * scale)));
        return stream;
    }

    private PdfFont fontOf(Type type) {
        return type.bold ? bold : regular;
    }
}
