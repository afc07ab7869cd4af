package org.rhythmdesk.report;

import java.io.IOException;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.DoubleUnaryOperator;
import org.apache.pdfbox.pdmodel.PDPageContentStream;
import org.rhythmdesk.recording.Durations;
import org.rhythmdesk.report.PdfSheets.Type;
import org.rhythmdesk.review.RecordingSummary;
import org.rhythmdesk.review.ReviewedFinding;

/** A long recording's summary in its report: the figures, the heart rate by the hour, and a linked line for each finding. */
final class PdfSummary {
    private static final double CHART_MM = 34;
    private static final double AXIS_MM = 20;
    private static final double AF_BAND_MM = 3;
    private static final int STEP_BPM = 50;

    private final PdfSheets sheets;
    private final RecordingSummary summary;
    private final Map<PdfSheets.Place, Integer> links = new HashMap<>();

    PdfSummary(PdfSheets sheets, RecordingSummary summary) {
        this.sheets = sheets;
        this.summary = summary;
    }

    void draw() throws IOException {
        sheets.advance(2);
        for (Map.Entry<String, String> line : summary.lines().entrySet()) {
            sheets.paragraph(line.getKey(), line.getValue());
        }
        String lead = "Findings";
        for (ReviewedFinding finding : summary.findings()) {
            sheets.paragraph(
                    lead,
                    String.format(
                            Locale.ROOT,
                            "%s: %,d · the worst is at %s: %s",
                            finding.title(),
                            finding.count(),
                            Durations.offset(finding.span().startSeconds()),
                            finding.worst().headline()));
            links.put(sheets.place(), summary.ordinalOf(finding));
            lead = " ";
        }
        if (summary.hours().size() > 1) {
            chart();
        }
    }

    /** Makes each finding's line lead to its strip, given where the strips start. */
    void link(Map<Integer, PdfSheets.Place> strips) throws IOException {
        for (Map.Entry<PdfSheets.Place, Integer> link : links.entrySet()) {
            sheets.link(link.getKey(), Objects.requireNonNull(strips.get(link.getValue())));
        }
    }

    private void chart() throws IOException {
        sheets.require(CHART_MM + AF_BAND_MM + 14);
        sheets.paragraph(
                "By the hour",
                "Mean heart rate, within the range of its 10 s strips. The bars below show the share of each hour in AF.");
        double top = sheets.y() + 2;
        double highest = STEP_BPM
                * Math.ceil(Math.max(
                                2 * STEP_BPM,
                                Double.isNaN(summary.whole().highestBpm())
                                        ? 0
                                        : summary.whole().highestBpm())
                        / STEP_BPM);
        DoubleUnaryOperator y = bpm -> top + CHART_MM * (1 - bpm / highest);
        double step = (PdfSheets.WIDTH_MM - AXIS_MM) / summary.hours().size();
        PDPageContentStream page = sheets.graphics();
        for (int hour = 0; hour < summary.hours().size(); hour++) {
            RecordingSummary.Period period = summary.hours().get(hour);
            double x = AXIS_MM + (hour + 0.1) * step;
            if (!Double.isNaN(period.meanBpm())) {
                page.setNonStrokingColor(0.78f, 0.85f, 0.95f);
                box(x, y.applyAsDouble(period.highestBpm()), 0.8 * step, y.applyAsDouble(period.lowestBpm()));
                page.setNonStrokingColor(0.1f, 0.3f, 0.7f);
                box(x, y.applyAsDouble(period.meanBpm()) - 0.25, 0.8 * step, y.applyAsDouble(period.meanBpm()) + 0.25);
                page.setNonStrokingColor(0.55f, 0.25f, 0.65f);
                box(
                        x,
                        top + CHART_MM + 1 + AF_BAND_MM * (1 - period.afBurden()),
                        0.8 * step,
                        top + CHART_MM + 1 + AF_BAND_MM);
            }
            if (hour % (summary.hours().size() > 72 ? 24 : summary.hours().size() > 12 ? 3 : 1) == 0) {
                sheets.text(hour + " h", x, top + CHART_MM + AF_BAND_MM + 4, Type.FINE);
            }
        }
        page.setStrokingColor(0.75f);
        page.setLineWidth(0.1f);
        for (int bpm = 0; bpm <= highest; bpm += STEP_BPM) {
            sheets.line(AXIS_MM, y.applyAsDouble(bpm), PdfSheets.WIDTH_MM, y.applyAsDouble(bpm));
            page.stroke();
            sheets.textEndingAt(bpm + " bpm", AXIS_MM - 2, y.applyAsDouble(bpm) + 0.8, Type.FINE);
        }
        sheets.textEndingAt("AF", AXIS_MM - 2, top + CHART_MM + 1 + AF_BAND_MM, Type.FINE);
        sheets.advance(CHART_MM + AF_BAND_MM + 8);
    }

    private void box(double x, double top, double width, double bottom) throws IOException {
        if (bottom > top) {
            sheets.graphics().addRect((float) x, (float) top, (float) width, (float) (bottom - top));
            sheets.graphics().fill();
        }
    }
}
