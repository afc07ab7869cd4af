package org.rhythmdesk.ui;

import static java.util.Objects.requireNonNull;

import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import javafx.scene.control.Menu;
import javafx.scene.control.MenuItem;
import javafx.scene.control.SeparatorMenuItem;
import org.rhythmdesk.ui.shell.Command;

/** Builds the menus from a list of commands, in the usual order of menus. */
final class Menus {
    private static final List<String> FIRST = List.of("File", "Edit");
    private static final List<String> LAST = List.of("View", "Help");

    private Menus() {}

    static Collection<Menu> of(List<Command> commands) {
        Map<String, Menu> byName = new LinkedHashMap<>();
        Stream.of(
                        FIRST.stream(),
                        commands.stream().map(Command::menu).filter(name -> !LAST.contains(name)),
                        LAST.stream())
                .flatMap(names -> names)
                .forEach(name -> byName.putIfAbsent(name, new Menu(name)));
        for (Command command : commands) {
            MenuItem item = new MenuItem(command.title());
            item.setMnemonicParsing(false);
            item.setOnAction(event -> command.action().run());
            command.keys().stream().findFirst().ifPresent(item::setAccelerator);
            List<MenuItem> items = requireNonNull(byName.get(command.menu())).getItems();
            if (command.startsGroup() && !items.isEmpty()) {
                items.add(new SeparatorMenuItem());
            }
            items.add(item);
        }
        return byName.values();
    }
}
