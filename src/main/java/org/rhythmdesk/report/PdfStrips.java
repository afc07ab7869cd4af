package org.rhythmdesk.report;

import java.io.IOException;
import java.math.BigDecimal;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.pdfbox.pdmodel.PDPageContentStream;
import org.rhythmdesk.dsp.DisplayFilter;
import org.rhythmdesk.recording.BeatType;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.recording.Durations;
import org.rhythmdesk.recording.Lead;
import org.rhythmdesk.recording.NoiseSpan;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.report.PdfSheets.Type;
import org.rhythmdesk.review.Episode;
import org.rhythmdesk.review.LostSignal;
import org.rhythmdesk.review.Standing;
import org.rhythmdesk.review.timeline.ReviewedSpan;

/** An episode's strips as vectors on millimetre paper, at a true 25 mm/s, with every sample drawn. */
final class PdfStrips {
    private static final double MM_PER_SECOND = 25;
    private static final double ROW_SECONDS = 10;
    private static final double MARGIN_MM = 10;
    private static final double HEADROOM_MM = 2.5;
    private static final double WANDER_MM = 3;
    private static final double CAPTION_MM = 4.3;
    private static final double LANE_MM = 2;
    private static final Type FINDING = new Type(Type.TINY.points(), true, PdfSheets.BLACK);

    private final PdfSheets sheets;
    private final Episode episode;
    private final Lead lead;
    private final Set<DisplayFilter> filters;
    private final double gainMmPerMv;
    private final double heightMm;

    /** Picks one gain and height for these sub-episodes: the standard gain, on taller paper if that is what it takes. */
    PdfStrips(PdfSheets sheets, Episode episode, List<Integer> ordinals) {
        this(sheets, episode, ordinals, Set.of());
    }

    PdfStrips(PdfSheets sheets, Episode episode, List<Integer> ordinals, Set<DisplayFilter> filters) {
        this.filters = filters;
        this.sheets = sheets;
        this.episode = episode;
        this.lead = episode.recording().lead();
        double beat = Gains.beatHeight(
                episode,
                ordinals.stream()
                        .map(ordinal ->
                                episode.analysis().subEpisodes().get(ordinal).span())
                        .toList());
        double typical = beat > 0 ? beat : 1;
        double gain = lead.calibrated() ? 10 : 15 / typical;
        while (lead.calibrated() && gain > 2.5 && typical * gain > 35 - HEADROOM_MM) {
            gain /= 2;
        }
        while (lead.calibrated()
                && gain < Gains.highestAutomatic(episode.recording().kind())
                && typical * gain < 4) {
            gain *= 2;
        }
        gainMmPerMv = gain;
        heightMm = Math.max(18, Math.min(35, Math.ceil(typical * gain + HEADROOM_MM + WANDER_MM)));
    }

    double rowMm() {
        return CAPTION_MM + heightMm + LANE_MM;
    }

    /** A sub-episode longer than ten seconds goes on in a second row. */
    void draw(int ordinal) throws IOException {
        Span whole = episode.analysis().subEpisodes().get(ordinal).span();
        for (double start = whole.startSeconds(); start < whole.endSeconds() - 1e-6; start += ROW_SECONDS) {
            Span row = new Span(start, Math.min(whole.endSeconds(), start + ROW_SECONDS));
            sheets.require(rowMm());
            sheets.advance(CAPTION_MM);
            caption(ordinal, row);
            shadeNoise(row);
            grid();
            pulse();
            trace(row);
            beats(row);
            pWaves(row);
            trigger(row);
            lane(row);
            sheets.advance(heightMm + LANE_MM);
        }
    }

    private void caption(int ordinal, Span row) throws IOException {
        double baseline = sheets.y() - 0.9;
        Optional<Standing> standing = episode.standing(ordinal);
        String time = Durations.offset(row.startSeconds());
        String label = standing.map(found ->
                        found.label() == null ? "Conflict" : found.label().title())
                .orElse(episode.labelOrSuggestion(ordinal).title() + "?");
        String source = standing.map(found -> switch (found.origin()) {
                    case INDIVIDUAL -> "decided by " + found.reviewer();
                    case BULK -> "labelled in bulk by " + found.reviewer();
                    case IMPORTED, MODEL_LABELLED -> found.origin().id();
                    case CONFLICT -> "reviewers disagree";
                })
                .orElse("suggested, not confirmed");
        double x = Math.max(MARGIN_MM, sheets.widthMm(time, Type.FINE) + 2);
        Type type = standing.isPresent() ? Type.STRONG : Type.BODY;
        sheets.text(time, 0, baseline, Type.FINE);
        sheets.text(label, x, baseline, type);
        sheets.text(
                sheets.wrap(source, 130, Type.FINE).get(0), x + sheets.widthMm(label, type) + 2, baseline, Type.FINE);
        sheets.textEndingAt(
                "25 mm/s · "
                        + (lead.calibrated()
                                ? number(gainMmPerMv) + " mm/mV · pulse " + number(pulseMillivolts()) + " mV"
                                : "amplitude uncalibrated")
                        + DisplayFilter.caption(filters) + " · RR in ms"
                        + (episode.analysis().pWaves().within(row).count() > 0 ? " · ticks mark P waves" : ""),
                PdfSheets.WIDTH_MM,
                baseline,
                Type.FINE);
    }

