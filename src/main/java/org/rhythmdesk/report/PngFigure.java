package org.rhythmdesk.report;

import java.awt.image.BufferedImage;
import java.nio.file.Path;
import javax.imageio.ImageIO;
import org.rhythmdesk.io.source.files.WholeFile;
import org.rhythmdesk.task.UserException;

/** A picture of part of the screen, row by row. */
public record PngFigure(int width, int height, int[] argb) {
    public void write(Path file) throws UserException {
        var image = new BufferedImage(width, height, BufferedImage.TYPE_INT_RGB);
        image.setRGB(0, 0, width, height, argb, 0, width);
        WholeFile.write(file, out -> ImageIO.write(image, "png", out));
    }
}
