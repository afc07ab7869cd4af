package org.rhythmdesk.neural;

import org.rhythmdesk.task.UserException;

/** PyTorch's native library cannot run here. Everything that does not use PyTorch still works. */
public final class EngineUnavailableException extends UserException {
    private static final long serialVersionUID = 1L;

    EngineUnavailableException(Throwable cause) {
        super(
                "The neural engine (PyTorch) cannot load on " + System.getProperty("os.name") + " "
                        + System.getProperty("os.arch") + ": " + rootMessage(cause),
                cause);
    }

    private static String rootMessage(Throwable failure) {
        Throwable root = failure;
        while (root.getCause() != null) {
            root = root.getCause();
        }
        return root.getMessage() != null ? root.getMessage() : root.getClass().getSimpleName();
    }
}
