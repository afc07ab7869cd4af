package org.rhythmdesk.ui.plot;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.SimpleObjectProperty;
import javafx.collections.ObservableList;
import javafx.collections.ObservableListBase;
import javafx.scene.control.Button;
import javafx.scene.control.ComboBox;
import javafx.scene.control.TableView;
import javafx.scene.input.Clipboard;
import javafx.scene.input.DataFormat;
import javafx.scene.layout.VBox;
import org.controlsfx.control.PopOver;
import org.rhythmdesk.report.Series;
import org.rhythmdesk.ui.shell.Widgets;

/** Every number of a panel's series, one series at a time. */
final class NumberTable {
    private static final int DIGITS = 7;

    private NumberTable() {}

    /** Opens the table beside the panel, at the first point that is in view. */
    static void show(Panel panel, double screenX, double screenY) {
        List<Series> all = panel.drawing().series();
        ObjectProperty<Series> chosen =
                new SimpleObjectProperty<>(Collections.max(all, Comparator.comparingInt(Series::length)));
        TableView<Integer> table = Widgets.table(
                "The numbers of " + panel.drawing().title(),
                "This series is empty",
                List.of(
                        Widgets.column("x", 130, row -> cell(chosen.get(), Series::x, row)),
                        Widgets.column("Value", 130, row -> cell(chosen.get(), Series::value, row))));
        table.setId("numbers");
        table.setPrefSize(320, 300);
        double left = panel.getXAxis().getMin();
        double right = panel.getXAxis().getMax();
        chosen.subscribe(series -> {
            table.getColumns().get(0).setText(series.unit().isEmpty() ? "x" : "x (" + series.unit() + ")");
            table.setItems(rows(series.length()));
            table.refresh();
            table.scrollTo(inView(series, left, right).findFirst().orElse(0));
        });
        ComboBox<Series> choice = Widgets.choice("Series", all, Series::name, chosen);
        choice.setMaxWidth(Double.MAX_VALUE);
        Button copy =
                Widgets.button("Copy the rows in view of the plot", () -> copy(chosen.get(), left, right), "small");
        var popOver = new PopOver(Widgets.styled(new VBox(6, choice, table, copy), "number-table"));
        popOver.setDetachable(false);
        popOver.setAnimated(false);
        popOver.getRoot().getStylesheets().setAll(panel.getScene().getStylesheets());
        popOver.show(panel, screenX, screenY);
    }

    private static String cell(Series series, Function<Series, IntToDoubleFunction> column, int row) {
        return row < series.length() ? Readout.number(column.apply(series).applyAsDouble(row), DIGITS) : "";
    }

    private static IntStream inView(Series series, double left, double right) {
        return IntStream.range(0, series.length())
                .filter(i -> series.x().applyAsDouble(i) >= left && series.x().applyAsDouble(i) <= right);
    }

    private static void copy(Series series, double left, double right) {
        Clipboard.getSystemClipboard()
                .setContent(Map.of(
                        DataFormat.PLAIN_TEXT,
                        inView(series, left, right)
                                .mapToObj(row ->
                                        cell(series, Series::x, row) + "\t" + cell(series, Series::value, row) + "\n")
                                .collect(Collectors.joining())));
    }

    /** The rows are only their own numbers, so a long signal takes no memory. */
    private static ObservableList<Integer> rows(int count) {
        return new ObservableListBase<>() {
            @Override
            public Integer get(int index) {
                return index;
            }

            @Override
            public int size() {
                return count;
            }
        };
    }
}
