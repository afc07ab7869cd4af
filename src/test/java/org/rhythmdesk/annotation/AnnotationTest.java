package org.rhythmdesk.annotation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;
import static org.rhythmdesk.recording.Label.AF;
import static org.rhythmdesk.recording.Label.NOISE;
import static org.rhythmdesk.recording.Label.NORMAL;
import static org.rhythmdesk.recording.Label.PAUSE;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.rhythmdesk.cli.Run;
import org.rhythmdesk.io.LabelTables;
import org.rhythmdesk.io.Recordings;
import org.rhythmdesk.io.wfdb.Annotation;
import org.rhythmdesk.io.wfdb.AnnotationFile;
import org.rhythmdesk.recording.EpisodeFacts;
import org.rhythmdesk.recording.Label;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.recording.Trigger;
import org.rhythmdesk.review.Decision;
import org.rhythmdesk.review.Made;
import org.rhythmdesk.review.Origin;
import org.rhythmdesk.review.SubEpisodeRow;
import org.rhythmdesk.review.store.Workspace;
import org.rhythmdesk.rhythm.Atlas;
import org.rhythmdesk.rhythm.Confusion;
import org.rhythmdesk.scoring.Bootstrap;
import org.rhythmdesk.task.UserException;

class AnnotationTest {
    @TempDir
    Path folder;

    private Path workspace;

    @BeforeEach
    void fill() throws UserException {
        workspace = folder.resolve("workspace");
        try (Workspace open = Workspace.open(workspace, "anna")) {
            Made.add(
                    open,
                    Made.recording("One a")
                            .withFacts(new EpisodeFacts(
                                    "mrn-77",
                                    "Erika Muster",
                                    LocalDate.of(1950, 1, 1),
                                    LocalDateTime.of(2026, 5, 6, 7, 8),
                                    Trigger.AF,
                                    null,
                                    "serial 9")));
            Made.add(open, Made.recording("two"));
            Made.add(open, Made.recording("three"));
        }
    }

    private Run importLabels(String table, String... more) throws IOException {
        return Run.of(Stream.concat(
                        Stream.of(
                                "import-labels",
                                Files.writeString(folder.resolve("labels.csv"), table),
                                "--workspace",
                                workspace,
                                "--reviewer",
                                "anna"),
                        Arrays.stream(more))
                .toArray());
    }

    private List<Label> labels(String episode) throws UserException {
        try (Workspace open = Workspace.open(workspace, "anna")) {
            return open.subEpisodes().all().stream()
                    .filter(row -> row.episode().equals(episode))
                    .map(SubEpisodeRow::label)
                    .toList();
        }
    }

    @Test
    void aSpanLabelsWhatItCoversByHalfOrMore() throws Exception {
        Run run = importLabels(
                "episode,start_s,end_s,label\ntwo,5,24.9,af\ntwo,30,33,noise\ntwo,31,34,noise\ntwo,40,43,noise\ntwo,47,49,noise\n"
                        + "three,,,normal\nthree,10,20,pause\nONE A.hea,,,af+noise\nabsent,,,af\n");
        assertThat(run.out()).contains("9 strips labelled", "2 episodes keep", "1 of the table's episodes");
        assertThat(labels("two")).containsExactly(AF, AF, null, null, NOISE, null);
        assertThat(labels("three")).containsExactly(NORMAL, PAUSE, NORMAL, NORMAL, NORMAL, NORMAL);
    }

    @Test
    void aSpanWithoutItsEndIsRefusedButAnEpisodesOffsetIsNoSpan() throws Exception {
        assertThat(importLabels("episode,start_s,label\ntwo,10,af\n").err()).contains("end_s");
        assertThat(importLabels("episode,labels,start_s\ntwo,af,240\n").status())
                .isZero();
        assertThat(labels("two")).containsOnly(AF);
    }

    @Test
    void aClinicsOwnNamesAreAskedForOnceAndRemembered() throws Exception {
        assertThat(importLabels("episode;label\ntwo;VHF\nthree;unklar\n"))
                .satisfies(run -> assertThat(run.err()).contains("--map", "unklar, vhf"))
                .extracting(Run::status)
                .isEqualTo(1);
        assertThat(labels("two")).containsOnlyNulls();
        assertThat(importLabels("episode;label\ntwo;VHF\nthree;unklar\n", "--map", "VHF=af", "--map", "unklar=ignore")
                        .status())
                .isZero();
        assertThat(labels("three")).containsOnlyNulls();
        assertThat(importLabels("episode;label\nthree;vhf\n").status()).isZero();
        assertThat(labels("three")).containsOnly(AF);
    }

