package org.rhythmdesk.io.picture;

import java.awt.geom.AffineTransform;
import java.awt.image.BufferedImage;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import javax.imageio.ImageIO;
import javax.imageio.ImageReader;
import javax.imageio.stream.ImageInputStream;
import javax.imageio.stream.MemoryCacheImageInputStream;
import org.rhythmdesk.io.source.Limits;
import org.rhythmdesk.io.strip.PrintedEpisode;
import org.rhythmdesk.io.strip.Sheet;
import org.rhythmdesk.io.strip.Strips;
import org.rhythmdesk.recording.PaperSettings;
import org.rhythmdesk.recording.Provenance;
import org.rhythmdesk.task.UserException;

/** The episodes and the pages of a picture file. Only a TIFF has several pages. */
public final class Pictures {
    private interface Reading<T> {
        T from(ImageReader reader) throws IOException, UserException;
    }

    private Pictures() {}

    /** @param file the file to name in a refusal, which may be a message that carried the picture */
    public static List<PrintedEpisode> episodes(
            Path file, byte[] content, Function<String, PaperSettings> settingsByLayout) throws UserException {
        List<Sheet> sheets = new ArrayList<>();
        int pages = pageCount(file, content);
        for (int page = 0; page < pages; page++) {
            sheets.add(PictureSheet.read(page, page(file, content, page), new AffineTransform()));
        }
        String type = Objects.requireNonNull(PictureFormat.mediaType(content));
        return Strips.read(file, new Provenance.Document(type, content), sheets, settingsByLayout);
    }

    public static int pageCount(Path file, byte[] content) throws UserException {
        return read(file, content, reader -> {
            if (!"image/tiff".equals(PictureFormat.mediaType(content))) {
                return 1;
            }
            // The pages are counted one by one, since a damaged file can chain them in a ring.
            int count = 0;
            while (hasPage(reader, count)) {
                Limits.checkPages(file, ++count);
            }
            return count;
        });
    }

    private static boolean hasPage(ImageReader reader, int page) throws IOException {
        try {
            return reader.getWidth(page) > 0;
        } catch (IndexOutOfBoundsException beyondLast) {
            return false;
        }
    }

    public static BufferedImage page(Path file, byte[] content, int page) throws UserException {
        return read(file, content, reader -> {
            Limits.checkPixels(file, reader.getWidth(page), reader.getHeight(page));
            Limits.checkPixels(file, reader.getTileWidth(page), reader.getTileHeight(page));
            // The JPEG reader fills in what is damaged or cut off, and only warns of it.
            List<String> damage = new ArrayList<>();
            reader.addIIOReadWarningListener((source, warning) -> damage.add(warning));
            BufferedImage image = reader.read(page);
            if (damage.stream().anyMatch(warning -> warning.matches("(?is).*(truncated|premature|corrupt).*"))) {
                throw new IOException(damage.get(0));
            }
            return image;
        });
    }

    private static <T> T read(Path file, byte[] content, Reading<T> reading) throws UserException {
        ImageReader reader = ImageIO.getImageReadersByMIMEType(
                        Objects.requireNonNullElse(PictureFormat.mediaType(content), "image/png"))
                .next();
        try (ImageInputStream in = new MemoryCacheImageInputStream(new ByteArrayInputStream(content))) {
            reader.setInput(in, false, true);
            return reading.from(reader);
        } catch (IOException | RuntimeException damage) {
            throw new UserException(
                    file + ": it is a picture, but damaged, cut short or in a rare encoding; save it again as PNG",
                    damage);
        } finally {
            reader.dispose();
        }
    }
}
