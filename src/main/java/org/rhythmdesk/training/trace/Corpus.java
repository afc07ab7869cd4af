package org.rhythmdesk.training.trace;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.rhythmdesk.detect.trace.TraceOutput;
import org.rhythmdesk.io.LabelTables;
import org.rhythmdesk.io.Listing;
import org.rhythmdesk.io.ReadOptions;
import org.rhythmdesk.io.Recordings;
import org.rhythmdesk.io.table.Table;
import org.rhythmdesk.io.wfdb.Annotation;
import org.rhythmdesk.io.wfdb.AnnotationFile;
import org.rhythmdesk.quality.LeadFaults;
import org.rhythmdesk.quality.SpanSet;
import org.rhythmdesk.recording.BeatType;
import org.rhythmdesk.recording.Label;
import org.rhythmdesk.recording.Lead;
import org.rhythmdesk.recording.Recording;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.scoring.MitBih;
import org.rhythmdesk.task.UserException;
import org.rhythmdesk.training.data.ValidationPatients;

/** The training splits of the public recordings, with one patient in eight held out for validation. */
final class Corpus {
    private static final String FIBRILLATION_TABLE = "model-labelled-fibrillation.csv";
    private static final double CUDB_ONSET_SECONDS = 40;
    private static final TraceOutput[] RHYTHMS = {
        TraceOutput.VENTRICULAR_FIBRILLATION, TraceOutput.ATRIAL_FIBRILLATION, TraceOutput.ATRIAL_FLUTTER
    };

    /** Traces that are labelled in the same way. */
    enum Group {
        /** MIT-BIH DS1, in which every beat has a type. */
        MIT_BIH,
        /** Other Holter recordings in which every beat has a type. */
        HOLTER,
        /** Records in which the peaks and edges of waves are marked. */
        WAVES,
        /** Episodes and resting ECGs whose rhythm is known but whose beats are not marked. */
        RHYTHM,
        /** The same, in atrial flutter or with a pacemaker, which are rare. */
        RARE_RHYTHM,
        FIBRILLATION,
        /** Copies of the episodes that hold a ventricular tachycardia, whose beats only the finished network can mark. */
        VENTRICULAR_TACHYCARDIA,
        /** Episodes with noise or a pause, in which a network cannot be trusted to mark the beats. */
        NOISE_OR_PAUSE
    }

    private final Map<Group, List<LabelledTrace>> training = new EnumMap<>(Group.class);
    private final Map<Group, List<LabelledTrace>> validation = new EnumMap<>(Group.class);
    private final Set<LabelledTrace> withoutEctopy = new HashSet<>();
    private final Set<LabelledTrace> paced = new HashSet<>();
    private final Map<LabelledTrace, SpanSet> tachycardia = new HashMap<>();
    private final Path data;
    private final ValidationPatients heldOut;

    private Corpus(Path data) throws UserException {
        this.data = data;
        heldOut = ValidationPatients.read(data);
    }

    /** Reads the folder that holds {@code mitdb}, {@code episodes} and {@code more}. */
    static Corpus read(Path data) throws UserException {
        Corpus corpus = new Corpus(data);
        for (Path header : MitBih.headers(data.resolve("mitdb"), MitBih.DS1)) {
            corpus.addHolter(Group.MIT_BIH, header, "mitdb-" + name(header));
        }
        for (Table.Row row : corpus.trainingRows("holter")) {
            corpus.addHolter(Group.HOLTER, corpus.header("holter", row), row.get("patient"));
        }
        corpus.addWaves();
        corpus.addResting();
        corpus.addEpisodes();
        corpus.addAlertsAndGoodLeads();
        return corpus;
    }

    List<LabelledTrace> training(Group group) {
        return training.computeIfAbsent(group, any -> new ArrayList<>());
    }

    List<LabelledTrace> validation(Group group) {
        return validation.computeIfAbsent(group, any -> new ArrayList<>());
    }

    Stream<LabelledTrace> all(Group group) {
        return Stream.concat(training(group).stream(), validation(group).stream());
    }