    @Test
    void aDataSetReadsBackWithItsLabelsAndHidesThePatient() throws Exception {
        importLabels("episode,start_s,end_s,label\nOne a,0,30,normal\nOne a,30,50,af\n");
        Path plain = folder.resolve("plain");
        Path hidden = folder.resolve("hidden");
        assertThat(Run.of("export-dataset", plain, "--workspace", workspace).out())
                .contains("1 episodes");
        assertThat(Run.of("export-dataset", plain, "--workspace", workspace).err())
                .contains("not empty");
        assertThat(Run.of("export-dataset", hidden, "--workspace", workspace, "--pseudonyms")
                        .status())
                .isZero();

        LabelTables tables = LabelTables.beside(plain);
        assertThat(Span.subEpisodes(60).stream().map(span -> tables.label("One_a", span)))
                .containsExactly(NORMAL, NORMAL, NORMAL, AF, AF, null);
        assertThat(tables.entry("One_a").patient()).isEqualTo("mrn-77");
        assertThat(Recordings.read(plain.resolve("One_a.hea")).lead().millivolts())
                .containsExactly(Made.recording("One a").lead().millivolts(), within(1e-3f));
        assertThat(AnnotationFile.read(plain.resolve("One_a.atr"), 128))
                .extracting(Annotation::seconds, Annotation::note)
                .containsExactly(
                        tuple(0.0, "(N"),
                        tuple(0.0, "origin: imported"),
                        tuple(30.0, "(AFIB"),
                        tuple(30.0, "origin: imported"),
                        tuple(50.0, "(UNLABELLED"));
        assertThat(text(plain)).contains("mrn-77", "imported,anna").doesNotContain("Muster", "1950");
        assertThat(text(hidden))
                .contains("r000001", "s00001")
                .doesNotContain("Muster", "1950", "mrn-77", "One", "2026", "serial", "anna");
    }

    @Test
    void kappaMatchesAValueWorkedOutByHand() {
        // 20 and 15 agree, 5 and 10 do not: observed 0.7, chance 0.5.
        List<List<Decision>> decisions = new ArrayList<>();
        Map.of(List.of(AF, AF), 20, List.of(AF, NORMAL), 5, List.of(NORMAL, AF), 10, List.of(NORMAL, NORMAL), 15)
                .forEach((pair, count) -> decisions.addAll(Collections.nCopies(
                        count,
                        List.of(
                                new Decision(NOISE, Origin.BULK, "anna", Instant.EPOCH, false, 3),
                                        new Decision(pair.get(0), Origin.INDIVIDUAL, "anna", Instant.EPOCH, false, 1),
                                new Decision(pair.get(1), Origin.BULK, "ben", Instant.EPOCH, false, 2),
                                        new Decision(AF, Origin.MODEL_LABELLED, "carla", Instant.EPOCH, false, 4)))));
        assertThat(Agreement.among(decisions)).singleElement().satisfies(pair -> {
            assertThat(pair)
                    .extracting(Agreement::first, Agreement::second, Agreement::shared, Agreement::agreeing)
                    .containsExactly("anna", "ben", 50, 0.7);
            assertThat(pair.kappa()).isCloseTo(0.4, within(1e-9));
        });
    }

    @Test
    void aPatientWhoIsHeldOutStaysSoAsTheWorkspaceGrows() throws Exception {
        Set<String> few = IntStream.range(0, 100).mapToObj(i -> "p" + i).collect(Collectors.toSet());
        Set<String> later = new HashSet<>(Retraining.heldOut(
                IntStream.range(0, 400).mapToObj(i -> "p" + i).collect(Collectors.toSet())));
        assertThat(later).hasSizeBetween(70, 130);
        later.retainAll(few);
        assertThat(later).isEqualTo(Retraining.heldOut(few));
        assertThatThrownBy(() -> Retraining.heldOut(Set.of("p1"))).hasMessageContaining("two patients");
    }

    @Test
    void aVersionThatDropsArrhythmiasIsWarnedOfEvenWhenItsScoresAreEqual() throws Exception {
        Confusion scores = new Confusion();
        Stream.of(Label.values()).forEach(label -> scores.add(label, label, 10));
        Confusion changes = new Confusion();
        changes.add(AF, AF, 99);
        changes.add(AF, NORMAL, 1);
        changes.add(PAUSE, PAUSE, 6);
        Retraining retraining = new Retraining(
                Atlas.named("paper"),
                3000,
                new Comparison(2, scores, scores, new Bootstrap.Interval(0, 0), List.of()),
                changes);
        assertThat(retraining.warnings()).isEmpty();
        changes.add(PAUSE, NOISE, 4);
        assertThat(retraining.warnings())
                .singleElement()
                .asString()
                .contains("4 of 10 now suggested as Pause")
                .doesNotContain("AF");
    }

    private static String text(Path dataSet) throws IOException {
        StringBuilder text = new StringBuilder();
        try (Stream<Path> files = Files.list(dataSet)) {
            for (Path file : files.filter(file -> file.toString().matches(".*\\.(hea|csv)"))
                    .toList()) {
                text.append(Files.readString(file));
            }
        }
        return text.toString();
    }
}
