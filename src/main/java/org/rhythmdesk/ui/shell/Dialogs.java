package org.rhythmdesk.ui.shell;

import java.io.File;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import javafx.application.Platform;
import javafx.event.Event;
import javafx.event.EventHandler;
import javafx.scene.Node;
import javafx.scene.control.Button;
import javafx.scene.control.ButtonBar;
import javafx.scene.control.ButtonType;
import javafx.scene.control.Dialog;
import javafx.scene.control.TextArea;
import javafx.scene.control.TextField;
import javafx.scene.input.KeyCode;
import javafx.scene.input.KeyEvent;
import javafx.scene.input.MouseEvent;
import javafx.scene.layout.VBox;
import javafx.stage.DirectoryChooser;
import javafx.stage.FileChooser;
import javafx.stage.Modality;
import javafx.stage.Window;
import org.jspecify.annotations.Nullable;

/** Dialogs in the window's theme. None of them blocks: each calls back. */
public final class Dialogs {
    private final Window owner;
    private final Deque<Window> open = new ArrayDeque<>();
    private @Nullable File lastFolder;

    public Dialogs(Window owner) {
        this.owner = owner;
        blockWhileCovered(owner);
    }

    public Window owner() {
        return owner;
    }

    /** Shows content with a Close button. */
    public Dialog<ButtonType> show(String title, Node content) {
        Dialog<ButtonType> dialog = create(title, content, ButtonType.CLOSE);
        dialog.show();
        return dialog;
    }

    /** Shows content with Cancel and a button named for what it does, which is returned so that it can be disabled. */
    public Button confirm(String title, Node content, String verb, Runnable onConfirmed) {
        return confirm(title, content, verb, onConfirmed, () -> {});
    }

    private Button confirm(String title, Node content, String verb, Runnable onConfirmed, Runnable onCancelled) {
        ButtonType proceed = new ButtonType(verb, ButtonBar.ButtonData.OK_DONE);
        Dialog<ButtonType> dialog = create(title, content, ButtonType.CANCEL, proceed);
        dialog.setOnHidden(event -> (proceed.equals(dialog.getResult()) ? onConfirmed : onCancelled).run());
        dialog.show();
        return (Button) dialog.getDialogPane().lookupButton(proceed);
    }

    public Button confirm(String title, String question, String verb, Runnable onConfirmed) {
        return confirm(title, narrow(Widgets.paragraph(question)), verb, onConfirmed);
    }

    /** As {@link #confirm}, but a stray Enter or Space does not accept it. */
    public Button offer(String title, Node content, String verb, Runnable onAccepted) {
        Button accept = confirm(title, content, verb, onAccepted);
        accept.setDefaultButton(false);
        Platform.runLater(content::requestFocus);
        return accept;
    }

    /** Asks for a line of text that the test accepts. */
    public void ask(
            String title,
            String question,
            String initial,
            String verb,
            Predicate<String> acceptable,
            Consumer<String> onAnswer,
            Runnable onCancelled) {
        TextField field = new TextField(initial);
        field.setId("answer");
        field.setAccessibleText(question);
        Button proceed = confirm(
                title,
                narrow(Widgets.paragraph(question), field),
                verb,
                () -> onAnswer.accept(field.getText().strip()),
                onCancelled);
        field.textProperty().subscribe(text -> proceed.setDisable(!acceptable.test(text.strip())));
        Platform.runLater(field::requestFocus);
    }

    /** Asks for the reason that goes into the audit trail. */
    public void askWhy(String title, String verb, Consumer<String> onAnswer) {
        askText(title, "Why? The reason goes into the audit trail. Tab leaves the box.", verb, onAnswer);
    }

    /** Asks for a sentence or more, which must not be left out. */
    public void askText(String title, String question, String verb, Consumer<String> onAnswer) {
        TextArea reason = Widgets.textBox("");
        reason.setId("answer");
        Button proceed = confirm(
                title,
                narrow(Widgets.labelled(question, reason)),
                verb,
                () -> onAnswer.accept(reason.getText().strip()));
        reason.textProperty().subscribe(text -> proceed.setDisable(text.isBlank()));
        Platform.runLater(reason::requestFocus);
    }

    /** Asks where to save; the suggested name's extension is the file type. */
    public void saveFile(String title, String suggestedName, Consumer<Path> onChosen) {
        FileChooser chooser = chooser(title);
        chooser.setInitialFileName(suggestedName);
        chosen(chooser.showSaveDialog(owner), onChosen);
    }

