package org.rhythmdesk.ui;

import java.util.List;
import java.util.Map;
import javafx.beans.binding.BooleanExpression;
import javafx.beans.property.SimpleBooleanProperty;
import javafx.geometry.Insets;
import javafx.scene.control.Tab;
import javafx.scene.control.TabPane;
import javafx.scene.control.TextArea;
import javafx.scene.layout.VBox;
import org.rhythmdesk.app.AnalysisSettings;
import org.rhythmdesk.report.exchange.Delivery;
import org.rhythmdesk.review.plans.AlertPlan;
import org.rhythmdesk.review.plans.Indication;
import org.rhythmdesk.review.store.Workspace;
import org.rhythmdesk.rhythm.Atlas;
import org.rhythmdesk.ui.shell.Session;
import org.rhythmdesk.ui.shell.Widgets;

/** All the settings, a tab for each kind. */
final class SettingsDialog {
    private record Stored(
            AnalysisSettings analysis,
            Atlas atlas,
            Map<Indication, AlertPlan> plans,
            ResultsPage.State results,
            Delivery.Outcome delivery,
            List<String> phrases) {}

    private SettingsDialog() {}

    static void show(Session session) {
        show(session, "");
    }

    /** Opens the dialog at the tab with a title. */
    static void show(Session session, String tab) {
        Workspace workspace = session.workspace();
        session.tasks()
                .fetch(
                        () -> new Stored(
                                session.desk().analysisSettings(),
                                session.desk().atlas(),
                                workspace.plans().ofClinic(),
                                new ResultsPage.State(
                                        workspace.countersigning().isRequired(),
                                        workspace.outbox().target()),
                                session.desk().deliver(),
                                workspace.phrases().all()),
                        stored -> show(
                                session,
                                tab,
                                List.of(
                                        SuggestionsPage.of(session, stored.analysis, stored.atlas),
                                        PrioritiesPage.of(session, stored.plans),
                                        ResultsPage.of(session, stored.results, stored.delivery),
                                        phrases(session, stored.phrases))));
    }

    private static void show(Session session, String first, List<SettingsPage> pages) {
        TabPane tabs = Widgets.styled(new TabPane(), "dense");
        tabs.setTabClosingPolicy(TabPane.TabClosingPolicy.UNAVAILABLE);
        tabs.setAccessibleText("Settings");
        tabs.setPrefWidth(740);
        BooleanExpression unfit = new SimpleBooleanProperty();
        for (SettingsPage page : pages) {
            VBox padded = new VBox(page.content());
            padded.setPadding(new Insets(12, 0, 0, 0));
            tabs.getTabs().add(new Tab(page.title(), padded));
            if (page.title().equals(first)) {
                tabs.getSelectionModel().selectLast();
            }
            unfit = unfit.or(page.unfit());
        }
        session.shell()
                .dialogs()
                .confirm(
                        "Settings",
                        tabs,
                        "Save",
                        () -> pages.forEach(page -> page.save().run()))
                .disableProperty()
                .bind(unfit);
    }

    private static SettingsPage phrases(Session session, List<String> before) {
        TextArea box = Widgets.textBox(String.join("\n", before));
        box.setPrefRowCount(14);
        return new SettingsPage(
                "Phrases",
                Widgets.labelled("Phrases for the physicians' interpretations and plans, one to a line", box),
                new SimpleBooleanProperty(),
                () -> {
                    List<String> after = box.getText().lines().toList();
                    if (!after.equals(before)) {
                        session.tasks()
                                .queue(
                                        () -> session.workspace()
                                                .phrases()
                                                .change(
                                                        after,
                                                        before.stream()
                                                                .filter(phrase -> !after.contains(phrase))
                                                                .toList()),
                                        saved -> session.poll());
                    }
                });
    }
}
