package org.rhythmdesk.ui;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import javafx.scene.Parent;
import javafx.scene.control.ButtonBase;
import javafx.scene.control.ComboBoxBase;
import javafx.scene.control.Slider;
import javafx.scene.control.Spinner;
import javafx.scene.control.TabPane;
import javafx.scene.control.TableView;
import javafx.scene.control.TextInputControl;
import javafx.scene.input.KeyCode;
import javafx.scene.input.KeyEvent;
import javafx.scene.input.MouseEvent;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.ui.shell.Command;

/** Sends keys to commands, except those that the focused control needs, such as letters in a text field. */
final class KeyRouter {
    private final Supplier<List<Command>> commands;
    private @Nullable KeyCode held;
    private boolean routed;

    KeyRouter(Parent root, Supplier<List<Command>> commands) {
        this.commands = commands;
        root.addEventFilter(KeyEvent.KEY_PRESSED, this::route);
        root.addEventFilter(KeyEvent.KEY_TYPED, this::routeCharacter);
        root.addEventFilter(KeyEvent.KEY_RELEASED, event -> release());
        root.addEventFilter(MouseEvent.MOUSE_PRESSED, event -> release());
        // The menus' accelerators are only for display. They must not run a command that route() has held back.
        root.addEventHandler(KeyEvent.KEY_PRESSED, event -> find(event).ifPresent(command -> event.consume()));
    }

    /** Call when the window loses the focus, as the release of a key then goes elsewhere. */
    void release() {
        held = null;
    }

    private void route(KeyEvent event) {
        routed = false;
        if (belongsToControl(event)) {
            return;
        }
        find(event).ifPresent(command -> {
            event.consume();
            routed = true;
            // A key that is held down must not sign off one episode after another.
            boolean repeated = event.getCode() == held;
            held = event.getCode();
            if (!repeated || command.repeats()) {
                command.action().run();
            }
        });
    }

    private void routeCharacter(KeyEvent event) {
        if (routed) {
            // The key that moved the focus into a text field must not be typed there too.
            routed = false;
            event.consume();
        } else if (!(event.getTarget() instanceof TextInputControl)) {
            find(event).ifPresent(command -> command.action().run());
        }
    }

    private Optional<Command> find(KeyEvent event) {
        return commands.get().stream().filter(command -> command.matches(event)).findFirst();
    }

    private static boolean belongsToControl(KeyEvent event) {
        Object target = event.getTarget();
        KeyCode code = event.getCode();
        if (target instanceof TextInputControl || target instanceof Spinner<?>) {
            boolean editing = Set.of(KeyCode.A, KeyCode.C, KeyCode.V, KeyCode.X, KeyCode.Y, KeyCode.Z)
                            .contains(code)
                    || code.isNavigationKey()
                    || code == KeyCode.ENTER;
            return !code.isFunctionKey() && (!event.isShortcutDown() || editing);
        }
        if (target instanceof ButtonBase button) {
            // A button also gets the focus by a click, or when another control vanishes. The user cannot see that,
            // and means Space for the view.
            return code == KeyCode.SPACE && button.isFocusVisible();
        }
        return code.isNavigationKey()
                && (target instanceof ComboBoxBase<?>
                        || target instanceof Slider
                        || target instanceof TableView<?>
                        || target instanceof TabPane);
    }
}
