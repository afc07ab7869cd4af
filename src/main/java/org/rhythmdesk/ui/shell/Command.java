package org.rhythmdesk.ui.shell;

import java.util.Arrays;
import java.util.List;
import javafx.scene.input.KeyCharacterCombination;
import javafx.scene.input.KeyCombination;
import javafx.scene.input.KeyEvent;

/** Something the user can do. One definition feeds the menu, the keys and the shortcut sheet, so they cannot differ. */
public record Command(
        String menu, String title, List<KeyCombination> keys, Runnable action, boolean repeats, boolean startsGroup) {
    /** Keys are spelt as for {@link KeyCombination#valueOf}: {@code "Shift+Enter"}, {@code "Shortcut+Z"}. */
    public static Command of(String menu, String title, Runnable action, String... keys) {
        return new Command(
                menu, title, Arrays.stream(keys).map(KeyCombination::valueOf).toList(), action, false, false);
    }

    /** Lets a held key run it again and again, which must never be so for a decision. */
    public Command repeating() {
        return new Command(menu, title, keys, action, true, startsGroup);
    }

    /** Sets it apart from what stands above it in its menu. */
    public Command apart() {
        return new Command(menu, title, keys, action, repeats, true);
    }

    /** A key given as a character, such as {@code "'?'"}, matches when that is typed, wherever the keyboard has it. */
    public boolean matches(KeyEvent event) {
        boolean typed = event.getEventType() == KeyEvent.KEY_TYPED;
        return keys.stream()
                .anyMatch(key -> key instanceof KeyCharacterCombination character
                        ? typed && character.getCharacter().equals(event.getCharacter())
                        : !typed && key.match(event));
    }

    public static String text(KeyCombination key) {
        return key.getDisplayText().replace("'", "").replace("\u21b5", "Enter");
    }
}
