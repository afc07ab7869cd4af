package org.rhythmdesk.io.edf;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.rhythmdesk.io.source.Blocks;
import org.rhythmdesk.io.source.FactFields;
import org.rhythmdesk.io.source.Limits;
import org.rhythmdesk.recording.EpisodeFacts;
import org.rhythmdesk.recording.Lead;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.recording.Warning;
import org.rhythmdesk.task.UserException;

/** What the annotation signal of an EDF+ file says: when each data record starts, and the notes. */
final class Timeline {
    private static final Pattern TIMING = Pattern.compile("([-+]\\d+\\.?\\d*)(?:\u0015(\\d+\\.?\\d*))?");
    private static final String TRIGGER = "Trigger:";

    private record Note(Span span, String text) {}

    /** Empty for a continuous file. */
    private final double[] onsetSeconds;

    private final List<Note> notes;

    /** How long after the header's whole second the first data record starts. */
    private final double originSeconds;

    private Timeline(double[] onsetSeconds, List<Note> notes, double originSeconds) {
        this.originSeconds = originSeconds;
        this.onsetSeconds = onsetSeconds;
        this.notes = notes;
    }

    static Timeline read(Path file, EdfHeader header) throws IOException, UserException {
        List<EdfHeader.Signal> signals = header.signals().stream()
                .filter(EdfHeader.Signal::holdsAnnotations)
                .toList();
        if (signals.isEmpty() && header.discontinuous()) {
            throw new UserException(file, "it has gaps but no annotation signal that says where");
        }
        if (signals.isEmpty() || header.records() == 0) {
            return new Timeline(new double[0], List.of(), 0);
        }
        Limits.checkLength(file, header.records());
        double[] onsets = new double[(int) header.records()];
        List<Note> notes = new ArrayList<>();
        double origin = 0;
        try (FileChannel in = FileChannel.open(file)) {
            for (int record = 0; record < header.records(); record++) {
                for (int s = 0; s < signals.size(); s++) {
                    byte[] bytes = new byte[signals.get(s).samplesPerRecord() * header.sampleBytes()];
                    Blocks.read(
                            in,
                            header.dataOffset()
                                    + record * header.recordBytes()
                                    + signals.get(s).offsetBytes(),
                            bytes,
                            bytes.length);
                    String text = new String(bytes, StandardCharsets.UTF_8);
                    // Only the first annotation signal keeps the time.
                    if (s == 0) {
                        Matcher timing = TIMING.matcher(text);
                        double onset = timing.lookingAt() ? Double.parseDouble(timing.group(1)) : Double.NaN;
                        origin = record == 0 && !Double.isNaN(onset) ? onset : origin;
                        onsets[record] = onset - origin;
                    }
                    if (text.contains(TRIGGER)
                            || text.contains(EdfFormat.MISSING)
                            || text.contains(EdfFormat.PADDING)) {
                        addNotes(text, origin, notes);
                    }
                }
            }
        }
        if (!header.discontinuous() && !hasUndeclaredGaps(onsets, header.recordSeconds())) {
            return new Timeline(new double[0], notes, origin);
        }
        for (int record = 0; record < onsets.length; record++) {
            onsets[record] =
                    placed(file, onsets[record], record == 0 ? 0 : onsets[record - 1] + header.recordSeconds(), header);
        }
        return new Timeline(onsets, notes, origin);
    }

    /** Some writers call every file continuous; others write start times that mean nothing. */
    private static boolean hasUndeclaredGaps(double[] onsets, double recordSeconds) {
        double[] steps = IntStream.range(1, onsets.length)
                .mapToDouble(i -> (onsets[i] - onsets[i - 1]) / recordSeconds)
                .toArray();
        long gaps = Arrays.stream(steps).filter(step -> step > 1.5).count();
        return gaps > 0 && gaps < steps.length / 4.0 && Arrays.stream(steps).allMatch(step -> step > 0.99);
    }

    private static double placed(Path file, double onset, double earliest, EdfHeader header) throws UserException {
        if (!(onset > earliest - header.recordSeconds() / 2)) {
            throw new UserException(file, "the start times of its data records are damaged or out of order");
        }
        return Math.max(onset, earliest);
    }

    private static void addNotes(String text, double origin, List<Note> notes) {
        for (String list : text.split("\0+", -1)) {
            String[] parts = list.split("\u0014", -1);
            Matcher timing = TIMING.matcher(parts[0]);
            if (timing.matches()) {
                double start = Math.rint(1e7 * (Double.parseDouble(timing.group(1)) - origin)) / 1e7;
                Span span =
                        new Span(start, start + (timing.group(2) == null ? 0 : Double.parseDouble(timing.group(2))));
                Arrays.stream(parts).skip(1).forEach(part -> notes.add(new Note(span, part)));
            }
        }
    }

    double firstSample(int record, int perRecord, double rateHz) {
        return onsetSeconds.length == 0 ? (double) record * perRecord : Math.floor(onsetSeconds[record] * rateHz + 0.5);
    }

    /** The header's facts, with the exact start and the trigger. An origin beyond a day is a clock's, and is ignored. */
    EpisodeFacts added(EpisodeFacts header, Consumer<Warning> warnings) {
        LocalDateTime start = header.recordedAt();
        if (start != null && Math.abs(originSeconds) < Duration.ofDays(1).toSeconds()) {
            start = start.plusNanos(Math.round(originSeconds * 1e9));
        }
        return trigger(warnings)
                .orElse(new EpisodeFacts(null, null, null, start, null, null, null))
                .orElse(header);
    }

    /** The trigger of an annotation such as {@code Trigger: pause}, with its time unless it stands at the start. */
    private EpisodeFacts trigger(Consumer<Warning> warnings) {
        return notes.stream()
                .filter(note -> note.text.startsWith(TRIGGER))
                .findFirst()
                .map(note -> new EpisodeFacts(
                        null,
                        null,
                        null,
                        null,
                        FactFields.ofLines(List.of(note.text), warnings).trigger(),
                        note.span.startSeconds() > 0 ? note.span.startSeconds() : null,
                        null))
                .orElse(EpisodeFacts.NONE);
    }

    float[] withoutFilling(float[] values, String label, double rateHz) {
        Lead lead = new Lead(label, rateHz, values);
        int length = values.length;
        for (Note note : notes) {
            if (note.text.equals(EdfFormat.PADDING) && lead.indexAt(note.span.endSeconds()) == values.length) {
                length = lead.indexAt(note.span.startSeconds());
            } else if (note.text.equals(EdfFormat.MISSING + " " + label)) {
                Arrays.fill(
                        values,
                        lead.indexAt(note.span.startSeconds()),
                        lead.indexAt(note.span.endSeconds()),
                        Float.NaN);
            }
        }
        return length == values.length ? values : Arrays.copyOf(values, length);
    }
}
