package org.rhythmdesk.simulation;

import java.awt.geom.AffineTransform;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.pdfbox.cos.COSDictionary;
import org.apache.pdfbox.cos.COSName;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.apache.pdfbox.pdmodel.PDPage;
import org.apache.pdfbox.pdmodel.PDResources;
import org.apache.pdfbox.pdmodel.common.PDRectangle;
import org.apache.pdfbox.pdmodel.common.PDStream;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.recording.Lead;
import org.rhythmdesk.recording.Span;

/** Prints simulated ECG as an episode report, in a layout that can be varied. It imitates no maker's report. */
public final class SimulatedReport {
    private static final double MARGIN_MM = 22;
    private static final double MARKER_MM = 13;

    /** How a trace is cut into paths. */
    public enum Pieces {
        WHOLE_ROWS,
        SHARING_ENDS,
        SEGMENTS,
        /** Whole rows with rounded coordinates, and without the points that lie on a straight line. */
        ROUNDED
    }

    /**
     * @param turns quarter turns of the content on the page
     * @param upright whether the page says to turn it back for viewing
     * @param shrink the share of its size at which the content is printed
     * @param oneGrid whether the rows of a page share one grid, in the trace's own pen
     */
    public record Layout(
            double widthMm,
            double heightMm,
            int turns,
            boolean upright,
            double shrink,
            double mmPerSecond,
            double mmPerMillivolt,
            double rowSeconds,
            Pieces pieces,
            boolean oneGrid,
            boolean pulse,
            boolean statesScale,
            boolean markers,
            boolean timeLabels) {
        public static final Layout PLAIN =
                new Layout(210, 297, 0, true, 1, 25, 10, 7, Pieces.WHOLE_ROWS, false, true, true, true, false);
    }

    /** @param markers the beats that the device is to have sensed */
    public record Printed(String heading, List<String> facts, Lead lead, Beats markers) {}

    private final Layout layout;
    private final StringBuilder page = new StringBuilder();
    private final List<String> pages = new ArrayList<>();

    private SimulatedReport(Layout layout) {
        this.layout = layout;
    }

    /** Returns the bytes of a PDF, which are the same on every run. */
    public static byte[] pdf(Layout layout, List<Printed> episodes) {
        SimulatedReport report = new SimulatedReport(layout);
        episodes.forEach(report::print);
        return report.bytes();
    }

    private void print(Printed episode) {
        Lead lead = episode.lead();
        DoubleSummaryStatistics extent = IntStream.range(0, lead.length())
                .mapToDouble(i -> lead.millivolts()[i])
                .filter(Double::isFinite)
                .summaryStatistics();
        double height =
                Math.max(25, 5 * Math.ceil((extent.getMax() - extent.getMin()) * layout.mmPerMillivolt / 5 + 1));
        double zero = height / 2 + (extent.getMax() + extent.getMin()) / 2 * layout.mmPerMillivolt;
        double pitch = height + (layout.oneGrid ? 15 : MARKER_MM + 4);
        double top = 20 + 5 * episode.facts().size();
        int rows = (int) Math.ceil(lead.durationSeconds() / layout.rowSeconds - 1e-6);
        int perPage = (int) Math.max(1, (layout.heightMm - top - 5) / pitch);
        for (int first = 0; first < rows; first += perPage) {
            text(episode.heading() + (first > 0 ? " (continued)" : ""), 15, 12, 4);
            if (layout.statesScale) {
                text(
                        String.format(Locale.ROOT, "%s mm/s  %s mm/mV", layout.mmPerSecond, layout.mmPerMillivolt),
                        layout.widthMm - 60,
                        12,
                        3);
            }
            for (int i = 0; first == 0 && i < episode.facts().size(); i++) {
                text(episode.facts().get(i), 15, 18 + 5 * i, 3);
            }
            int count = Math.min(perPage, rows - first);
            if (layout.oneGrid) {
                grid(top, count * pitch);
            }
            for (int row = 0; row < count; row++) {
                if (!layout.oneGrid) {
                    grid(top + row * pitch, height);
                }
                row(episode, (first + row) * layout.rowSeconds, top + row * pitch + zero, top + row * pitch + height);
            }
            pages.add(page.toString());
            page.setLength(0);
        }
    }

    private void grid(double top, double height) {
        double width = 5 * Math.ceil(layout.rowSeconds * layout.mmPerSecond / 5);
        for (int step : layout.oneGrid ? new int[] {5} : new int[] {1, 5}) {
            page.append(
                    layout.oneGrid
                            ? "0.14 w 0 0 0 RG\n"
                            : step == 1 ? "0.08 w 1 .88 .88 RG\n" : "0.16 w .95 .68 .68 RG\n");
            for (int x = 0; x <= width; x += step) {
                line(MARGIN_MM + x, top, MARGIN_MM + x, top + height);
            }
            for (int y = 0; y <= height; y += step) {
                line(MARGIN_MM, top + y, MARGIN_MM + width, top + y);
            }
        }
    }

