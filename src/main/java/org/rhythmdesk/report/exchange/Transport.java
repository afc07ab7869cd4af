package org.rhythmdesk.report.exchange;

import java.io.IOException;
import java.io.InputStream;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLServerSocket;
import javax.net.ssl.SSLSocket;
import javax.net.ssl.TrustManagerFactory;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.task.UserException;

/** How connections are made: with TLS and a certificate at each end, or in the clear. */
public final class Transport {
    /** In the clear, and so only within this machine. */
    public static final Transport LOOPBACK = new Transport(null, false);

    public static final Transport UNENCRYPTED = new Transport(null, true);

    private final @Nullable SSLContext tls;
    private final boolean mayLeaveMachine;

    private Transport(@Nullable SSLContext tls, boolean mayLeaveMachine) {
        this.tls = tls;
        this.mayLeaveMachine = mayLeaveMachine;
    }

    /** Takes a PKCS#12 store with this end's key, and the only certificates that it trusts. */
    public static Transport tls(Path file, char[] password) throws UserException {
        try (InputStream in = Files.newInputStream(file)) {
            KeyStore store = KeyStore.getInstance("PKCS12");
            store.load(in, password);
            KeyManagerFactory keys = KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
            keys.init(store, password);
            TrustManagerFactory trust = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
            trust.init(store);
            SSLContext context = SSLContext.getInstance("TLS");
            context.init(keys.getKeyManagers(), trust.getTrustManagers(), null);
            return new Transport(context, true);
        } catch (IOException | GeneralSecurityException failure) {
            throw new UserException(
                    file + ": it is missing, is no PKCS#12 key store, or has another password", failure);
        }
    }

    /** Reads HOST:PORT, without looking the host up. */
    public static InetSocketAddress parse(String address) throws UserException {
        try {
            URI uri = new URI("mllp://" + address);
            return InetSocketAddress.createUnresolved(uri.getHost(), uri.getPort());
        } catch (URISyntaxException | IllegalArgumentException invalid) {
            throw new UserException("'" + address + "' is not HOST:PORT.", invalid);
        }
    }

    /** Looks an address up, and refuses one that this transport may not use. */
    InetSocketAddress resolve(String address) throws UserException {
        InetSocketAddress named = parse(address);
        InetSocketAddress found = new InetSocketAddress(named.getHostString(), named.getPort());
        if (found.isUnresolved()) {
            throw new UserException("The host of " + address + " is not known.");
        }
        if (!mayLeaveMachine && !found.getAddress().isLoopbackAddress()) {
            throw new UserException(
                    address
                            + " is beyond loopback. Start the service with --tls, or with --unencrypted if the network is protected otherwise.");
        }
        return found;
    }

    public ServerSocket listen(String address) throws UserException {
        InetSocketAddress local = resolve(address);
        try {
            if (tls == null) {
                return new ServerSocket(local.getPort(), 0, local.getAddress());
            }
            SSLServerSocket server = (SSLServerSocket)
                    tls.getServerSocketFactory().createServerSocket(local.getPort(), 0, local.getAddress());
            server.setNeedClientAuth(true);
            return server;
        } catch (IOException failure) {
            throw new UserException("Cannot listen on " + address + ": " + failure.getMessage(), failure);
        }
    }

    /** Connects a new socket, and returns the one to talk through. Closing the first ends the talk at once. */
    Socket connect(Socket plain, String address) throws IOException, UserException {
        InetSocketAddress remote = resolve(address);
        plain.connect(remote);
        if (tls == null) {
            return plain;
        }
        SSLSocket secure =
                (SSLSocket) tls.getSocketFactory().createSocket(plain, remote.getHostString(), remote.getPort(), true);
        SSLParameters parameters = secure.getSSLParameters();
        // Despite its name, this only has the certificate's host checked.
        parameters.setEndpointIdentificationAlgorithm("HTTPS");
        secure.setSSLParameters(parameters);
        return secure;
    }
}