    private void grid() throws IOException {
        PDPageContentStream page = sheets.graphics();
        for (int step : new int[] {1, 5}) {
            page.setStrokingColor(step == 1 ? 0.98f : 0.93f, step == 1 ? 0.87f : 0.66f, step == 1 ? 0.86f : 0.64f);
            page.setLineWidth(step == 1 ? 0.07f : 0.13f);
            for (int x = 0; x <= PdfSheets.WIDTH_MM; x += step) {
                sheets.line(x, sheets.y(), x, sheets.y() + heightMm);
            }
            for (int down = 0; down <= heightMm; down += step) {
                sheets.line(0, sheets.y() + down, PdfSheets.WIDTH_MM, sheets.y() + down);
            }
            page.stroke();
        }
    }

    private double pulseMillivolts() {
        return DoubleStream.of(1, 0.5, 0.2, 0.1, 0.05, 0.02, 0.01)
                .filter(size -> size * gainMmPerMv <= 13)
                .findFirst()
                .orElse(0.005);
    }

    private void pulse() throws IOException {
        if (!lead.calibrated()) {
            return;
        }
        PDPageContentStream page = sheets.graphics();
        float base = (float) (sheets.y() + heightMm - 5);
        float top = (float) (base - pulseMillivolts() * gainMmPerMv);
        page.setStrokingColor(PdfSheets.BLACK);
        page.setLineWidth(0.22f);
        page.moveTo(0.5f, base);
        for (float[] corner : new float[][] {{2.5f, base}, {2.5f, top}, {7.5f, top}, {7.5f, base}, {9, base}}) {
            page.lineTo(corner[0], corner[1]);
        }
        page.stroke();
    }

    private void trace(Span row) throws IOException {
        DisplayFilter.Piece shown = DisplayFilter.apply(filters, lead, row);
        float[] samples = shown.lead().millivolts();
        int first = shown.lead().indexAt(row.startSeconds() - shown.startSeconds());
        int end = Math.min(samples.length, shown.lead().indexAt(row.endSeconds() - shown.startSeconds()) + 1);
        DoubleSummaryStatistics extent = IntStream.range(first, end)
                .mapToDouble(i -> samples[i])
                .filter(Double::isFinite)
                .summaryStatistics();
        if (extent.getCount() == 0) {
            return;
        }
        double room = (heightMm - HEADROOM_MM) / gainMmPerMv;
        double middle = (extent.getMin() + extent.getMax()) / 2;
        if (extent.getMax() - extent.getMin() > room) {
            middle = Math.max(extent.getAverage() - room / 4, Math.min(extent.getAverage() + room / 4, middle));
            sheets.textEndingAt(
                    "the trace leaves the paper", PdfSheets.WIDTH_MM - 1, sheets.y() + heightMm - 1, Type.TINY);
        }
        PDPageContentStream page = sheets.graphics();
        page.saveGraphicsState();
        page.addRect((float) MARGIN_MM, (float) sheets.y(), (float) (PdfSheets.WIDTH_MM - MARGIN_MM), (float) heightMm);
        page.clip();
        page.setStrokingColor(PdfSheets.BLACK);
        page.setLineWidth(0.22f);
        page.setLineJoinStyle(1);
        boolean connected = false;
        for (int i = first; i < end; i++) {
            double down = Math.max(-1000, Math.min(1000, (middle - samples[i]) * gainMmPerMv));
            float x = (float) x(row, shown.startSeconds() + i / lead.rateHz());
            float y = (float) (sheets.y() + (heightMm + HEADROOM_MM) / 2 + down);
            if (connected && !Float.isNaN(y)) {
                page.lineTo(x, y);
            } else if (!Float.isNaN(y)) {
                page.moveTo(x, y);
            }
            connected = !Float.isNaN(y);
        }
        page.stroke();
        page.restoreGraphicsState();
    }

