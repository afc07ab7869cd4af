package org.rhythmdesk.ui;

import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import javafx.scene.Node;
import javafx.scene.control.Button;
import javafx.scene.control.ButtonBar;
import javafx.scene.control.Labeled;
import javafx.scene.control.TextField;
import javafx.stage.Stage;
import org.rhythmdesk.app.AppFolders;
import org.rhythmdesk.app.Desk;
import org.rhythmdesk.io.ReadOptions;
import org.rhythmdesk.review.Episode;
import org.rhythmdesk.review.store.Location;
import org.rhythmdesk.review.store.Workspace;
import org.testfx.api.FxRobot;
import org.testfx.api.FxToolkit;
import org.testfx.util.WaitForAsyncUtils;

/** The whole window, headless, worked by key and mouse as a user would. */
final class Driver extends FxRobot implements AutoCloseable {
    private final MainWindow window;
    private final Stage stage;

    Driver(Path home, Path... imported) throws Exception {
        FxToolkit.registerPrimaryStage();
        Launch launch = new Launch(
                new Desk.Request(
                        new AppFolders(home), new Location.Local(home.resolve("workspace")), "demo", null, null),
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
        return workbench().review().model().episode().get().orElse(null);
    }

    int selected() {
        return workbench().review().model().selected().get();
    }

    void open(String name) throws Exception {
        long id = workspace().episodes().load(name).id();
        interact(() -> workbench().review().open(id, 0));
        await(name, () -> episode() != null && episode().id() == id);
    }

    /** What the labels under a selector say. */
    List<String> texts(String selector) {
        return lookup(selector).queryAllAs(Labeled.class).stream()
                .filter(Driver::isShown)
                .map(Labeled::getText)
                .toList();
    }

    void answer(String text) {
        await("a question", () -> lookup("#answer").tryQuery().isPresent());
        interact(() -> lookup("#answer").queryAs(TextField.class).setText(text));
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
            WaitForAsyncUtils.waitFor(90, TimeUnit.SECONDS, () -> onScreen(condition));
        } catch (TimeoutException never) {
            throw new AssertionError("Waited in vain for " + what + "; the window says: " + texts("#problem"), never);
        }
    }

    <T> T onScreen(Callable<T> query) {
        return WaitForAsyncUtils.waitFor(WaitForAsyncUtils.asyncFx(query));
    }

    @Override
    public void close() throws Exception {
        interact(window::close);
        window.closed().get(60, TimeUnit.SECONDS);
    }

    private static boolean isShown(Node node) {
        return node == null || (node.isVisible() && isShown(node.getParent()));
    }
}
