package org.rhythmdesk.ui;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.List;
import java.util.Optional;
import javafx.scene.input.KeyCode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.rhythmdesk.recording.Trigger;
import org.rhythmdesk.review.EpisodeSummary;
import org.rhythmdesk.review.Made;
import org.rhythmdesk.review.Verdict;
import org.rhythmdesk.review.plans.Indication;
import org.rhythmdesk.review.store.Workspace;
import org.rhythmdesk.review.store.decisions.Outbox;
import org.rhythmdesk.review.store.episodes.WorklistFilter;

class SigningWindowTest {
    private static final LocalDateTime NIGHT = LocalDateTime.of(2026, 3, 1, 22, 0);

    @TempDir
    Path home;

    @Test
    void aPatientsDayIsSignedTogetherOnlyAfterEachEpisodeWasOnScreen() throws Exception {
        try (Workspace workspace = Workspace.open(home.resolve("workspace"), "ben")) {
            for (int i = 0; i < 9; i++) {
                Made.addAlert(workspace, "af" + i, "p1", Trigger.AF, NIGHT.plusHours(i));
            }
            Made.addAlert(workspace, "pause", "p1", Trigger.PAUSE, NIGHT.plusHours(4));
            Made.addAlert(workspace, "earlier", "p1", Trigger.AF, NIGHT.minusDays(2));
            Made.addAlert(workspace, "stranger", "p2", Trigger.AF, NIGHT);
        }
        try (Driver user = new Driver(home)) {
            user.await("the link", () -> user.texts("#day").equals(List.of("9 more that day")));
            user.ready();
            user.push(KeyCode.SHIFT, KeyCode.G);
            user.await(
                    "the day",
                    () -> user.texts("#finish-patient-day").toString().contains("still to see"));
            assertThat(user.texts("#patient-day .check-box").get(0)).endsWith("Pause alert");
            user.type(KeyCode.SPACE, KeyCode.DOWN, KeyCode.DIGIT3);
            user.await("the verdict", () -> user.texts("#patient-day .badge").contains("Indeterminate"));
            while (user.texts("#finish-patient-day").get(0).startsWith("Next")) {
                List<String> before = user.texts("#finish-patient-day");
                user.push(KeyCode.SHIFT, KeyCode.ENTER);
                user.await(
                        "the next screen",
                        () -> !user.texts("#finish-patient-day").equals(before));
            }
            assertThat(user.workspace()
                            .worklist()
                            .query(WorklistFilter.TO_REVIEW)
                            .open())
                    .isEqualTo(12);
            assertThat(user.texts("#finish-patient-day")).containsExactly("Sign off 9: 8 true, 1 indeterminate");
            user.push(KeyCode.SHIFT, KeyCode.ENTER);
            user.await(
                    "the episode that was unticked", () -> user.texts("#finish").size() == 1);
            assertThat(user.workspace()
                            .worklist()
                            .query(WorklistFilter.TO_REVIEW)
                            .episodes())
                    .extracting(EpisodeSummary::name)
                    .containsExactly("pause", "stranger", "earlier");
            assertThat(user.texts("#for-physician")).isEmpty();
        }
    }

    @Test
    void thePhysicianCountersignsWithOneKeyAndTheOutboxReceivesTheResult() throws Exception {
        Path outbox = Files.createDirectory(home.resolve("outbox"));
        try (Workspace workspace = Workspace.open(home.resolve("workspace"), "ben")) {
            workspace.countersigning().require(true);
            workspace.outbox().set(new Outbox.Target(outbox, Outbox.Format.FHIR));
            Made.signOff(workspace, Made.addAlert(workspace, "pause", "p1", Trigger.PAUSE, NIGHT), Verdict.TRUE);
            Made.signOff(workspace, Made.addAlert(workspace, "af", "p2", Trigger.AF, NIGHT), Verdict.TRUE);
        }
        try (Driver user = new Driver(home)) {
            user.await("the link", () -> user.texts("#for-physician").equals(List.of("2 episodes to countersign")));
            user.click("#for-physician");
            user.await("the first", () -> user.texts("#finish").equals(List.of("Countersign as true")));
            user.ready();
            user.push(KeyCode.SHIFT, KeyCode.ENTER);
            user.await("the second", () -> user.episode().summary().name().equals("af"));
            user.await("the message", () -> outbox.toFile().list((folder, name) -> name.endsWith(".json")).length == 1);
            user.click("#send-back");
            user.answer("Is this ectopy?");
            user.await("the empty list", () -> user.episode() == null);
            user.open("af");
            assertThat(user.texts("#sent-back")).containsExactly("Sent back by demo: Is this ectopy?");

            user.push(KeyCode.SHIFT, KeyCode.H);
            user.await(
                    "the dialog", () -> user.lookup("#limit-pause").tryQuery().isPresent());
            user.interact(() -> {
                user.lookup("#indication")
                        .queryComboBox()
                        .getSelectionModel()
                        .select(Optional.of(Indication.CRYPTOGENIC_STROKE));
                user.lookup("#limit-pause").queryTextInputControl().setText("2,5");
            });
            user.accept();
            user.await(
                    "the reason",
                    () -> user.texts("#placement").equals(List.of("First AF is urgent for this patient.")));
            assertThat(user.workspace().plans().of("p2").describe()).isEqualTo("Cryptogenic stroke. Pause: from 2.5 s");
        }
        assertThat(outbox.toFile().list()).hasSize(1);
    }

    @Test
    void aNameIsAskedForBeforeTheFirstDecisionAndAnotherForTheSecondSignature() throws Exception {
        try (Workspace workspace = Workspace.open(home.resolve("workspace"), "ben")) {
            workspace.countersigning().require(true);
            Made.addAlert(workspace, "pause", "p1", Trigger.PAUSE, NIGHT);
        }
        try (Driver user = new Driver((String) null, home)) {
            user.open("pause");
            user.push(KeyCode.SHIFT, KeyCode.ENTER);
            user.answer("Nora Nurse");
            user.await("the link", () -> user.texts("#for-physician").equals(List.of("1 episode to countersign")));
            user.click("#for-physician");
            user.await("the episode", () -> user.texts("#finish").equals(List.of("Countersign as true")));
            user.ready();
            user.push(KeyCode.SHIFT, KeyCode.ENTER);
            user.answer("Dr Carla");
            user.await("the empty list", () -> user.episode() == null);
            assertThat(user.workspace().episodes().load("pause").summary())
                    .extracting(
                            signed -> signed.signOff().reviewer(),
                            signed -> signed.signing().countersignature().reviewer())
                    .containsExactly("Nora Nurse", "Dr Carla");
        }
    }
}
