package org.rhythmdesk.report;

import java.awt.Color;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.apache.pdfbox.pdmodel.PDPage;
import org.apache.pdfbox.pdmodel.PDPageContentStream;
import org.apache.pdfbox.pdmodel.common.PDRectangle;
import org.apache.pdfbox.pdmodel.graphics.state.PDExtendedGraphicsState;
import org.apache.pdfbox.util.Matrix;
import org.rhythmdesk.io.source.files.WholeFile;
import org.rhythmdesk.task.UserException;

/** A figure as shapes and text, in pixels from its top left. It is written as one page, as wide as A4 is long. */
public record PdfFigure(double width, double height, List<Mark> marks) {
    private static final float PAGE_WIDTH_POINTS = PDRectangle.A4.getHeight();
    private static final double LINE_SPACING = 1.25;

    /** Later marks lie over earlier ones. */
    public sealed interface Mark {
        int argb();

        /** Nothing of it is drawn outside this. */
        Box clip();
    }

    /** A rectangle. */
    public record Box(double x, double y, double width, double height) {}

    /**
     * Lines or a filled outline.
     *
     * @param paths each as x and y in turn
     * @param lineWidth zero to fill
     * @param dash zero for a solid line
     */
    public record Shape(List<double[]> paths, double lineWidth, double dash, int argb, Box clip) implements Mark {}

    /**
     * Text, from its first baseline.
     *
     * @param anchor the share of its width that lies left of {@code x}
     * @param wrapWidth zero for one line
     */
    public record Caption(
            String text, double x, double baseline, double size, double anchor, double wrapWidth, int argb, Box clip)
            implements Mark {}

    public void write(Path file) throws UserException {
        WholeFile.write(file, out -> {
            try (var document = new PDDocument()) {
                float scale = (float) (PAGE_WIDTH_POINTS / width);
                var page = new PDPage(new PDRectangle(PAGE_WIDTH_POINTS, (float) (scale * height)));
                document.addPage(page);
                try (var content = new PDPageContentStream(document, page)) {
                    content.transform(new Matrix(scale, 0, 0, -scale, 0, (float) (scale * height)));
                    content.setLineJoinStyle(2);
                    drawMarks(content, new PdfFont(document, false));
                }
                var bytes = new ByteArrayOutputStream();
                document.save(bytes);
                bytes.writeTo(out);
            }
        });
    }

    private void drawMarks(PDPageContentStream page, PdfFont font) throws IOException {
        Map<Integer, PDExtendedGraphicsState> opacities = new HashMap<>();
        Box clip = null;
        page.saveGraphicsState();
        for (Mark mark : marks) {
            if (!mark.clip().equals(clip)) {
                clip = mark.clip();
                page.restoreGraphicsState();
                page.saveGraphicsState();
                page.addRect((float) clip.x, (float) clip.y, (float) clip.width, (float) clip.height);
                page.clip();
            }
            var color = new Color(mark.argb());
            page.setStrokingColor(color);
            page.setNonStrokingColor(color);
            page.setGraphicsStateParameters(opacities.computeIfAbsent(mark.argb() >>> 24, PdfFigure::opacity));
            if (mark instanceof Shape shape) {
                drawShape(page, shape);
            } else if (mark instanceof Caption caption) {
                drawCaption(page, caption, font);
            }
        }
        page.restoreGraphicsState();
    }

    private static void drawShape(PDPageContentStream page, Shape shape) throws IOException {
        page.setLineWidth((float) shape.lineWidth);
        page.setLineDashPattern(shape.dash > 0 ? new float[] {(float) shape.dash} : new float[0], 0);
        for (double[] path : shape.paths) {
            page.moveTo((float) path[0], (float) path[1]);
            for (int i = 2; i < path.length; i += 2) {
                page.lineTo((float) path[i], (float) path[i + 1]);
            }
        }
        if (shape.lineWidth > 0) {
            page.stroke();
        } else {
            page.fill();
        }
    }

    private static void drawCaption(PDPageContentStream page, Caption caption, PdfFont font) throws IOException {
        double baseline = caption.baseline;
        for (String line : caption.wrapWidth > 0
                ? font.wrap(caption.text, caption.wrapWidth, caption.size)
                : List.of(caption.text)) {
            font.show(page, line, caption.x - caption.anchor * font.width(line, caption.size), baseline, caption.size);
            baseline += LINE_SPACING * caption.size;
        }
    }

    private static PDExtendedGraphicsState opacity(int alpha) {
        var state = new PDExtendedGraphicsState();
        state.setStrokingAlphaConstant(alpha / 255f);
        state.setNonStrokingAlphaConstant(alpha / 255f);
        return state;
    }
}
