package org.rhythmdesk.ui;

import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.stream.Stream;
import javafx.application.Platform;
import javafx.scene.Node;
import javafx.scene.control.Button;
import javafx.scene.control.ButtonBar;
import javafx.scene.control.Labeled;
import javafx.scene.control.TextInputControl;
import javafx.scene.input.MouseButton;
import javafx.scene.input.MouseEvent;
import javafx.stage.Stage;
import org.rhythmdesk.app.AppFolders;
import org.rhythmdesk.app.Desk;
import org.rhythmdesk.io.ReadOptions;
import org.rhythmdesk.review.Episode;
import org.rhythmdesk.review.store.Workspace;
import org.rhythmdesk.review.store.database.Location;
import org.testfx.api.FxRobot;
import org.testfx.api.FxToolkit;
import org.testfx.util.WaitForAsyncUtils;

/** The whole window, headless, worked by key and mouse as a user would. */
final class Driver extends FxRobot implements AutoCloseable {
    /** Only a failing test waits this long. */
    private static final int PATIENCE_MINUTES = 2;

    private final MainWindow window;
    private final Stage stage;

    Driver(Path home, Path... imported) throws Exception {
        this("demo", home, imported);
    }

    /** A null reviewer starts as a new user would. */
    Driver(String reviewer, Path home, Path... imported) throws Exception {
        FxToolkit.registerPrimaryStage();
        Launch launch = new Launch(
                new Desk.Request(
                        new AppFolders(home), new Location.Local(home.resolve("workspace")), reviewer, null, null),
                List.of(imported),
                ReadOptions.DEFAULT);
        stage = onScreen(Stage::new);
        window = onScreen(() -> MainWindow.show(stage, launch));
        await("the workspace", () -> window.workbench().isPresent());
        idle();
    }

    Workbench workbench() {
        return window.workbench().orElseThrow();
    }

    Workspace workspace() {
        return workbench().session().workspace();
    }

    Episode episode() {
        return onScreen(() -> workbench().review().model().episode().get().orElse(null));
    }

    int selected() {
        return workbench().review().model().selected().get();
    }

    void open(String name) throws Exception {
        long id = workspace().episodes().load(name).id();
        interact(() -> workbench().review().open(id, 0));
        await(name, () -> episode() != null && episode().id() == id);
        ready();
    }

    /** Waits until a key or a click would be taken, and would find everything where it is going to stay. */
    void ready() {
        // Laying out can itself ask for another page of strips.
        for (int round = 0; round < 2; round++) {
            await("the view to be ready", () -> {
                stage.getScene().getRoot().applyCss();
                stage.getScene().getRoot().layout();
                return !workbench().inFront().turns().isBusy();
            });
        }
    }

    void click(String selector) {
        await(
                selector,
                () -> lookup(selector)
                        .tryQuery()
                        .filter(node -> !node.isDisabled())
                        .isPresent());
        ready();
        clickOn(this.<Node>onScreen(() -> lookup(selector).query()));
    }

    /** The second click of a double click. The robot's own would count as a first one on a slow machine. */
    void clickAgain(String selector) {
        interact(() -> Stream.of(MouseEvent.MOUSE_PRESSED, MouseEvent.MOUSE_RELEASED)
                .forEach(type -> lookup(selector)
                        .query()
                        .fireEvent(new MouseEvent(
                                type,
                                0,
                                0,
                                0,
                                0,
                                MouseButton.PRIMARY,
                                2,
                                false,
                                false,
                                false,
                                false,
                                type == MouseEvent.MOUSE_PRESSED,
                                false,
                                false,
                                false,
                                false,
                                true,
                                null))));
    }

    /** What the labels under a selector say. */
    List<String> texts(String selector) {
        return onScreen(() -> lookup(selector).queryAllAs(Labeled.class).stream()
                .filter(Driver::isShown)
                .map(Labeled::getText)
                .toList());
    }

    void answer(String text) {
        await("a question", () -> lookup("#answer").tryQuery().isPresent());
        interact(() -> lookup("#answer").queryAs(TextInputControl.class).setText(text));
        accept();
    }

    /** Presses the open dialog's button that goes ahead. */
    void accept() {
        await("a dialog", () -> lookup(".dialog-pane").tryQuery().isPresent());
        interact(() -> lookup(".dialog-pane .button").queryAllAs(Button.class).stream()
                .filter(button -> ButtonBar.getButtonData(button) == ButtonBar.ButtonData.OK_DONE)
                .findAny()
                .orElseThrow()
                .fire());
        interact(stage::requestFocus);
    }

    void idle() {
        await("the jobs to end", () -> workbench().session().tasks().jobs().isEmpty());
    }

    void await(String what, Callable<Boolean> condition) {
        try {
            WaitForAsyncUtils.waitFor(
                    Integer.getInteger("rhythmdesk.patience", 60 * PATIENCE_MINUTES),
                    TimeUnit.SECONDS,
                    () -> onScreen(condition));
        } catch (TimeoutException never) {
            throw new AssertionError(
                    "Waited in vain for " + what + "; the window says: " + texts("#problem")
                            + workbench().session().shell().notices().status().get(),
                    never);
        }
    }

    <T> T onScreen(Callable<T> query) {
        FutureTask<T> task = new FutureTask<>(query);
        if (Platform.isFxApplicationThread()) {
            task.run();
        } else {
            Platform.runLater(task);
        }
        return WaitForAsyncUtils.waitFor(task);
    }

    @Override
    public void close() throws Exception {
        interact(window::close);
        window.closed().get(PATIENCE_MINUTES, TimeUnit.MINUTES);
    }

    private static boolean isShown(Node node) {
        return node == null || (node.isVisible() && isShown(node.getParent()));
    }
}
