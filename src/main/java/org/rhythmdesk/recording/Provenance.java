package org.rhythmdesk.recording;

import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * How an episode came out of a report, a picture or a message.
 *
 * @param medium what the trace was recovered from
 * @param documents the pages to show beside the episode. A recovered trace lies in the first.
 * @param page the page of the first document on which the episode starts, from 0
 * @param key tells this episode from the patient's others, even if it has no samples
 * @param layout is equal for documents that look alike, so that one correction can serve them all
 * @param assumptions whatever the document left open and the reader assumed, a sentence for each
 * @param rows where the trace lies on the pages
 * @param markers the device's own beats, in order of time
 * @param choices the printed rows among which a user can choose, if no trace was taken from them
 * @param mention null, unless a message told of the episode
 */
public record Provenance(
        Medium medium,
        List<Document> documents,
        int page,
        String key,
        String layout,
        List<String> assumptions,
        List<Row> rows,
        List<Marker> markers,
        List<Row> choices,
        @Nullable Mention mention) {
    /** Makes a provenance without choices or a mention. */
    public Provenance(
            Medium medium,
            List<Document> documents,
            int page,
            String key,
            String layout,
            List<String> assumptions,
            List<Row> rows,
            List<Marker> markers) {
        this(medium, documents, page, key, layout, assumptions, rows, markers, List.of(), null);
    }

    /** What a trace was recovered from. */
    public enum Medium {
        /** The lines of a PDF, which hold the samples almost exactly. */
        VECTOR,
        /** Pixels, which round off every peak. */
        PICTURE,
        /** No trace could be had, and the lead is empty. */
        NONE;

        /** Returns the name that {@code analyze --json} gives as {@code recoveredFrom}, or null for {@link #NONE}. */
        public @Nullable String id() {
            return this == NONE ? null : name().toLowerCase(Locale.ROOT);
        }
    }

    /**
     * A PDF or a picture, as it arrived.
     *
     * @param mediaType such as {@code application/pdf}
     * @param content the bytes, which are shared and not copied
     */
    public record Document(String mediaType, byte[] content) {}

    /**
     * One printed row of the trace.
     *
     * @param page from 0
     * @param span the part of the recording that the row shows
     * @param matrix the six numbers a to f that place a sample on the page: x = a t + c v + e and y = b t + d v + f,
     *     for t in seconds and v in millivolts. Both are shares of the page's size, from its top left corner.
     */
    public record Row(int page, Span span, double[] matrix) {
        /** Returns how far across the page a sample lies, from 0 to 1. */
        public double x(double seconds, double millivolts) {
            return matrix[0] * seconds + matrix[2] * millivolts + matrix[4];
        }

        /** Returns how far down the page a sample lies, from 0 to 1. */
        public double y(double seconds, double millivolts) {
            return matrix[1] * seconds + matrix[3] * millivolts + matrix[5];
        }
    }

    /**
     * A beat as the device sensed it.
     *
     * @param seconds from the recording's first sample
     * @param label the device's own code, such as {@code VS}; empty if it printed none
     */
    public record Marker(double seconds, String label) {}

    /**
     * How a transmission's message tells of the episode.
     *
     * @param episodeId the sender's own, by which later messages name it; empty if it gives none
     * @param sentAtMillis when the message was written, since 1970, for telling which of two is later; 0 if unknown
     * @param messageDigest is equal for messages that say the same
     */
    public record Mention(String episodeId, Status status, long sentAtMillis, String messageDigest) {
        /** What the sender says of the episode's values. */
        public enum Status {
            FINAL,
            CORRECTED,
            WITHDRAWN
        }
    }

    /** Copies the lists. What earlier releases stored has no choices. */
    public Provenance {
        documents = List.copyOf(documents);
        assumptions = List.copyOf(assumptions);
        rows = List.copyOf(rows);
        markers = List.copyOf(markers);
        choices = List.copyOf(Objects.requireNonNullElse(choices, List.of()));
    }

    /** Returns a copy with other documents. */
    public Provenance withDocuments(List<Document> others) {
        return new Provenance(medium, others, page, key, layout, assumptions, rows, markers, choices, mention);
    }

    /** Returns a copy with another mention, or with none if that is null. */
    public Provenance withMention(@Nullable Mention other) {
        return new Provenance(medium, documents, page, key, layout, assumptions, rows, markers, choices, other);
    }

    /** Returns the provenance of an episode without a trace, which has some documents to show. */
    public static Provenance withoutTrace(List<Document> documents, String key) {
        return new Provenance(Medium.NONE, documents, 0, key, "", List.of(), List.of(), List.of());
    }

    /** Returns a sentence for screens and reports that says where the trace came from. */
    public String describe() {
        return switch (medium) {
            case VECTOR -> "Trace recovered from the lines of a PDF.";
            case PICTURE -> "Trace recovered from a picture; heights and widths are approximate.";
            case NONE -> documents.isEmpty() ? "No trace and no document." : "No trace; see the document.";
        };
    }
}
