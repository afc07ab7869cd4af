package org.rhythmdesk.io;

import static org.rhythmdesk.recording.Warning.Kind.ASSUMED;

import java.awt.Graphics2D;
import java.awt.image.BufferedImage;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import org.rhythmdesk.io.pdf.PdfFormat;
import org.rhythmdesk.io.pdf.PdfReport;
import org.rhythmdesk.io.picture.Pictures;
import org.rhythmdesk.io.source.FactFields;
import org.rhythmdesk.io.strip.PrintedEpisode;
import org.rhythmdesk.recording.Lead;
import org.rhythmdesk.recording.PaperSettings;
import org.rhythmdesk.recording.Provenance;
import org.rhythmdesk.recording.Recording;
import org.rhythmdesk.recording.Warning;
import org.rhythmdesk.task.UserException;

/** Shows the document that an episode came from, and reads it again as a user says. */
public final class SourceDocuments {
    /** What refusals call a stored document, which has no file. */
    private static final Path NAME = Path.of("The document");

    private SourceDocuments() {}

    public static int pageCount(Provenance.Document document) throws UserException {
        return isPdf(document)
                ? PdfReport.pageCount(NAME, document.content())
                : Pictures.pageCount(NAME, document.content());
    }

    /** Returns a document without the pages of any patient but the one whose episode starts on a page, from 0. */
    public static Provenance.Document ownPages(Provenance.Document document, int page) throws UserException {
        return !isPdf(document)
                ? document
                : PdfReport.episodes(NAME, document.content(), layout -> PaperSettings.NONE).stream()
                        .min(Comparator.comparingInt(episode -> Math.abs(episode.page() - page)))
                        .map(PrintedEpisode::document)
                        .orElse(document);
    }

    /** Draws a page, from 0, with about the given number of pixels along its longer side, or fewer. */
    public static BufferedImage page(Provenance.Document document, int page, int pixels) throws UserException {
        if (isPdf(document)) {
            return PdfReport.render(NAME, document.content(), page, pixels);
        }
        BufferedImage image = Pictures.page(NAME, document.content(), page);
        while (Math.max(image.getWidth(), image.getHeight()) > 1.5 * pixels) {
            BufferedImage half = new BufferedImage(
                    Math.max(1, image.getWidth() / 2), Math.max(1, image.getHeight() / 2), BufferedImage.TYPE_INT_ARGB);
            Graphics2D pen = half.createGraphics();
            pen.setRenderingHint(
                    java.awt.RenderingHints.KEY_INTERPOLATION, java.awt.RenderingHints.VALUE_INTERPOLATION_BILINEAR);
            pen.drawImage(image, 0, 0, half.getWidth(), half.getHeight(), null);
            pen.dispose();
            image = half;
        }
        return image;
    }

    /**
     * Reads the episodes that a page shows again, each under the name and facts of a known episode.
     *
     * @return at least one recording; one whose strips are still in doubt has no trace, and a warning that says why
     */
    public static List<Recording> readAgain(
            Recording known, Provenance.Document document, int page, PaperSettings settings) throws UserException {
        List<PrintedEpisode> all = isPdf(document)
                ? PdfReport.episodes(NAME, document.content(), layout -> settings)
                : Pictures.episodes(NAME, document.content(), layout -> settings);
        int first = all.stream()
                .mapToInt(PrintedEpisode::page)
                .filter(start -> start <= page)
                .max()
                .orElse(all.get(0).page());
        List<Recording> recordings = new ArrayList<>();
        for (PrintedEpisode printed :
                all.stream().filter(episode -> episode.page() == first).toList()) {
            List<Warning> warnings = new ArrayList<>();
            String key = known.provenance() == null ? "" : known.provenance().key();
            Provenance provenance = Objects.requireNonNull(printed.open(NAME, known.facts(), key, warnings::add)
                            .provenance())
                    .apply(leadIndex(printed, known));
            provenance.assumptions().forEach(assumption -> warnings.add(ASSUMED.because(assumption)));
            Lead lead = printed.leads().isEmpty()
                    ? known.lead().withMillivolts(new float[0])
                    : printed.leads().get(leadIndex(printed, known)).lead();
            recordings.add(new Recording(
                    known.name(),
                    lead,
                    known.kind(),
                    known.facts()
                            .withIdentity(FactFields.around(known.facts(), printed.facts())
                                    .identity()),
                    null,
                    null,
                    provenance,
                    warnings));
        }
        return recordings;
    }

    private static int leadIndex(PrintedEpisode printed, Recording known) {
        return Math.max(
                0,
                printed.leads().stream()
                        .map(lead -> lead.lead().name())
                        .toList()
                        .indexOf(known.lead().name()));
    }

    private static boolean isPdf(Provenance.Document document) {
        return document.mediaType().equals(PdfFormat.MEDIA_TYPE);
    }
}