    private void beats(Span row) throws IOException {
        PDPageContentStream page = sheets.graphics();
        Beats beats = episode.analysis().beats();
        double[] seconds = beats.seconds();
        int from = beats.indexFrom(row.startSeconds());
        int to = beats.indexFrom(row.endSeconds());
        float top = (float) sheets.y() + 0.4f;
        page.setNonStrokingColor(PdfSheets.GREY);
        for (int i = from; i < to; i++) {
            float x = (float) x(row, seconds[i]);
            if (beats.types()[i] != BeatType.NORMAL && episode.analysis().hasBeatTypes()) {
                String letter = String.valueOf(beats.types()[i].letter());
                sheets.text(letter, x - sheets.widthMm(letter, Type.STRONG) / 2, top + 2.4, Type.STRONG);
                page.setNonStrokingColor(PdfSheets.GREY);
                continue;
            }
            page.moveTo(x - 0.6f, top);
            page.lineTo(x + 0.6f, top);
            page.lineTo(x, top + 1.3f);
            page.fill();
        }
        for (int i = Math.max(1, from); i <= Math.min(to, seconds.length - 1); i++) {
            Span interval = new Span(seconds[i - 1], seconds[i]);
            String text = Long.toString(Math.round(1000 * interval.durationSeconds()));
            double left = x(row, Math.max(row.startSeconds(), seconds[i - 1]));
            double right = x(row, Math.min(row.endSeconds(), seconds[i]));
            double width = sheets.widthMm(text, Type.TINY);
            if (right - left > width + 2.6
                    && !LostSignal.touches(interval, episode.analysis().noise())
                    && !LostSignal.isFibrillation(interval, episode.timeline())) {
                sheets.text(text, (left + right - width) / 2, top + 1.6, Type.TINY);
            }
        }
    }

    /** Draws a short tick above each P wave. */
    private void pWaves(Span row) throws IOException {
        double[] peaks = episode.analysis().pWaves().within(row).seconds();
        PDPageContentStream page = sheets.graphics();
        page.setStrokingColor(0.1f, 0.3f, 0.7f);
        page.setLineWidth(0.2f);
        for (double seconds : peaks) {
            sheets.line(x(row, seconds), sheets.y() + HEADROOM_MM, x(row, seconds), sheets.y() + HEADROOM_MM + 1);
            page.stroke();
        }
    }

    private void shadeNoise(Span row) throws IOException {
        for (NoiseSpan noise : episode.analysis().noise()) {
            if (noise.span().overlapSeconds(row) > 0) {
                sheets.graphics().setNonStrokingColor(0.92f);
                sheets.graphics()
                        .addRect(
                                (float) x(
                                        row,
                                        Math.max(
                                                row.startSeconds(), noise.span().startSeconds())),
                                (float) sheets.y(),
                                (float) (noise.span().overlapSeconds(row) * MM_PER_SECOND),
                                (float) heightMm);
                sheets.graphics().fill();
            }
        }
    }

    /** Names the rhythms in a lane under the paper. What was rejected is not part of the result, and leaves a gap. */
    private void lane(Span row) throws IOException {
        PDPageContentStream page = sheets.graphics();
        double top = sheets.y() + heightMm + 0.3;
        for (ReviewedSpan span : episode.timeline().touching(row)) {
            double from = x(row, Math.max(row.startSeconds(), span.span().startSeconds()));
            double length = span.span().overlapSeconds(row) * MM_PER_SECOND;
            if (!span.stands()) {
                continue;
            }
            if (span.isNotable()) {
                page.setStrokingColor(0.1f, 0.3f, 0.7f);
            } else {
                page.setStrokingColor(0.7f);
            }
            page.setLineWidth(span.isNotable() ? 0.45f : 0.15f);
            sheets.line(from, top + 1.2, from, top);
            sheets.line(from, top, from + length, top);
            page.stroke();
            String remark = TimelineWords.remark(span);
            for (String name : List.of(
                    span.describe() + remark,
                    span.name() + remark,
                    span.abbreviation()
                            + (span.status() == ReviewedSpan.Status.POSSIBLE && span.isNotable() ? "?" : ""))) {
                if (sheets.widthMm(name, FINDING) + 1 <= length) {
                    if (span.isNotable()) {
                        sheets.textInBlue(name, from + 0.8, top + 2.1, FINDING);
                    } else {
                        sheets.text(name, from + 0.8, top + 2.1, Type.TINY);
                    }
                    break;
                }
            }
        }
    }

    private void trigger(Span row) throws IOException {
        Double trigger = episode.recording().facts().triggerSeconds();
        if (trigger != null && row.contains(trigger)) {
            PDPageContentStream page = sheets.graphics();
            page.setStrokingColor(0.1f, 0.3f, 0.7f);
            page.setLineWidth(0.25f);
            sheets.line(x(row, trigger), sheets.y() + HEADROOM_MM, x(row, trigger), sheets.y() + heightMm);
            page.stroke();
            sheets.text(
                    "Trigger", Math.min(x(row, trigger) + 0.6, PdfSheets.WIDTH_MM - 7), sheets.y() + 4.5, Type.TINY);
        }
    }

    private static double x(Span row, double seconds) {
        return MARGIN_MM + (seconds - row.startSeconds()) * MM_PER_SECOND;
    }

    private static String number(double value) {
        return BigDecimal.valueOf(value).stripTrailingZeros().toPlainString();
    }
}
