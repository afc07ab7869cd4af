package org.rhythmdesk.ui.shell;

import java.util.List;
import java.util.function.Function;
import javafx.animation.AnimationTimer;
import javafx.animation.PauseTransition;
import javafx.application.Platform;
import javafx.beans.property.BooleanProperty;
import javafx.beans.property.Property;
import javafx.beans.property.SimpleStringProperty;
import javafx.collections.FXCollections;
import javafx.geometry.Pos;
import javafx.scene.Node;
import javafx.scene.control.Button;
import javafx.scene.control.ComboBox;
import javafx.scene.control.ContentDisplay;
import javafx.scene.control.Control;
import javafx.scene.control.Label;
import javafx.scene.control.TableCell;
import javafx.scene.control.TableColumn;
import javafx.scene.control.TableView;
import javafx.scene.control.TextArea;
import javafx.scene.control.ToggleButton;
import javafx.scene.control.Tooltip;
import javafx.scene.input.KeyCode;
import javafx.scene.input.KeyEvent;
import javafx.scene.input.MouseEvent;
import javafx.scene.layout.HBox;
import javafx.scene.layout.Priority;
import javafx.scene.layout.Region;
import javafx.scene.layout.VBox;
import javafx.util.StringConverter;
import org.jspecify.annotations.Nullable;
import org.kordamp.ikonli.Ikon;
import org.kordamp.ikonli.javafx.FontIcon;

/** The controls that every view uses, made the same way. */
public final class Widgets {
    private Widgets() {}

    public static <N extends Node> N styled(N node, String... classes) {
        node.getStyleClass().addAll(classes);
        return node;
    }

    /** Replaces a node's style classes, unless they are these already: a change makes JavaFX match its styles anew. */
    public static void restyle(Node node, String... classes) {
        if (!node.getStyleClass().equals(List.of(classes))) {
            node.getStyleClass().setAll(classes);
        }
    }

    public static Label text(String text, String... classes) {
        return styled(new Label(text), classes);
    }

    /** Text that wraps and is never cut short. */
    public static Label paragraph(String text, String... classes) {
        Label label = text(text, classes);
        label.setWrapText(true);
        label.setMinHeight(Region.USE_PREF_SIZE);
        return label;
    }

    /** Keeps its natural width when the row around it runs short of room. */
    public static <R extends Region> R rigid(R region) {
        region.setMinWidth(Region.USE_PREF_SIZE);
        return region;
    }

    /** Takes the spare room of the box around it. */
    public static <N extends Node> N growing(N node) {
        HBox.setHgrow(node, Priority.ALWAYS);
        VBox.setVgrow(node, Priority.ALWAYS);
        return node;
    }

    /** Returns what starts an action a few frames later, so that it does not delay the frame that the user waits for. */
    public static Runnable afterDrawing(Runnable action) {
        PauseTransition delay = new PauseTransition(javafx.util.Duration.millis(80));
        delay.setOnFinished(event -> action.run());
        return delay::playFromStart;
    }

    /** Runs a step right after the next frame has been drawn. */
    public static void onceDrawn(Runnable step) {
        new AnimationTimer() {
            @Override
            public void handle(long now) {
                stop();
                Platform.runLater(step);
            }
        }.start();
    }

    public static Region spacer() {
        return growing(new Region());
    }

    public static HBox row(double spacing, Node... children) {
        HBox row = new HBox(spacing, children);
        row.setAlignment(Pos.CENTER_LEFT);
        return row;
    }

    public static Button button(String text, Runnable action, String... classes) {
        Button button = rigid(styled(new Button(text), classes));
        button.setMnemonicParsing(false);
        button.setOnAction(event -> action.run());
        return button;
    }

    /** A button that shows its key beside its name. */
    public static Button keyButton(String text, String key, Runnable action, String... classes) {
        Button button = button(text, action, classes);
        button.setGraphic(key(key));
        button.setContentDisplay(ContentDisplay.RIGHT);
        button.setAccessibleHelp("Key: " + key);
        return button;
    }

    /** Ignores the second click of a double click, which would sign off what has only just appeared. */
    public static Button oncePerClick(Button button) {
        button.addEventFilter(MouseEvent.MOUSE_PRESSED, event -> {
            if (event.getClickCount() > 1) {
                event.consume();
            }
        });
        return button;
    }

