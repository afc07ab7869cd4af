package org.rhythmdesk.ui;

import java.util.List;
import javafx.scene.Node;
import javafx.scene.control.Hyperlink;
import org.rhythmdesk.report.exchange.Delivery;
import org.rhythmdesk.ui.shell.Reload;
import org.rhythmdesk.ui.shell.Session;
import org.rhythmdesk.ui.shell.Widgets;
import org.rhythmdesk.ui.shell.Words;

/** Sends signed results as soon as the workspace changes, and tries again while any cannot be sent. */
final class OutboxWatch {
    private static final int TICKS_PER_RETRY = 30;

    private final Reload<Delivery.Outcome> delivery;
    private final Hyperlink link = Widgets.rigid(new Hyperlink());
    private List<String> problems = List.of();
    private int ticks;

    OutboxWatch(Session session) {
        link.setId("outbox");
        link.setOnAction(event -> SettingsDialog.show(session, ResultsPage.TITLE));
        Widgets.show(link, false);
        delivery = new Reload<>(session.shell(), () -> session.desk()::deliver, outcome -> {
                    if (!outcome.problems().isEmpty() && !outcome.problems().equals(problems)) {
                        session.shell().notices().error(outcome.problems().get(0));
                    }
                    problems = outcome.problems();
                    link.setText(Words.count(outcome.waiting(), "result") + " not sent");
                    Widgets.show(link, outcome.waiting() > 0 && !problems.isEmpty());
                })
                .onlyIf(() -> session.connected().get());
        session.revision().subscribe((before, after) -> delivery.run());
    }

    /** Returns the status line's link, which shows only while results cannot be sent. */
    Node link() {
        return link;
    }

    /** Called every second. */
    void tick() {
        if (++ticks % TICKS_PER_RETRY == 0 && !problems.isEmpty()) {
            delivery.run();
        }
    }
}
