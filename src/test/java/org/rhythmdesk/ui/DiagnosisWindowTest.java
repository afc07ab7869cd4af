package org.rhythmdesk.ui;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.function.DoubleFunction;
import javafx.geometry.Point2D;
import javafx.scene.AccessibleAttribute;
import javafx.scene.Node;
import javafx.scene.control.ButtonBase;
import javafx.scene.control.CheckBox;
import javafx.scene.control.ComboBoxBase;
import javafx.scene.control.ContextMenu;
import javafx.scene.control.MenuItem;
import javafx.scene.control.TextInputControl;
import javafx.scene.input.KeyCode;
import javafx.stage.Window;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.rhythmdesk.cli.Run;
import org.rhythmdesk.report.exchange.Received;
import org.rhythmdesk.review.Made;
import org.rhythmdesk.review.store.Workspace;
import org.rhythmdesk.review.store.decisions.Outbox;
import org.rhythmdesk.ui.chart.EcgPaper;

/** A reviewer and a physician make a diagnosis their own, and the record gets exactly that. */
class DiagnosisWindowTest {
    private static final String CONCLUSION =
            "Complete AV block 6.0 s at 60 bpm; Slow rate 8 s at 35 bpm; Atrial flutter 4.0 s at 60 bpm; Junctional rhythm 4.0 s at 60 bpm.";
    private static final String PLAN = "Refer for a pacemaker.";

    @TempDir
    Path home;

    @Test
    void whatWasRejectedRenamedAddedAndPlannedIsInEveryOutput() throws Exception {
        Path outbox = Files.createDirectory(home.resolve("outbox"));
        try (Workspace workspace = Workspace.open(home.resolve("workspace"), "ben")) {
            workspace.countersigning().require(true);
            workspace.outbox().set(new Outbox.Target(outbox, Outbox.Format.HL7));
            Made.addEventful(workspace, "night", 60);
        }
        try (Driver user = new Driver(home)) {
            user.open("night");
            everyControlHasAName(user);
            assertThat(user.texts("#verdict-0")).isEmpty();
            user.type(KeyCode.DOWN);
            shows(user, "Ventricular fibrillation 5.0 s");
            user.push(KeyCode.SHIFT, KeyCode.Y);
            shows(user, "No ventricular fibrillation");
            user.type(KeyCode.DOWN, KeyCode.Q);
            choose(user, "Atrial flutter");
            shows(user, "Atrial flutter 4.0 s at 60 bpm");
            user.type(KeyCode.DOWN, KeyCode.DOWN, KeyCode.Q);
            choose(user, "Complete AV block");
            shows(user, "Complete AV block 6.0 s at 60 bpm");

            drag(user, 2.5, 5.5);
            choose(user, "Junctional rhythm");
            shows(user, "Junctional rhythm 3.0 s at 60 bpm");
            drag(user, 5.5, 6.5);
            shows(user, "Junctional rhythm 4.0 s at 60 bpm");

            user.type(KeyCode.Z, KeyCode.RIGHT, KeyCode.C, KeyCode.RIGHT, KeyCode.C);
            user.push(KeyCode.SHIFT, KeyCode.C);
            user.answer("RR");
            user.await(
                    "the reading", () -> user.texts("#rhythm .label").toString().contains("RR 1000 ms"));
            user.type(KeyCode.ESCAPE);
            assertThat(user.texts("#conclusion")).containsExactly(CONCLUSION);
            user.push(KeyCode.SHIFT, KeyCode.ENTER);

            user.await("the link", () -> user.texts("#for-physician").size() == 1);
            user.click("#for-physician");
            user.await("the episode", () -> user.texts("#finish").equals(List.of("Countersign")));
            user.ready();
            user.type(KeyCode.W);
            user.answer("Dr Carla");
            user.await("the dialog", () -> user.lookup("#plan").tryQuery().isPresent());
            everyControlHasAName(user);
            user.interact(() -> {
                user.lookup("#interpretation").queryTextInputControl().setText("Paroxysmal block.");
                user.lookup("#plan").queryTextInputControl().setText(PLAN);
                user.lookup("#contact").queryAs(CheckBox.class).fire();
            });
            user.accept();
            user.await("the follow-up", () -> user.texts("#to-follow-up").equals(List.of("1 episode to follow up")));
            user.await("the message", () -> outbox.toFile().list((folder, name) -> name.endsWith(".hl7")).length == 1);
        }

        Map<String, String> message =
                Received.observations(Received.hl7(Received.files(outbox).get(0)));
        assertThat(message)
                .containsEntry("conclusion", CONCLUSION)
                .containsEntry("finding", "av-block\nbradycardia\natrial-flutter\njunctional-rhythm")
                .containsEntry("interpretation", "Paroxysmal block.")
                .containsEntry("plan", PLAN);
        Path workspace = home.resolve("workspace");
        Run.of("report", "night", home.resolve("night.json"), "--workspace", workspace);
        Run.of("export", "--episodes", home.resolve("episodes.csv"), "--workspace", workspace);
        Run.of("export", "--rhythms", home.resolve("rhythms.csv"), "--workspace", workspace);
        String pdf = Received.pdfText(message.get("11524-6")).replaceAll("\\s+", " ");
        assertThat(List.of(
                        pdf,
                        Files.readString(home.resolve("night.json")),
                        Files.readString(home.resolve("episodes.csv")),
                        message.toString()))
                .allSatisfy(output -> assertThat(output)
                        .contains(CONCLUSION, PLAN)
                        .doesNotContain("fibrillation", "upraventricular run"));
        assertThat(pdf).contains("RR 1000 ms", "Dr Carla");
        assertThat(Files.readAllLines(home.resolve("rhythms.csv")))
                .contains(
                        "night,p1,2.5,6.5,junctional-rhythm,60,confirmed,demo",
                        "night,p1,12,17,ventricular-fibrillation,,rejected,demo",
                        "night,p1,24,28,atrial-flutter,60,confirmed,demo",
                        "night,p1,41,47,complete-block,60,confirmed,demo");
    }

