package org.rhythmdesk.ui;

import java.util.Optional;
import javafx.scene.Node;
import javafx.scene.control.Label;
import org.rhythmdesk.review.store.database.ServiceRuns;
import org.rhythmdesk.ui.shell.Reload;
import org.rhythmdesk.ui.shell.Session;
import org.rhythmdesk.ui.shell.Widgets;
import org.rhythmdesk.ui.shell.Words;

/** Shows when the unattended service last ran, if one ever did, and warns once it has stopped. */
final class ServiceWatch {
    private final Label label = Widgets.rigid(Widgets.text("", "muted"));
    private final Reload<Optional<ServiceRuns.Run>> look;
    private boolean stopped;
    private int ticks;

    ServiceWatch(Session session) {
        label.setId("service");
        Widgets.show(label, false);
        look = new Reload<>(session.shell(), () -> session.workspace().serviceRuns()::last, last -> {
                    Widgets.show(label, last.isPresent());
                    last.ifPresent(this::show);
                    boolean warned = stopped;
                    stopped = last.filter(run -> !run.running()).isPresent();
                    if (stopped && !warned) {
                        session.shell()
                                .notices()
                                .error(
                                        "The service has stopped, so transmissions and results may be waiting. Tell the administrator.");
                    }
                })
                .onlyIf(() -> session.connected().get());
    }

    private void show(ServiceRuns.Run run) {
        label.setText(
                !run.running()
                        ? "Service stopped; last ran " + Words.time(run.seenAt())
                        : run.troubled()
                                ? "Service could not take everything in; see its log"
                                : "Service ran " + Words.time(run.seenAt()));
        label.getStyleClass().removeAll("muted", "danger");
        label.getStyleClass().add(run.running() && !run.troubled() ? "muted" : "danger");
    }

    Node label() {
        return label;
    }

    /** Called every second. */
    void tick() {
        if (ticks++ % ServiceRuns.INTERVAL.toSeconds() == 0) {
            look.run();
        }
    }
}
