package org.rhythmdesk.app.service;

import java.io.IOException;
import java.net.ServerSocket;
import java.net.Socket;
import java.time.Duration;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.UnaryOperator;
import org.rhythmdesk.report.exchange.Acknowledgement;
import org.rhythmdesk.report.exchange.Mllp;
import org.slf4j.LoggerFactory;

/** Answers each message that comes over a socket's connections. */
final class MllpListener implements AutoCloseable {
    static final int MOST_CONNECTIONS = 8;
    private static final Duration LONGEST_IDLE = Duration.ofMinutes(5);

    private final ServerSocket server;
    private final UnaryOperator<byte[]> answer;
    private final Set<Socket> connections = ConcurrentHashMap.newKeySet();

    MllpListener(ServerSocket server, UnaryOperator<byte[]> answer) {
        this.server = server;
        this.answer = answer;
    }

    void start() {
        inBackground(() -> {
            while (!server.isClosed()) {
                try {
                    admit(server.accept());
                } catch (IOException failure) {
                    log(failure);
                }
            }
        });
    }

    int port() {
        return server.getLocalPort();
    }

    private void admit(Socket socket) throws IOException {
        if (connections.size() >= MOST_CONNECTIONS) {
            socket.close();
            return;
        }
        connections.add(socket);
        inBackground(() -> {
            try (socket) {
                converse(socket);
            } catch (IOException ended) {
                log(ended);
            } finally {
                connections.remove(socket);
            }
        });
    }

    private void converse(Socket socket) throws IOException {
        socket.setSoTimeout((int) LONGEST_IDLE.toMillis());
        Mllp link = new Mllp(socket);
        try {
            for (byte[] message = link.read(); message != null; message = link.read()) {
                link.write(answer.apply(message));
            }
        } catch (Mllp.TooLargeException large) {
            link.write(Acknowledgement.to(new byte[0], "AE", String.valueOf(large.getMessage())));
        }
    }

    /** A sender whose message is cut off has no acknowledgement, and so sends it again. */
    @Override
    public void close() {
        try {
            server.close();
            for (Socket socket : connections) {
                socket.close();
            }
        } catch (IOException failure) {
            log(failure);
        }
    }

    private static void inBackground(Runnable work) {
        Thread thread = new Thread(work, "mllp");
        thread.setDaemon(true);
        thread.start();
    }

    private static void log(IOException failure) {
        LoggerFactory.getLogger(MllpListener.class)
                .debug("A connection ended ({})", failure.getClass().getSimpleName());
    }
}