    public void openFile(String title, Consumer<Path> onChosen) {
        chosen(chooser(title).showOpenDialog(owner), onChosen);
    }

    public void openFiles(String title, Consumer<List<Path>> onChosen) {
        List<File> files = chooser(title).showOpenMultipleDialog(owner);
        if (files != null && !files.isEmpty()) {
            lastFolder = files.get(0).getParentFile();
            onChosen.accept(files.stream().map(File::toPath).toList());
        }
    }

    public void openFolder(String title, Consumer<Path> onChosen) {
        DirectoryChooser chooser = new DirectoryChooser();
        chooser.setTitle(title);
        chosen(chooser.showDialog(owner), onChosen);
    }

    /** A column as wide as a short paragraph. */
    public static VBox narrow(Node... children) {
        VBox box = new VBox(12, children);
        box.setPrefWidth(440);
        return box;
    }

    private Dialog<ButtonType> create(String title, Node content, ButtonType... buttons) {
        Dialog<ButtonType> dialog = new Dialog<>();
        dialog.initOwner(owner);
        dialog.setTitle(title);
        dialog.setResizable(true);
        dialog.getDialogPane().setContent(new VBox(14, Widgets.text(title, "heading"), Widgets.growing(content)));
        dialog.getDialogPane().getButtonTypes().setAll(buttons);
        // JavaFX fixes the size of a modal dialog's owner, and window managers answer by un-maximising it.
        dialog.initModality(Modality.NONE);
        Window window = dialog.getDialogPane().getScene().getWindow();
        blockWhileCovered(window);
        window.showingProperty().subscribe((before, showing) -> {
            if (showing) {
                open.push(window);
            } else {
                open.remove(window);
            }
        });
        dialog.getDialogPane().addEventFilter(KeyEvent.KEY_PRESSED, event -> leaveTextBox(dialog, event));
        FirstSize.hold(window, window::sizeToScene);
        return dialog;
    }

    /** Takes the place of modality: only the newest dialog gets keys and clicks. */
    private void blockWhileCovered(Window window) {
        EventHandler<Event> block = event -> {
            Window newest = open.peek();
            if (newest != null && newest != window && event.getEventType() != KeyEvent.KEY_RELEASED) {
                event.consume();
                if (event.getEventType() == MouseEvent.MOUSE_PRESSED || event.getEventType() == KeyEvent.KEY_PRESSED) {
                    newest.requestFocus();
                }
            }
        };
        window.addEventFilter(javafx.scene.input.InputEvent.ANY, block);
        window.addEventFilter(javafx.stage.WindowEvent.WINDOW_CLOSE_REQUEST, block);
    }

    /** In a text box, Tab goes on and Ctrl+Enter accepts the dialog. From the only box, Tab goes to the button that accepts it. */
    private static void leaveTextBox(Dialog<ButtonType> dialog, KeyEvent event) {
        if (!(event.getTarget() instanceof TextArea box)) {
            return;
        }
        Optional<Node> accept = dialog.getDialogPane().getButtonTypes().stream()
                .map(dialog.getDialogPane()::lookupButton)
                .filter(button -> !button.isDisabled())
                .reduce((first, last) -> last);
        if (event.getCode() == KeyCode.ENTER && event.isShortcutDown()) {
            event.consume();
            accept.map(Button.class::cast).filter(Button::isDefaultButton).ifPresent(Button::fire);
        } else if (event.getCode() == KeyCode.TAB && !event.isControlDown() && !event.isShiftDown()) {
            event.consume();
            if (dialog.getDialogPane().lookupAll(".text-area").size() == 1) {
                accept.orElse(box).requestFocus();
            } else {
                // With Ctrl, a text box passes the focus on.
                box.fireEvent(new KeyEvent(KeyEvent.KEY_PRESSED, "", "", KeyCode.TAB, false, true, false, false));
            }
        }
    }

    private FileChooser chooser(String title) {
        FileChooser chooser = new FileChooser();
        chooser.setTitle(title);
        if (lastFolder != null && lastFolder.isDirectory()) {
            chooser.setInitialDirectory(lastFolder);
        }
        return chooser;
    }

    private void chosen(@Nullable File file, Consumer<Path> onChosen) {
        if (file != null) {
            lastFolder = file.getParentFile();
            onChosen.accept(file.toPath());
        }
    }
}
