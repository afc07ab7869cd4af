package org.rhythmdesk.ui.atlas;

import java.util.Arrays;
import java.util.stream.IntStream;
import javafx.scene.image.Image;
import javafx.scene.image.PixelFormat;
import javafx.scene.image.WritableImage;
import javafx.scene.paint.Color;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.ui.chart.Ink;
import org.rhythmdesk.ui.chart.Palette;

/** Stamps points straight into pixels. A canvas takes a microsecond or more for each shape, too long for 100,000 a frame. */
final class PointRaster {
    private int[] pixels = new int[0];
    private int width;
    private int height;
    private @Nullable WritableImage image;

    /** Whether the pixel at this offset from a point's centre belongs to the point's shape. */
    static boolean covers(Ink ink, int dx, int dy, int radius) {
        return switch (ink) {
            case PAUSE -> true;
            case TACHYCARDIA -> 2 * Math.abs(dx) <= dy + radius;
            case AF -> Math.abs(dx) + Math.abs(dy) <= radius;
            case NOISE, DANGER ->
                Math.abs(dx) == Math.abs(dy)
                        || (radius > 2 && Math.abs(Math.abs(dx) - Math.abs(dy)) == 1 && dx * dy != 0);
            default -> dx * dx + dy * dy <= radius * radius + radius / 2;
        };
    }

    void clear(int newWidth, int newHeight, Color background) {
        if (newWidth != width || newHeight != height) {
            width = newWidth;
            height = newHeight;
            pixels = new int[width * height];
            image = null;
        }
        Arrays.fill(pixels, Palette.argb(background));
    }

    /** The offsets in this raster of the pixels of a shape. */
    int[] stamp(Ink ink, int radius) {
        int side = 2 * radius + 1;
        return IntStream.range(0, side * side)
                .filter(i -> covers(ink, i % side - radius, i / side - radius, radius))
                .map(i -> (i / side - radius) * width + i % side - radius)
                .toArray();
    }

    void draw(int x, int y, int radius, int[] stamp, int argb) {
        if (x >= radius && y >= radius && x < width - radius && y < height - radius) {
            int centre = y * width + x;
            for (int offset : stamp) {
                pixels[centre + offset] = argb;
            }
        }
    }

    Image image() {
        if (image == null) {
            image = new WritableImage(width, height);
        }
        image.getPixelWriter().setPixels(0, 0, width, height, PixelFormat.getIntArgbPreInstance(), pixels, 0, width);
        return image;
    }
}
