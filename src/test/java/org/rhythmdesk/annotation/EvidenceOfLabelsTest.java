package org.rhythmdesk.annotation;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.rhythmdesk.app.AppFolders;
import org.rhythmdesk.app.Desk;
import org.rhythmdesk.app.UserSettings;
import org.rhythmdesk.cli.Run;
import org.rhythmdesk.recording.Label;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.report.DataSetExport;
import org.rhythmdesk.review.Made;
import org.rhythmdesk.review.Origin;
import org.rhythmdesk.review.SubEpisodeKey;
import org.rhythmdesk.review.SubEpisodeRow;
import org.rhythmdesk.review.store.Workspace;
import org.rhythmdesk.task.Progress;

class EvidenceOfLabelsTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource({
        "60, 0.7, 0.9, BETTER",
        "60, 0.9, 0.7, WORSE",
        "60, 0.8, 0.8, CANNOT_TELL",
        "4, 0.2, 1, CANNOT_TELL",
        "0, 0.2, 1, CANNOT_TELL"
    })
    void aComparisonAgreesWithTheTruthOrSaysThatItCannotTell(
            int patients, double current, double proposed, Comparison.Outcome expected) {
        Random random = new Random(1);
        List<SubEpisodeRow> rows = IntStream.range(0, 6 * patients)
                .mapToObj(i -> new SubEpisodeRow(
                        new SubEpisodeKey(i, 0),
                        "e" + i,
                        "p" + i / 6,
                        false,
                        new Span(0, 10),
                        new float[0],
                        Label.AF,
                        0,
                        Label.AF,
                        Origin.INDIVIDUAL,
                        "anna",
                        Instant.EPOCH))
                .toList();
        Comparison comparison = Comparison.of(
                rows,
                row -> random.nextDouble() < current ? Label.AF : Label.NORMAL,
                row -> random.nextDouble() < proposed ? Label.AF : Label.NORMAL);
        assertThat(comparison.outcome()).isEqualTo(expected);
        assertThat(comparison.describe().contains("cannot tell")).isEqualTo(expected == Comparison.Outcome.CANNOT_TELL);
    }

    @Test
    void anEpisodesLabelsAreKeptAsItsOwnAndAShortSpanLabelsItsStrip() throws Exception {
        Path workspace = folder.resolve("workspace");
        try (Workspace open = Workspace.open(workspace, "anna")) {
            for (String name : List.of("two", "pause", "span")) {
                Made.add(open, Made.recording(name));
            }
        }
        Path table = Files.writeString(
                folder.resolve("labels.csv"),
                "episode,start_s,end_s,label\ntwo,,,af+pause\npause,,,pause\nspan,12,16,pause\n");
        assertThat(Run.of("import-labels", table, "--workspace", workspace, "--reviewer", "ben")
                        .out())
                .contains("1 strips labelled; 2 episodes keep");
        try (Workspace open = Workspace.open(workspace, "anna")) {
            assertThat(open.subEpisodes().episodeLabels().values())
                    .containsExactlyInAnyOrder(Set.of(Label.AF, Label.PAUSE), Set.of(Label.PAUSE));
            SubEpisodeKey strip = new SubEpisodeKey(open.episodes().idOf("span"), 1);
            open.decisions().label(Map.of(strip, Label.NOISE));
            List<SubEpisodeRow> rows = open.subEpisodes().all();
            assertThat(Arrays.stream(LabelQueues.disputed(
                                    rows, open.subEpisodes().labelsByPeople()))
                            .mapToObj(i -> rows.get(i).key()))
                    .containsExactly(strip);
            assertThat(LabelQueues.shared(rows, open.subEpisodes().decisions(), "anna"))
                    .hasSize(17);
            Agreement.export(open, folder.resolve("agreement.csv"));
            assertThat(Files.readAllLines(folder.resolve("agreement.csv"))).endsWith("anna,ben,noise,pause,1");

            DataSetExport.write(open, folder.resolve("set"), false, Progress.NONE);
            assertThat(Files.readString(folder.resolve("set/episodes.csv"))).contains("two,p1,pause+af");
            assertThat(Files.readAllLines(folder.resolve("set/annotators.csv")))
                    .contains("span,10,ben,pause,imported", "span,10,anna,noise,individual");
            assertThat(folder.resolve("set/span.rhy")).isNotEmptyFile();
            open.decisions().clearLabel(strip);
            assertThat(open.episodes().load("span").standing(1).orElseThrow().label())
                    .isEqualTo(Label.PAUSE);
        }
    }

    @Test
    void anAtlasIsSavedWithItsCardAndLoadedAsAVersion() throws Exception {
        AppFolders folders = new AppFolders(folder);
        try (Desk desk = Desk.open(Desk.Request.of(folders), new UserSettings(folders.settings()))) {
            Path file = folder.resolve("clinic.atlas");
            desk.saveAtlas("default", "Shipped.", file);
            assertThat(Files.readString(folder.resolve("clinic.atlas.md"))).containsPattern("\\d+ normal, \\d+ pause");
            Desk.Retrained loaded = desk.loadAtlas(file, Progress.NONE);
            assertThat(loaded.version().comparison()).contains("cannot tell");
            assertThat(desk.atlas(Long.toString(loaded.version().id())).version())
                    .isEqualTo(desk.atlas().version());
        }
    }
}
