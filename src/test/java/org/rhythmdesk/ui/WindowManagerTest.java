package org.rhythmdesk.ui;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeoutException;
import java.util.function.Supplier;
import java.util.stream.Stream;
import javafx.application.Platform;
import javafx.scene.Node;
import javafx.scene.Scene;
import javafx.scene.control.ScrollPane;
import javafx.stage.Stage;
import javafx.stage.Window;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.rhythmdesk.app.AppFolders;
import org.rhythmdesk.app.Desk;
import org.rhythmdesk.app.UserSettings;
import org.rhythmdesk.io.ReadOptions;
import org.rhythmdesk.review.Made;
import org.rhythmdesk.review.Verdict;
import org.rhythmdesk.review.store.Workspace;

/** The real window under Debian's openbox, on an X server of the test's own. Monocle has no window manager to disagree with. */
class WindowManagerTest {
    @TempDir
    Path home;

    @Test
    void sizesHoldAndEverythingFits() throws Exception {
        assumeTrue(
                Stream.of("Xvfb", "openbox").allMatch(program -> Files.isExecutable(Path.of("/usr/bin", program))),
                "No Xvfb or openbox: apt-get install xvfb openbox");
        try (Workspace workspace = Workspace.open(new AppFolders(home).workspace(), "anna")) {
            long id = Made.add(workspace, Made.recording("e1"));
            // This verdict makes the widest button.
            workspace.decisions().setVerdict(workspace.episodes().load(id).summary(), Verdict.INDETERMINATE);
        }
        Files.writeString(
                new AppFolders(home).settings(), "window.width=1400\nwindow.height=800\nwindow.x=40\nwindow.y=30\n");
        Deque<Process> started = new ArrayDeque<>();
        try {
            started.push(new ProcessBuilder(
                            "Xvfb", "-displayfd", "1", "-nolisten", "tcp", "-noreset", "-screen", "0", "1600x1000x24")
                    .redirectError(ProcessBuilder.Redirect.DISCARD)
                    .start());
            String display = ":" + started.element().inputReader().readLine();
            started.push(on(
                    display,
                    new ProcessBuilder("openbox", "--startup", "echo ready")
                            .redirectError(ProcessBuilder.Redirect.DISCARD)));
            assertThat(started.element().inputReader().lines().anyMatch("ready"::equals))
                    .isTrue();
            started.push(on(display, Made.java(Probe.class, home, home)));
            assertThat(started.element().inputReader().lines())
                    .containsExactly(
                            "opens at 1400x800",
                            "maximised with Settings open: true",
                            "Settings fits: true",
                            "maximised afterwards: true",
                            "returns to 1400x800",
                            "smallest is 1100x640",
                            "cut off in REVIEW: []",
                            "cut off in ATLAS: []",
                            "cut off in LAB: []",
                            "cut off in PATIENTS: []",
                            "remembers 1300.0");
        } finally {
            for (Process process : started) {
                process.destroy();
                process.waitFor();
            }
        }
    }

    private static Process on(String display, ProcessBuilder program) throws IOException {
        program.environment().put("DISPLAY", display);
        return program.start();
    }

    /** Works the window and says what it finds. */
    static final class Probe {
        public static void main(String[] arguments) {
            try {
                probe(new AppFolders(Path.of(arguments[0])));
            } catch (Exception failure) {
                System.out.println(failure);
            }
            System.exit(0);
        }

        private static void probe(AppFolders folders) throws Exception {
            WindowStart.Started started = WindowStart.start(
                            new Launch(Desk.Request.of(folders), List.of(), ReadOptions.DEFAULT))
                    .orElseThrow();
            Stage stage = started.stage();
            await(() -> stage.getMinWidth() > 0 && stage.getScene().lookup("#finish") != null);
            Workbench workbench = started.window().workbench().orElseThrow();
            say(() -> "opens at " + size(stage));

            Platform.runLater(() -> stage.setMaximized(true));
            await(() -> stage.getWidth() > 1500);
            Platform.runLater(() -> SettingsDialog.show(workbench.session()));
            await(() -> Window.getWindows().size() > 1);
            say(() -> "maximised with Settings open: " + (stage.isMaximized() && stage.getWidth() > 1500));
            Window settings = Window.getWindows().get(1);
            say(() -> "Settings fits: "
                    + (settings.getWidth() > 700 && cutOff(settings).isEmpty()));
            Platform.runLater(settings::hide);
            await(() -> Window.getWindows().size() == 1);
            say(() -> "maximised afterwards: " + (stage.isMaximized() && stage.getWidth() > 1500));

            Platform.runLater(() -> stage.setMaximized(false));
            await(() -> stage.getWidth() < 1500);
            say(() -> "returns to " + size(stage));
            resize(stage, WindowState.MIN_WIDTH, WindowState.MIN_HEIGHT);
            say(() -> "smallest is " + size(stage));
            for (Workbench.Place place : Workbench.Place.values()) {
                Platform.runLater(() -> workbench.go(place));
                say(() -> "cut off in " + place + ": " + cutOff(stage));
            }

            resize(stage, 1300, 700);
            Platform.runLater(started.window()::close);
            started.window().closed().join();
            System.out.println("remembers " + new UserSettings(folders.settings()).number("window.width", 0));
        }

        private static void resize(Stage stage, double width, double height) throws Exception {
            Platform.runLater(() -> {
                stage.setWidth(width);
                stage.setHeight(height);
            });
            await(() -> Math.abs(stage.getScene().getWidth() - width) < 20);
        }

        private static List<String> cutOff(Window window) {
            Scene scene = window.getScene();
            scene.getRoot().applyCss();
            scene.getRoot().layout();
            return Stream.of(".button", ".toggle-button", ".hyperlink", ".menu-bar")
                    .flatMap(selector -> scene.getRoot().lookupAll(selector).stream())
                    .filter(node -> Stream.iterate(node, Objects::nonNull, Node::getParent)
                            .allMatch(each -> each.isVisible() && !(each instanceof ScrollPane)))
                    .filter(node -> !new javafx.geometry.BoundingBox(
                                    -1, -1, scene.getWidth() + 2, scene.getHeight() + 2)
                            .contains(node.localToScene(node.getLayoutBounds())))
                    .map(Node::toString)
                    .toList();
        }

        private static String size(Window window) {
            return Math.round(window.getWidth()) + "x" + Math.round(window.getHeight());
        }

        /** Waits until a condition has held for a second, since the window manager may object and the window then recover. */
        private static void await(Supplier<Boolean> condition) throws Exception {
            long end = System.nanoTime() + 60_000_000_000L;
            for (int held = 0; held < 20; Thread.sleep(50)) {
                held = CompletableFuture.supplyAsync(condition, Platform::runLater)
                                .get()
                        ? held + 1
                        : 0;
                if (System.nanoTime() > end) {
                    throw new TimeoutException(
                            "The window stayed at " + size(Window.getWindows().get(0)));
                }
            }
        }

        private static void say(Supplier<String> finding) throws Exception {
            System.out.println(
                    CompletableFuture.supplyAsync(finding, Platform::runLater).get());
        }
    }
}
