package org.rhythmdesk.io.picture;

import java.awt.Graphics2D;
import java.awt.geom.AffineTransform;
import java.awt.image.BufferedImage;
import java.awt.image.DataBufferInt;
import java.util.Arrays;
import java.util.List;

/** One colour of a picture, as darkness: 0 where the paper is blank, and up to 255 for ink. */
record Plane(int width, int height, byte[] values) {
    private static final int MOST_PIXELS_ACROSS = 4200;

    Plane(int width, int height) {
        this(width, height, new byte[width * height]);
    }

    /** By how much {@link #of} shrinks a picture. */
    static int reduction(BufferedImage image) {
        double area = (double) image.getWidth() * image.getHeight();
        return (int) Math.max(1, Math.ceil(Math.sqrt(area / (0.75 * MOST_PIXELS_ACROSS * MOST_PIXELS_ACROSS))));
    }

    /** Green, red and blue, or one plane for a grey picture. Light lines on a dark screen are turned dark on light. */
    static List<Plane> of(BufferedImage image) {
        int factor = reduction(image);
        int width = image.getWidth() / factor;
        int height = image.getHeight() / factor;
        List<Plane> planes = List.of(new Plane(width, height), new Plane(width, height), new Plane(width, height));
        BufferedImage band = new BufferedImage(image.getWidth(), 32 * factor, BufferedImage.TYPE_INT_RGB);
        int[] rgb = ((DataBufferInt) band.getRaster().getDataBuffer()).getData();
        Graphics2D pen = band.createGraphics();
        long coloured = 0;
        long darkness = 0;
        for (int y = 0; y < height; y++) {
            if (y % 32 == 0) {
                Arrays.fill(rgb, 0xFFFFFF);
                pen.drawImage(image, 0, -y * factor, null);
            }
            for (int x = 0; x < width; x++) {
                int red = 0;
                int green = 0;
                int blue = 0;
                for (int down = 0; down < factor; down++) {
                    for (int i = (y % 32 * factor + down) * image.getWidth() + x * factor, end = i + factor;
                            i < end;
                            i++) {
                        red += ~rgb[i] >> 16 & 255;
                        green += ~rgb[i] >> 8 & 255;
                        blue += ~rgb[i] & 255;
                    }
                }
                if (factor > 1) {
                    red /= factor * factor;
                    green /= factor * factor;
                    blue /= factor * factor;
                }
                planes.get(0).values[y * width + x] = (byte) green;
                planes.get(1).values[y * width + x] = (byte) red;
                planes.get(2).values[y * width + x] = (byte) blue;
                coloured += Math.abs(red - green) + Math.abs(blue - green) > 40 ? 1 : 0;
                darkness += green > 150 ? 1 : 0;
            }
        }
        pen.dispose();
        List<Plane> distinct = coloured > width ? planes : planes.subList(0, 1);
        if (darkness > 0.85 * width * height) {
            distinct.forEach(Plane::invert);
        }
        return distinct;
    }

    private void invert() {
        for (int i = 0; i < values.length; i++) {
            values[i] = (byte) ~values[i];
        }
    }

    int at(int x, int y) {
        return values[y * width + x] & 255;
    }

    /** The plane turned clockwise by a quarter. */
    Plane turned() {
        Plane turned = new Plane(height, width);
        for (int left = 0; left < width; left += 64) {
            for (int y = 0; y < height; y++) {
                for (int x = left; x < Math.min(width, left + 64); x++) {
                    turned.values[x * height + height - 1 - y] = values[y * width + x];
                }
            }
        }
        return turned;
    }

    /** A plane of the same size, each of whose pixels comes from where the transform puts it in this one. */
    Plane resampled(AffineTransform source) {
        if (source.isIdentity()) {
            return this;
        }
        Plane result = new Plane(width, height);
        for (int y = 0; y < height; y++) {
            double fromX = source.getShearX() * y + source.getTranslateX();
            double fromY = source.getScaleY() * y + source.getTranslateY();
            for (int x = 0; x < width; x++, fromX += source.getScaleX(), fromY += source.getShearY()) {
                if (fromX >= 0 && fromY >= 0 && fromX < width - 1 && fromY < height - 1) {
                    int left = (int) fromX;
                    int top = (int) fromY;
                    double across = fromX - left;
                    double upper = at(left, top) + across * (at(left + 1, top) - at(left, top));
                    double lower = at(left, top + 1) + across * (at(left + 1, top + 1) - at(left, top + 1));
                    result.values[y * width + x] = (byte) (int) (upper + (fromY - top) * (lower - upper) + 0.5);
                }
            }
        }
        return result;
    }

    /** The mean darkness of each column between two heights. */
    double[] columnMeans(int top, int bottom) {
        int[] sums = new int[width];
        for (int y = top; y < bottom; y++) {
            for (int x = 0; x < width; x++) {
                sums[x] += at(x, y);
            }
        }
        return Arrays.stream(sums)
                .mapToDouble(sum -> (double) sum / Math.max(1, bottom - top))
                .toArray();
    }

    /** The mean darkness of each row of pixels between two places. */
    double[] rowMeans(int left, int right) {
        double[] means = new double[height];
        for (int y = 0; y < height; y++) {
            int sum = 0;
            for (int x = left; x < right; x++) {
                sum += at(x, y);
            }
            means[y] = (double) sum / Math.max(1, right - left);
        }
        return means;
    }
}
