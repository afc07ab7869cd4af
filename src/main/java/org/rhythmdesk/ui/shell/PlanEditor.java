package org.rhythmdesk.ui.shell;

import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.SimpleObjectProperty;
import javafx.scene.Node;
import javafx.scene.control.ComboBox;
import javafx.scene.control.Label;
import javafx.scene.control.TextField;
import javafx.scene.layout.GridPane;
import javafx.scene.layout.Region;
import javafx.scene.layout.VBox;
import org.rhythmdesk.review.plans.AlertPlan;
import org.rhythmdesk.review.plans.Concern;
import org.rhythmdesk.review.plans.Precedence;
import org.rhythmdesk.task.UserException;

/** A row of controls for each priority and limit of a plan. What is left as it is in the base plan is not set. */
public final class PlanEditor extends VBox {
    private final Map<Concern, ObjectProperty<Precedence>> precedences = new EnumMap<>(Concern.class);
    private final Map<Concern, TextField> limits = new EnumMap<>(Concern.class);
    private final Label problem = Widgets.paragraph("", "danger", "fine");
    private AlertPlan base = AlertPlan.EMPTY;
    private AlertPlan shown = AlertPlan.EMPTY;

    public PlanEditor() {
        super(6);
        GridPane grid = new GridPane(10, 6);
        grid.addRow(
                0, new Region(), Widgets.text("Priority", "section"), new Region(), Widgets.text("Limit", "section"));
        for (Concern concern : Concern.values()) {
            ObjectProperty<Precedence> precedence = new SimpleObjectProperty<>(Precedence.USUAL);
            precedences.put(concern, precedence);
            ComboBox<Precedence> choice = Widgets.rigid(Widgets.choice(
                    "Priority: " + concern.title(), List.of(Precedence.values()), Precedence::title, precedence));
            choice.setId("priority-" + concern.id());
            grid.addRow(1 + concern.ordinal(), Widgets.rigid(Widgets.text(concern.title())), choice);
            if (concern.hasLimit()) {
                TextField field = Widgets.styled(new TextField(), "small");
                field.setId("limit-" + concern.id());
                field.setAccessibleText("Limit: " + concern.title() + ", in " + concern.unit());
                field.setPrefColumnCount(5);
                field.textProperty().subscribe((before, after) -> plan());
                limits.put(concern, field);
                grid.addRow(
                        1 + concern.ordinal(),
                        Widgets.rigid(Widgets.text(concern.relation())),
                        field,
                        Widgets.rigid(Widgets.text(concern.unit())));
            }
        }
        getChildren().addAll(grid, problem);
    }

    /** Shows a plan over its base, whose limits appear as prompts. */
    public void show(AlertPlan plan, AlertPlan newBase) {
        base = newBase;
        shown = plan;
        precedences.forEach((concern, choice) -> choice.set(plan.over(newBase).precedence(concern)));
        limits.forEach((concern, field) -> {
            field.setText(Optional.ofNullable(plan.limits().get(concern))
                    .map(Concern::figure)
                    .orElse(""));
            field.setPromptText(Optional.ofNullable(newBase.limits().get(concern))
                    .map(Concern::figure)
                    .orElse("usual"));
        });
    }

    /** Returns the plan as it now stands, or nothing while a limit is not valid. */
    public Optional<AlertPlan> plan() {
        Map<Concern, Precedence> chosen = new HashMap<>();
        precedences.forEach((concern, choice) -> {
            if (choice.get() != base.precedence(concern)
                    || choice.get() == shown.precedences().get(concern)) {
                chosen.put(concern, choice.get());
            }
        });
        Map<Concern, Double> typed = new HashMap<>();
        try {
            for (Map.Entry<Concern, TextField> field : limits.entrySet()) {
                if (!field.getValue().getText().isBlank()) {
                    typed.put(
                            field.getKey(),
                            field.getKey().parseLimit(field.getValue().getText()));
                }
            }
        } catch (UserException invalid) {
            problem.setText(invalid.getMessage());
            return Optional.empty();
        }
        problem.setText("");
        return Optional.of(new AlertPlan(chosen, typed));
    }

    /** Disables a control for as long as a limit is not valid. */
    public void guard(Node control) {
        control.disableProperty().bind(problem.textProperty().isNotEmpty());
    }
}
