package org.rhythmdesk.ui;

import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javafx.geometry.Insets;
import javafx.scene.Node;
import javafx.scene.control.Label;
import javafx.scene.layout.HBox;
import javafx.scene.layout.VBox;
import org.rhythmdesk.ui.shell.Command;
import org.rhythmdesk.ui.shell.Widgets;

/** Lists the keyboard shortcuts of the current view, grouped by menu. */
final class ShortcutSheet {
    private static final int COLUMNS = 3;

    private ShortcutSheet() {}

    static Node of(List<Command> commands) {
        Map<String, List<Command>> byMenu = commands.stream()
                .filter(command -> !command.keys().isEmpty())
                .collect(Collectors.groupingBy(Command::menu, LinkedHashMap::new, Collectors.toList()));
        List<VBox> columns = Stream.generate(() -> new VBox(4)).limit(COLUMNS).toList();
        byMenu.entrySet().stream()
                .sorted(Comparator.comparingInt(entry -> -entry.getValue().size()))
                .forEach(entry -> {
                    VBox shortest = Collections.min(
                            columns,
                            Comparator.comparingInt(
                                    column -> column.getChildren().size()));
                    Label heading = Widgets.text(entry.getKey(), "section");
                    heading.setPadding(new Insets(shortest.getChildren().isEmpty() ? 0 : 12, 0, 2, 0));
                    shortest.getChildren().add(heading);
                    for (Command command : entry.getValue()) {
                        HBox row = Widgets.row(4, Widgets.text(command.title().replace("…", "")), Widgets.spacer());
                        command.keys().stream()
                                .map(Command::text)
                                .filter(key -> !key.startsWith("Numpad"))
                                .distinct()
                                .forEach(key -> row.getChildren().add(Widgets.key(key)));
                        shortest.getChildren().add(row);
                    }
                });
        columns.forEach(column -> column.setPrefWidth(330));
        return new HBox(32, columns.toArray(Node[]::new));
    }
}