    /** Returns the type that all beats of a trace have according to its record's tags, which is mostly unknown. */
    BeatType typeOfAllBeats(LabelledTrace trace) {
        return paced.contains(trace)
                ? BeatType.PACED
                : withoutEctopy.contains(trace) ? BeatType.NORMAL : BeatType.UNKNOWN;
    }

    /** Returns the sub-episodes of a trace in {@link Group#VENTRICULAR_TACHYCARDIA} that are labelled as such. */
    SpanSet tachycardiaOf(LabelledTrace trace) {
        return Objects.requireNonNull(tachycardia.get(trace));
    }

    private void add(Group group, String patient, LabelledTrace trace) {
        (heldOut.contains(patient) ? validation(group) : training(group)).add(trace);
    }

    private void addHolter(Group group, Path header, String patient) throws UserException {
        List<LabelledTrace> leads = leads(header);
        List<Annotation> annotations = AnnotationFile.read(header.resolveSibling(name(header) + ".atr"), 128);
        for (int i = 0; i < leads.size(); i++) {
            LabelledTrace trace = leads.get(i);
            trace.otherLead = leads.get((i + 1) % leads.size());
            trace.set(trace.whole(), LabelledTrace.NO, RHYTHMS);
            trace.set(trace.whole(), LabelledTrace.NO, TraceOutput.QRS, TraceOutput.UNREADABLE, TraceOutput.LOST);
            ReferenceLabels.addBeatsAndRhythms(trace, annotations);
            add(group, patient, trace);
        }
    }

    private void addWaves() throws UserException {
        for (Table.Row row : trainingRows("waves")) {
            Path header = header("waves", row);
            LabelledTrace trace = leads(header).get(0);
            if (row.get("source").equals("ludb")) {
                applyTags(trace, row.get("tags"));
            }
            ReferenceLabels.addWaves(
                    trace,
                    AnnotationFile.read(header.resolveSibling(name(header) + ".wave"), 128),
                    paced.contains(trace) ? BeatType.PACED : BeatType.UNKNOWN,
                    row.get("source").equals("ludb"));
            add(Group.WAVES, row.get("patient"), trace);
        }
    }

    private void addResting() throws UserException {
        for (Table.Row row : trainingRows("resting")) {
            String tags = row.get("tags");
            for (LabelledTrace trace : leads(header("resting", row))) {
                applyTags(trace, tags);
                if (!tags.contains("ectopy") && !tags.isEmpty()) {
                    withoutEctopy.add(trace);
                }
                boolean rare = tags.contains("flutter") || tags.contains("paced") || tags.contains("wide-qrs");
                add(rare ? Group.RARE_RHYTHM : Group.RHYTHM, row.get("patient"), trace);
            }
        }
    }

    private void applyTags(LabelledTrace trace, String words) {
        List<String> tags = List.of(words.split(" "));
        Span whole = trace.whole();
        trace.set(whole, LabelledTrace.NO, TraceOutput.VENTRICULAR_FIBRILLATION);
        trace.set(whole, LabelledTrace.NO, TraceOutput.UNREADABLE, TraceOutput.LOST);
        if (tags.contains("flutter")) {
            ReferenceLabels.setAtrialFlutter(trace, whole);
        } else if (tags.contains("af")) {
            ReferenceLabels.setAtrialFibrillation(trace, whole);
        } else if (words.contains("sinus")) {
            trace.set(whole, LabelledTrace.NO, RHYTHMS);
        }
        if (tags.contains("paced")) {
            paced.add(trace);
        }
    }