    public static Button iconButton(Ikon icon, String name, Runnable action) {
        Button button = button("", action, "flat", "tool");
        button.setGraphic(new FontIcon(icon));
        return named(button, name);
    }

    public static ToggleButton iconToggle(Ikon icon, String name, BooleanProperty state) {
        ToggleButton toggle = rigid(styled(new ToggleButton("", new FontIcon(icon)), "flat", "tool"));
        toggle.selectedProperty().bindBidirectional(state);
        return named(toggle, name);
    }

    /** Names a control for the pointer and for a screen reader. */
    public static <C extends Control> C named(C control, String name) {
        control.setAccessibleText(name);
        Tooltip tooltip = new Tooltip(name);
        tooltip.setShowDelay(javafx.util.Duration.millis(400));
        control.setTooltip(tooltip);
        return control;
    }

    /** A control under its name. A prompt is no place for that, since it vanishes when the field has the focus. */
    public static VBox labelled(String name, Control control) {
        Label label = paragraph(name, "fine");
        label.setLabelFor(control);
        control.setAccessibleText(name);
        return new VBox(3, label, control);
    }

    /** A box for sentences, in which Enter adds a line, with or without Shift. */
    public static TextArea textBox(String text) {
        TextArea box = new TextArea(text);
        box.setWrapText(true);
        box.setPrefRowCount(2);
        box.addEventFilter(KeyEvent.KEY_PRESSED, event -> {
            if (event.getCode() == KeyCode.ENTER) {
                event.consume();
                if (box.isEditable()) {
                    box.replaceSelection("\n");
                }
            }
        });
        return box;
    }

    public static Label key(String name) {
        return rigid(text(name, "key"));
    }

    public static <T> ComboBox<T> choice(String name, List<T> options, Function<T, String> title, Property<T> value) {
        ComboBox<T> box = styled(new ComboBox<>(FXCollections.observableArrayList(options)), "small");
        box.setConverter(new StringConverter<>() {
            @Override
            public String toString(@Nullable T option) {
                return option == null ? "" : title.apply(option);
            }

            @Override
            public T fromString(String text) {
                throw new UnsupportedOperationException("The box is not editable");
            }
        });
        box.valueProperty().bindBidirectional(value);
        return named(box, name);
    }

    /** A node that is hidden takes no room. */
    public static void show(Node node, boolean shown) {
        node.setVisible(shown);
        node.setManaged(shown);
    }

    /** What an empty view shows: what this is, and what to do next. */
    public static VBox emptyState(Ikon icon, String title, String advice, Node... actions) {
        HBox buttons = new HBox(10, actions);
        buttons.setAlignment(Pos.CENTER);
        return styled(
                new VBox(new FontIcon(icon), text(title, "heading"), paragraph(advice, "muted", "advice"), buttons),
                "empty-state");
    }

    public static <R> TableColumn<R, String> column(String title, double width, Function<R, String> cell) {
        TableColumn<R, String> column = new TableColumn<>(title);
        column.setPrefWidth(width);
        column.setCellFactory(owner -> new TableCell<>() {
            @Override
            protected void updateItem(@Nullable String text, boolean empty) {
                super.updateItem(text, empty);
                setText(empty ? null : text);
                // Long text is cut short in its column.
                setTooltip(
                        empty || text == null || text.length() < 20 || text.contains("\n") ? null : new Tooltip(text));
            }
        });
        column.setSortable(false);
        column.setReorderable(false);
        column.setCellValueFactory(data -> new SimpleStringProperty(cell.apply(data.getValue())));
        return column;
    }

    public static <R> TableView<R> table(String name, String whenEmpty, List<TableColumn<R, String>> columns) {
        TableView<R> table = styled(new TableView<R>(), "dense");
        table.getColumns().addAll(columns);
        table.setColumnResizePolicy(TableView.CONSTRAINED_RESIZE_POLICY_FLEX_LAST_COLUMN);
        table.setPlaceholder(text(whenEmpty, "muted"));
        table.setAccessibleText(name);
        return table;
    }
}