    private static void shows(Driver user, String rhythm) {
        user.await(rhythm, () -> user.texts("#rhythm .title").equals(List.of(rhythm)));
        user.ready();
    }

    private static void choose(Driver user, String rhythm) {
        Callable<Optional<ContextMenu>> menu = () -> Window.getWindows().stream()
                .filter(ContextMenu.class::isInstance)
                .map(ContextMenu.class::cast)
                .findAny();
        user.await("the menu", () -> menu.call().isPresent());
        ContextMenu open = user.onScreen(menu).orElseThrow();
        user.interact(() -> {
            open.getItems().stream()
                    .filter(item -> rhythm.equals(item.getText()))
                    .forEach(MenuItem::fire);
            open.hide();
        });
    }

    /** Drags along the first strip's lane. */
    private static void drag(Driver user, double fromSeconds, double toSeconds) {
        EcgPaper paper = user.onScreen(() -> user.lookup("#strip-0 .paper").query());
        DoubleFunction<Point2D> at = seconds -> user.onScreen(() ->
                paper.localToScreen((seconds - paper.secondsAt(0)) * paper.pixelsPerSecond(), paper.getHeight() - 8));
        user.drag(at.apply(fromSeconds)).dropTo(at.apply(toSeconds));
    }

    private static void everyControlHasAName(Driver user) {
        assertThat(user.onScreen(() -> user
                        .lookup((Node node) -> node instanceof ButtonBase
                                || node instanceof TextInputControl
                                || node instanceof ComboBoxBase)
                        .queryAll()
                        .stream()
                        .filter(node -> node.isVisible()
                                && !node.getStyleClass().contains("menu")
                                && !(node.queryAccessibleAttribute(AccessibleAttribute.TEXT) instanceof String name
                                        && !name.isBlank()))
                        .map(Node::toString)
                        .toList()))
                .isEmpty();
    }
}