    /** Episodes with reference beats are left out, since they were cut from the Holter recordings. */
    private void addEpisodes() throws UserException {
        Path folder = data.resolve("episodes/train");
        LabelTables tables = LabelTables.beside(folder);
        Map<String, List<Span>> fibrillation = fibrillationSpans();
        for (Path file : Listing.of(List.of(folder)).recordings()) {
            Recording episode = Recordings.read(file);
            LabelTables.Entry entry = tables.entry(episode.name());
            if (episode.referenceBeats() != null || !isWhole(episode.lead())) {
                continue;
            }
            LabelledTrace trace = LabelledTrace.of(episode.lead());
            for (Span span : Span.subEpisodes(episode.lead().durationSeconds())) {
                ReferenceLabels.addLabel(trace, span, tables.label(episode.name(), span));
            }
            if (entry.source().equals("cinc2015") && !entry.sourceRecord().startsWith("f")
                    || entry.source().equals("cinc2015") && Boolean.FALSE.equals(entry.trueAlert())) {
                // The experts saw no fibrillation at these alarms, many of which are noise that resembles it.
                trace.set(trace.whole(), LabelledTrace.NO, TraceOutput.VENTRICULAR_FIBRILLATION);
            }
            List<Span> spans = fibrillation.getOrDefault(episode.name(), List.of());
            spans.forEach(span -> ReferenceLabels.setVentricularFibrillation(trace, span));
            Group group = !spans.isEmpty()
                    ? Group.FIBRILLATION
                    : entry.labels().contains(Label.NOISE) || entry.labels().contains(Label.PAUSE)
                            ? Group.NOISE_OR_PAUSE
                            : Group.RHYTHM;
            add(group, entry.patient(), trace);
            if (entry.source().equals("vfdb")
                    && entry.labels().contains(Label.TACHYCARDIA)
                    && !entry.labels().contains(Label.PAUSE)) {
                LabelledTrace copy = LabelledTrace.of(episode.lead());
                Stream<Span> fast = Span.subEpisodes(episode.lead().durationSeconds()).stream()
                        .filter(span -> tables.label(episode.name(), span) == Label.TACHYCARDIA);
                tachycardia.put(copy, SpanSet.of(fast, 0));
                spans.forEach(span -> ReferenceLabels.setVentricularFibrillation(copy, span));
                add(Group.VENTRICULAR_TACHYCARDIA, entry.patient(), copy);
            }
        }
    }

    private void addAlertsAndGoodLeads() throws UserException {
        for (Table.Row row : trainingRows("alerts")) {
            if (row.get("tags").contains("fibrillation")) {
                LabelledTrace trace = leads(header("alerts", row)).get(0);
                ReferenceLabels.setVentricularFibrillation(
                        trace, new Span(CUDB_ONSET_SECONDS + 0.5, trace.whole().endSeconds()));
                add(Group.FIBRILLATION, row.get("patient"), trace);
            }
        }
        for (Table.Row row : trainingRows("quality")) {
            if (row.get("tags").isEmpty()) {
                for (LabelledTrace trace : leads(header("quality", row))) {
                    applyTags(trace, "");
                    add(Group.RHYTHM, row.get("patient"), trace);
                }
            }
        }
    }

    private static boolean isWhole(Lead lead) {
        return LeadFaults.find(lead).stream().noneMatch(fault -> fault.cause().isDead());
    }

    private static Map<String, List<Span>> fibrillationSpans() {
        Map<String, List<Span>> spans = new HashMap<>();
        try (InputStream in = Objects.requireNonNull(Corpus.class.getResourceAsStream(FIBRILLATION_TABLE))) {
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

    private List<Table.Row> trainingRows(String folder) throws UserException {
        return Table.read(data.resolve("more/" + folder + "/records.csv"), "record", "split", "patient", "tags")
                .rows()
                .stream()
                .filter(row -> row.get("split").equals("train"))
                .toList();
    }

    private Path header(String folder, Table.Row row) {
        return data.resolve("more/" + folder + "/train/" + row.get("record") + ".hea");
    }

    private static List<LabelledTrace> leads(Path header) throws UserException {
        return Recordings.readEcgLeads(header, ReadOptions.DEFAULT, warning -> {}).stream()
                .map(LabelledTrace::of)
                .toList();
    }

    private static String name(Path header) {
        return header.getFileName().toString().replace(".hea", "");
    }
}
