package org.rhythmdesk.ui;

import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import org.rhythmdesk.app.Desk;
import org.rhythmdesk.app.UserSettings;
import org.rhythmdesk.review.store.database.Location;
import org.rhythmdesk.task.UserException;

/** Opens the workspace on another thread while JavaFX starts, since each takes most of a second. */
final class Opening {
    final Launch launch;
    final UserSettings settings;
    private final FutureTask<Desk> desk;

    Opening(Launch launch) {
        this(launch, new UserSettings(launch.request().folders().settings()));
    }

    private Opening(Launch launch, UserSettings settings) {
        this.launch = launch;
        this.settings = settings;
        desk = new FutureTask<>(() -> Desk.open(launch.request(), settings));
        Thread thread = new Thread(desk, "opening");
        thread.setDaemon(true);
        thread.start();
    }

    Opening retryAt(Location location) {
        return new Opening(new Launch(launch.request().at(location), launch.paths(), launch.options()), settings);
    }

    Desk await() throws UserException {
        try {
            return desk.get();
        } catch (ExecutionException failure) {
            if (failure.getCause() instanceof UserException refused) {
                throw refused;
            }
            throw new IllegalStateException(failure);
        } catch (InterruptedException interrupted) {
            Thread.currentThread().interrupt();
            throw new CancellationException();
        }
    }
}
