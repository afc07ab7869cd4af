package org.rhythmdesk.ui;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javafx.geometry.Bounds;
import javafx.scene.Node;
import javafx.scene.input.KeyCode;
import javafx.scene.input.MouseButton;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.rhythmdesk.io.wfdb.WfdbWriter;
import org.rhythmdesk.recording.EpisodeFacts;
import org.rhythmdesk.recording.Label;
import org.rhythmdesk.review.Origin;
import org.rhythmdesk.review.SubEpisodeRow;
import org.rhythmdesk.rhythm.Atlas;
import org.rhythmdesk.simulation.SimulatedEcg;
import org.rhythmdesk.task.Progress;
import org.rhythmdesk.task.UserException;
import org.rhythmdesk.ui.shell.Words;

class AtlasWindowTest {
    private static final int EPISODES = 12;
    private static final List<String> CENSUS = List.of("72 strips · 1 % reviewed");

    @TempDir
    Path home;

    @BeforeEach
    void writeAfAndSinusInTurn() throws UserException {
        for (int i = 0; i < EPISODES; i++) {
            SimulatedEcg ecg = i % 2 == 0 ? new SimulatedEcg(i, i).af(62, 100) : new SimulatedEcg(i, i).sinus(62, 70);
            WfdbWriter.write(
                    home.resolve("in").resolve("e" + i + ".hea"),
                    List.of(ecg.recording("", 128, 60).lead()),
                    new EpisodeFacts("p" + i, null, null, null, null, null, null),
                    List.of());
        }
    }

    @Test
    void anAnnotatorLassosRelabelsUndoesRetrainsAndAdopts() throws Exception {
        try (Driver user = new Driver(home, home.resolve("in"))) {
            user.open("e0");
            user.type(KeyCode.X);
            user.await("the decision", () -> count(user, Origin.INDIVIDUAL) == 1);
            user.click("#place-atlas");
            user.click("#build");
            user.await("the map", () -> user.texts("#census").equals(CENSUS));
            // The vanished button has passed the focus to the side bar, which must not take Space for a click.
            user.type(KeyCode.SPACE);
            assertThat(user.texts("#census")).isEqualTo(CENSUS);

            lassoEverything(user);
            user.await(
                    "the gallery",
                    () -> user.texts("#atlas-gallery .label").stream().anyMatch(text -> text.endsWith(" of 72")));
            user.await(
                    "a whole page",
                    () -> user.texts("#atlas-gallery .check-box").size() > 8);
            user.ready();
            List<String> page = user.texts("#atlas-gallery .check-box");
            user.type(KeyCode.SPACE, KeyCode.X);
            user.await("the bulk decision", () -> !user.texts("#census").equals(CENSUS));
            assertThat(rows(user)
                            .filter(row -> row.label() == Label.NOISE)
                            .map(row -> row.episode() + " · "
                                    + Words.offset(row.span().startSeconds())))
                    .containsAll(page.subList(1, page.size()))
                    .isSubsetOf(Stream.concat(page.stream().skip(1), Stream.of("e0 · 0:00"))
                            .toList());
            user.push(KeyCode.CONTROL, KeyCode.Z);
            user.await("one undo for all of it", () -> user.texts("#census").equals(CENSUS));
            assertThat(count(user, Origin.BULK)).isZero();

            user.push(KeyCode.SHIFT, KeyCode.ESCAPE).type(KeyCode.M);
            user.accept();
            user.await("the model's labels, marked as such", () -> count(user, Origin.MODEL_LABELLED) == 71);

            user.workspace()
                    .decisions()
                    .labelMany(
                            rows(user)
                                    .collect(Collectors.toMap(
                                            SubEpisodeRow::key,
                                            row -> Integer.parseInt(row.episode()
                                                                            .substring(1))
                                                                    % 2
                                                            == 0
                                                    ? Label.AF
                                                    : Label.NORMAL)),
                            Origin.IMPORTED,
                            false);
            List<Label> labels = rows(user).map(SubEpisodeRow::label).toList();
            String before = user.workspace().episodes().load("e3").analysis().modelVersion();
            user.click("#retrain");
            user.await(
                    "the comparison",
                    () -> user.texts("#comparison .label").stream()
                            .anyMatch(text -> text.contains("cannot tell which is better")));
            assertThat(user.workspace().episodes().load("e3").analysis().modelVersion())
                    .isEqualTo(before);
            assertThat(user.texts("#comparison .danger"))
                    .as("no held-out patient has a pause")
                    .anyMatch(text -> text.contains("Too few") && text.contains("Pause"));
            assertThat(user.texts(".dialog-pane .button")).contains("Adopt anyway");
            assertThat(user.workspace().atlases().list().get(0).comparison())
                    .as("kept for whoever adopts it later")
                    .contains("Too few");
            user.accept();
            user.idle();
            assertThat(user.workspace().episodes().load("e3").analysis().modelVersion())
                    .isNotEqualTo(before);
            assertThat(rows(user).map(SubEpisodeRow::label)).isEqualTo(labels).startsWith(Label.NOISE);
            assertThat(rows(user).filter(row -> row.suggestion() == row.label()).count())
                    .isGreaterThan(65);

            assertThat(user.workbench().session().desk().atlas().points().stream()
                            .map(Atlas.Point::label))
                    .as("it can still suggest every label")
                    .contains(Label.values());
            user.workbench().session().desk().adopt("default", Progress.NONE);
            assertThat(user.workspace().episodes().load("e3").analysis().modelVersion())
                    .isEqualTo(before);
            assertThat(user.texts("#problem")).isEmpty();

            user.workspace()
                    .decisions()
                    .labelMany(
                            rows(user)
                                    .filter(row -> List.of("e1", "e2").contains(row.episode()))
                                    .collect(Collectors.toMap(SubEpisodeRow::key, SubEpisodeRow::label)),
                            Origin.BULK,
                            false);
            user.click("#place-review");
            user.open("e4");
            user.await(
                    "the most similar strip, which is AF",
                    () -> user.texts("#similar .chip").stream().findFirst().equals(Optional.of("AF")));
        }
    }

    private static void lassoEverything(Driver user) {
        user.click("#lasso");
        Bounds map = user.onScreen(() -> {
            Node sketch = user.lookup("#map").query();
            return sketch.localToScreen(sketch.getLayoutBounds());
        });
        user.drag(map.getMinX() + 3, map.getMinY() + 3, MouseButton.PRIMARY)
                .moveTo(map.getMaxX() - 3, map.getMinY() + 3)
                .moveTo(map.getMaxX() - 3, map.getMaxY() - 3)
                .dropTo(map.getMinX() + 3, map.getMaxY() - 3);
    }

    private static Stream<SubEpisodeRow> rows(Driver user) throws UserException {
        return user.workspace().subEpisodes().all().stream();
    }

    private static long count(Driver user, Origin origin) throws UserException {
        return rows(user).filter(row -> row.origin() == origin).count();
    }
}
