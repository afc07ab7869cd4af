package org.rhythmdesk.report;

import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.nio.file.Path;
import javax.imageio.ImageIO;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.apache.pdfbox.pdmodel.PDPage;
import org.apache.pdfbox.pdmodel.PDPageContentStream;
import org.apache.pdfbox.pdmodel.common.PDRectangle;
import org.apache.pdfbox.pdmodel.graphics.image.LosslessFactory;
import org.rhythmdesk.io.source.FileNames;
import org.rhythmdesk.io.source.WholeFile;
import org.rhythmdesk.task.UserException;

/** A picture of part of the screen, row by row. */
public record Figure(int width, int height, int[] argb) {
    private static final float PAGE_WIDTH_POINTS = PDRectangle.A4.getHeight();

    /** Writes a PDF of one page if the name ends in {@code .pdf}, and else a PNG. */
    public void write(Path file) throws UserException {
        var image = new BufferedImage(width, height, BufferedImage.TYPE_INT_RGB);
        image.setRGB(0, 0, width, height, argb, 0, width);
        WholeFile.write(file, out -> {
            if (!FileNames.extension(file).equals("pdf")) {
                ImageIO.write(image, "png", out);
                return;
            }
            try (var document = new PDDocument()) {
                var page = new PDPage(new PDRectangle(PAGE_WIDTH_POINTS, PAGE_WIDTH_POINTS * height / width));
                document.addPage(page);
                try (var content = new PDPageContentStream(document, page)) {
                    content.drawImage(
                            LosslessFactory.createFromImage(document, image),
                            0,
                            0,
                            PAGE_WIDTH_POINTS,
                            page.getMediaBox().getHeight());
                }
                var bytes = new ByteArrayOutputStream();
                document.save(bytes);
                bytes.writeTo(out);
            }
        });
    }
}
