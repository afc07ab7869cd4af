package org.rhythmdesk.io.pdf;

import java.awt.geom.AffineTransform;
import java.awt.geom.NoninvertibleTransformException;
import java.awt.geom.Rectangle2D;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.apache.pdfbox.pdmodel.PDPage;
import org.apache.pdfbox.rendering.ImageType;
import org.apache.pdfbox.rendering.PDFRenderer;
import org.rhythmdesk.io.picture.PictureSheet;
import org.rhythmdesk.io.source.Limits;
import org.rhythmdesk.io.strip.PageOwners;
import org.rhythmdesk.io.strip.Paper;
import org.rhythmdesk.io.strip.PrintedEpisode;
import org.rhythmdesk.io.strip.Row;
import org.rhythmdesk.io.strip.Sheet;
import org.rhythmdesk.io.strip.Strips;
import org.rhythmdesk.io.strip.Text;
import org.rhythmdesk.recording.PaperSettings;
import org.rhythmdesk.recording.Provenance;
import org.rhythmdesk.task.UserException;

/** The episodes and the pages of a PDF. */
public final class PdfReport {
    private static final double DEFAULT_DPI = 250;
    private static final double MOST_PIXELS_ACROSS = 4200;

    private PdfReport() {}

    /** @param file the file to name in a refusal, which may be a message that carried the PDF */
    public static List<PrintedEpisode> episodes(
            Path file, byte[] content, Function<String, PaperSettings> settingsByLayout) throws UserException {
        List<Sheet> sheets = SafePdf.read(file, content, false, document -> {
            List<Sheet> found = new ArrayList<>();
            List<PageContent> unread = new ArrayList<>();
            AtomicLong operations = new AtomicLong();
            for (PDPage page : document.getPages()) {
                int number = found.size();
                Limits.checkPages(file, number + 1);
                PageContent drawn = PageContent.of(file, page, operations);
                Sheet sheet = new VectorSheet(number, drawn).read();
                found.add(
                        !sheet.rows().isEmpty()
                                        && sheet.papers().isEmpty()
                                        && sheet.pulses().isEmpty()
                                ? withPaperAsSeen(sheet, document, drawn)
                                : sheet);
                unread.add(sheet.rows().isEmpty() && drawn.mayHidePicturedTrace() ? drawn : null);
            }
            boolean hasLines = found.stream().anyMatch(sheet -> !sheet.rows().isEmpty());
            for (int number = 0; number < found.size(); number++) {
                PageContent drawn = unread.get(number);
                if (drawn != null && (!hasLines || drawn.hasLargePicture())) {
                    found.set(number, asPicture(found.get(number), document, drawn));
                }
            }
            return found;
        });
        List<PrintedEpisode> episodes =
                Strips.read(file, new Provenance.Document(PdfFormat.MEDIA_TYPE, content), sheets, settingsByLayout);
        PageOwners owners = new PageOwners(sheets, episodes);
        Map<Set<Integer>, byte[]> copies = new HashMap<>(Map.of(Set.of(), content));
        List<PrintedEpisode> apart = new ArrayList<>();
        for (PrintedEpisode episode : episodes) {
            Set<Integer> foreign = owners.foreignTo(episode);
            byte[] copy = copies.get(foreign);
            if (copy == null) {
                copy = SafePdf.read(file, content, false, document -> WithheldPages.copy(document, foreign));
                copies.put(foreign, copy);
            }
            apart.add(episode.withDocument(new Provenance.Document(PdfFormat.MEDIA_TYPE, copy)));
        }
        return apart;
    }

    public static int pageCount(Path file, byte[] content) throws UserException {
        return SafePdf.read(file, content, true, PDDocument::getNumberOfPages);
    }

    /** Draws a page, from 0, with the given number of pixels along its longer side. */
    public static BufferedImage render(Path file, byte[] content, int page, int pixels) throws UserException {
        return SafePdf.read(file, content, true, document -> {
            // Reading the page first holds it to the limits.
            PageContent drawn = PageContent.of(file, document.getPage(page), new AtomicLong());
            return render(document, page, drawn, pixels / drawn.longerSideMm() * 25.4);
        });
    }

    private static BufferedImage render(PDDocument document, int page, PageContent drawn, double dpi)
            throws IOException {
        double capped = Math.min(dpi, MOST_PIXELS_ACROSS / drawn.longerSideMm() * 25.4);
        return new PDFRenderer(document).renderImageWithDPI(page, (float) capped, ImageType.RGB);
    }

    private static Sheet asPicture(Sheet lines, PDDocument document, PageContent drawn) throws IOException {
        if (drawn.unreadEncoding() != null) {
            return Sheet.empty(
                            lines.page(),
                            "its pictures are encoded as " + drawn.unreadEncoding() + ", which is not read")
                    .withTexts(lines.texts());
        }
        PageContent.Picture whole = drawn.solePicture();
        Sheet seen = whole != null
                ? PictureSheet.read(lines.page(), whole.image().getImage(), whole.toPage())
                : PictureSheet.read(
                        lines.page(),
                        render(document, lines.page(), drawn, Math.max(DEFAULT_DPI, drawn.pictureDpi())),
                        new AffineTransform());
        if (seen.rows().isEmpty()) {
            return seen.withTexts(lines.texts());
        }
        AffineTransform across = between(lines, seen);
        return seen.withTexts(lines.texts().stream()
                .map(text -> {
                    double[] ends = {text.left(), text.y(), text.right(), text.y()};
                    across.transform(ends, 0, ends, 0, 2);
                    return new Text(
                            text.words(),
                            Math.min(ends[0], ends[2]),
                            Math.max(ends[0], ends[2]),
                            ends[1],
                            text.height() * Math.sqrt(Math.abs(across.getDeterminant())));
                })
                .toList());
    }

    /** A grid of dots, patterns or pixels has no lines to measure, but shows once the page is drawn. */
    private static Sheet withPaperAsSeen(Sheet lines, PDDocument document, PageContent drawn) throws IOException {
        Sheet seen = PictureSheet.read(
                lines.page(), render(document, lines.page(), drawn, DEFAULT_DPI), new AffineTransform());
        AffineTransform across = between(seen, lines);
        List<Paper> papers = seen.papers().stream()
                .map(paper -> {
                    Rectangle2D area = across.createTransformedShape(new Rectangle2D.Double(
                                    paper.left(), paper.top(), paper.right() - paper.left(), paper.height()))
                            .getBounds2D();
                    double pitch = paper.pitchX() * Math.hypot(across.getScaleX(), across.getShearY());
                    return new Paper(area.getMinX(), area.getMaxX(), area.getMinY(), area.getMaxY(), pitch, pitch);
                })
                .toList();
        List<Row> rows = lines.rows().stream()
                .map(row -> new Row(row.curve(), row.level(), VectorSheet.paperUnder(row.curve(), papers), row.marks()))
                .toList();
        return new Sheet(
                lines.page(), lines.medium(), lines.toPage(), rows, papers, lines.pulses(), lines.texts(), null);
    }

    private static AffineTransform between(Sheet from, Sheet to) throws IOException {
        try {
            AffineTransform across = to.toPage().createInverse();
            across.concatenate(from.toPage());
            return across;
        } catch (NoninvertibleTransformException flat) {
            throw new IOException("A page has no area", flat);
        }
    }
}