    private void row(Printed episode, double start, double zero, double bottom) {
        page.append(layout.oneGrid ? "" : "0.3 w 0 0 0 RG\n");
        if (layout.pulse) {
            double left = MARGIN_MM - 3 - 0.2 * layout.mmPerSecond;
            double crest = zero - layout.mmPerMillivolt;
            line(
                    left - 1,
                    zero,
                    left,
                    zero,
                    left,
                    crest,
                    MARGIN_MM - 3,
                    crest,
                    MARGIN_MM - 3,
                    zero,
                    MARGIN_MM - 2,
                    zero);
        }
        trace(episode.lead(), start, zero);
        for (int second = (int) Math.ceil(start); layout.timeLabels && second < start + layout.rowSeconds; second++) {
            text(second + "s", x(second - start), bottom + 2.5, 2);
        }
        if (layout.markers) {
            line(
                    MARGIN_MM,
                    bottom + 4,
                    x(Math.min(layout.rowSeconds, episode.lead().durationSeconds() - start)),
                    bottom + 4);
            for (double seconds : episode.markers()
                    .within(new Span(start, start + layout.rowSeconds))
                    .seconds()) {
                line(x(seconds - start), bottom + 4, x(seconds - start), bottom + 7);
                text("VS", x(seconds - start) - 1.2, bottom + 10, 1.8);
            }
        }
    }

    private void trace(Lead lead, double start, double zero) {
        double unit = layout.pieces == Pieces.ROUNDED ? 0.0423 : 1e-4;
        IntToDoubleFunction height =
                i -> unit * Math.rint((zero - lead.millivolts()[i] * layout.mmPerMillivolt) / unit);
        int longest =
                layout.pieces == Pieces.SEGMENTS ? 1 : layout.pieces == Pieces.SHARING_ENDS ? 127 : Integer.MAX_VALUE;
        int end = (int) Math.min(lead.length(), Math.ceil((start + layout.rowSeconds) * lead.rateHz() - 1e-6));
        int drawn = -1;
        for (int i = (int) Math.ceil(start * lead.rateHz() - 1e-6); i < end; i++) {
            double y = height.applyAsDouble(i);
            if (Double.isNaN(y)) {
                page.append(drawn >= 0 ? "S\n" : "");
                drawn = -1;
            } else if (layout.pieces != Pieces.ROUNDED
                    || drawn < 0
                    || i + 1 == end
                    || y != height.applyAsDouble(i - 1)
                    || y != height.applyAsDouble(i + 1)) {
                String point = number(unit * Math.rint(x(i / lead.rateHz() - start) / unit)) + number(y);
                page.append(point).append(drawn++ < 0 ? "m\n" : "l\n");
                if (drawn == longest && i + 1 < end) {
                    page.append("S ").append(point).append("m\n");
                    drawn = 0;
                }
            }
        }
        page.append(drawn >= 0 ? "S\n" : "");
    }

    private double x(double secondsIntoRow) {
        return MARGIN_MM + secondsIntoRow * layout.mmPerSecond;
    }

    private void line(double... points) {
        for (int i = 0; i < points.length; i += 2) {
            page.append(number(points[i])).append(number(points[i + 1])).append(i == 0 ? "m " : "l ");
        }
        page.append("S\n");
    }

    private void text(String words, double x, double y, double size) {
        page.append("BT /F ")
                .append(number(size))
                .append("Tf 1 0 0 -1 ")
                .append(number(x))
                .append(number(y))
                .append("Tm (")
                .append(words.replaceAll("[()\\\\]", "\\\\$0"))
                .append(") Tj ET\n");
    }

    private static String number(double value) {
        return BigDecimal.valueOf(Math.round(value * 1e4), 4)
                        .stripTrailingZeros()
                        .toPlainString() + " ";
    }

    private byte[] bytes() {
        double points = 72 / 25.4;
        float across = (float) (points * (layout.turns % 2 == 0 ? layout.widthMm : layout.heightMm));
        float down = (float) (points * (layout.turns % 2 == 0 ? layout.heightMm : layout.widthMm));
        AffineTransform toPage = AffineTransform.getTranslateInstance(across / 2, down / 2);
        toPage.quadrantRotate(layout.turns);
        toPage.scale(points * layout.shrink, -points * layout.shrink);
        toPage.translate(-layout.widthMm / 2, -layout.heightMm / 2);
        double[] matrix = new double[6];
        toPage.getMatrix(matrix);
        String opening =
                Arrays.stream(matrix).mapToObj(SimulatedReport::number).collect(Collectors.joining()) + "cm 1 j 1 J\n";
        COSDictionary font = new COSDictionary();
        font.setName(COSName.TYPE, "Font");
        font.setName(COSName.SUBTYPE, "Type1");
        font.setName(COSName.BASE_FONT, "Helvetica");
        COSDictionary fonts = new COSDictionary();
        fonts.setItem("F", font);
        try (PDDocument document = new PDDocument()) {
            document.setDocumentId(1L);
            for (String content : pages) {
                PDPage sheet = new PDPage(new PDRectangle(across, down));
                sheet.setRotation(layout.upright ? 90 * layout.turns : 0);
                sheet.setResources(new PDResources());
                sheet.getResources().getCOSObject().setItem(COSName.FONT, fonts);
                sheet.setContents(new PDStream(
                        document,
                        new ByteArrayInputStream((opening + content).getBytes(StandardCharsets.ISO_8859_1)),
                        COSName.FLATE_DECODE));
                document.addPage(sheet);
            }
            ByteArrayOutputStream out = new ByteArrayOutputStream();
            document.save(out);
            return out.toByteArray();
        } catch (IOException impossible) {
            throw new UncheckedIOException(impossible);
        }
    }
}
