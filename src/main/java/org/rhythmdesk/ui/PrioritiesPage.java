package org.rhythmdesk.ui;

import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.SimpleObjectProperty;
import javafx.scene.control.ComboBox;
import org.rhythmdesk.review.plans.AlertPlan;
import org.rhythmdesk.review.plans.Indication;
import org.rhythmdesk.ui.shell.Dialogs;
import org.rhythmdesk.ui.shell.PlanEditor;
import org.rhythmdesk.ui.shell.Session;
import org.rhythmdesk.ui.shell.Widgets;

/** Sets the clinic's priorities and limits for each indication. */
final class PrioritiesPage {
    private PrioritiesPage() {}

    static SettingsPage of(Session session, Map<Indication, AlertPlan> stored) {
        Map<Indication, AlertPlan> edited = new EnumMap<>(stored);
        ObjectProperty<Indication> indication = new SimpleObjectProperty<>(Indication.SYNCOPE);
        PlanEditor editor = new PlanEditor();
        indication.subscribe((before, after) -> editor.plan().ifPresent(plan -> edited.put(before, plan)));
        indication.subscribe(chosen -> editor.show(edited.getOrDefault(chosen, AlertPlan.EMPTY), AlertPlan.EMPTY));
        ComboBox<Indication> choice =
                Widgets.choice("Indication", List.of(Indication.values()), Indication::title, indication);
        editor.guard(choice);
        return new SettingsPage(
                "Priorities by indication",
                Dialogs.narrow(
                        choice,
                        editor,
                        Widgets.paragraph(
                                "They hold for everyone on this workspace, and change the order of the worklist, never what an episode shows. An empty limit is the clinic's usual one.",
                                "muted",
                                "fine")),
                choice.disabledProperty(),
                () -> {
                    editor.plan().ifPresent(plan -> edited.put(indication.get(), plan));
                    // What was not changed here is not written, since a colleague may have changed it
                    // meanwhile.
                    edited.entrySet().removeAll(stored.entrySet());
                    if (edited.isEmpty()) {
                        return;
                    }
                    session.tasks()
                            .start(
                                    "Reordering the worklist",
                                    progress -> {
                                        for (Map.Entry<Indication, AlertPlan> plan : edited.entrySet()) {
                                            session.workspace().plans().setForClinic(plan.getKey(), plan.getValue());
                                        }
                                        return edited;
                                    },
                                    saved -> session.poll());
                });
    }
}
