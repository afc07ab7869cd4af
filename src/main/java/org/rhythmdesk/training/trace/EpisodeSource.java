package org.rhythmdesk.training.trace;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.rhythmdesk.detect.trace.TraceOutput;
import org.rhythmdesk.io.LabelTables;
import org.rhythmdesk.io.Listing;
import org.rhythmdesk.io.Recordings;
import org.rhythmdesk.quality.SpanSet;
import org.rhythmdesk.recording.Label;
import org.rhythmdesk.recording.Recording;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.task.UserException;

/** The labelled episodes. Those with reference beats are left out, since they were cut from the Holter recordings. */
final class EpisodeSource implements DataSource {
    private static final String FIBRILLATION_TABLE = "model-labelled-fibrillation.csv";

    @Override
    public String name() {
        return "episodes";
    }

    @Override
    public void read(Path data, Shelf shelf) throws UserException {
        Path folder = data.resolve("episodes/train");
        LabelTables tables = LabelTables.beside(folder);
        Map<String, List<Span>> fibrillation = fibrillationSpans();
        for (Path file : Listing.of(List.of(folder)).recordings()) {
            Recording episode = Recordings.read(file);
            if (episode.referenceBeats() == null && ReferenceLabels.isLiveThroughout(episode.lead())) {
                add(episode, tables, fibrillation.getOrDefault(episode.name(), List.of()), shelf);
            }
        }
    }

    private static void add(Recording episode, LabelTables tables, List<Span> fibrillation, Shelf shelf) {
        LabelTables.Entry entry = tables.entry(episode.name());
        List<Span> spans = Span.subEpisodes(episode.lead().durationSeconds());
        LabelledTrace trace = LabelledTrace.of(episode.lead());
        spans.forEach(span -> ReferenceLabels.addLabel(trace, span, tables.label(episode.name(), span)));
        boolean alarm = entry.source().equals("cinc2015");
        if (alarm && (!entry.sourceRecord().startsWith("f") || Boolean.FALSE.equals(entry.trueAlert()))) {
            // The experts saw no fibrillation at these alarms, many of which are noise that resembles it.
            trace.set(trace.whole(), LabelledTrace.NO, TraceOutput.VENTRICULAR_FIBRILLATION);
        }
        if (entry.source().equals("cinc2017") && entry.labels().equals(Set.of(Label.NORMAL))) {
            ReferenceLabels.setSinus(trace, trace.whole());
        }
        fibrillation.forEach(span -> ReferenceLabels.setVentricularFibrillation(trace, span));
        Group group = !fibrillation.isEmpty()
                ? Group.VENTRICULAR_FIBRILLATION
                : entry.labels().contains(Label.NOISE) || entry.labels().contains(Label.PAUSE)
                        ? Group.NOISE_OR_PAUSE
                        : entry.labels().contains(Label.AF)
                                ? Group.ATRIAL_FIBRILLATION
                                : alarm ? Group.ALARM : Group.ORDINARY;
        shelf.add(group, entry.patient(), trace);
        if (entry.source().equals("vfdb")
                && entry.labels().contains(Label.TACHYCARDIA)
                && !entry.labels().contains(Label.PAUSE)) {
            LabelledTrace copy = LabelledTrace.of(episode.lead());
            copy.tachycardia = SpanSet.of(
                    spans.stream().filter(span -> tables.label(episode.name(), span) == Label.TACHYCARDIA), 0);
            fibrillation.forEach(span -> ReferenceLabels.setVentricularFibrillation(copy, span));
            shelf.add(Group.VENTRICULAR_TACHYCARDIA, entry.patient(), copy);
        }
    }

    private static Map<String, List<Span>> fibrillationSpans() {
        Map<String, List<Span>> spans = new HashMap<>();
        try (InputStream in = Objects.requireNonNull(EpisodeSource.class.getResourceAsStream(FIBRILLATION_TABLE))) {
            new String(in.readAllBytes(), StandardCharsets.UTF_8)
                    .lines()
                    .skip(1)
                    .map(line -> line.split(","))
                    .forEach(cells -> spans.computeIfAbsent(cells[0], episode -> new ArrayList<>())
                            .add(new Span(Double.parseDouble(cells[1]), Double.parseDouble(cells[2]))));
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
        return spans;
    }
}
