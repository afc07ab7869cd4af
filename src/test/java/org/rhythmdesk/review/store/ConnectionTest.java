package org.rhythmdesk.review.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.util.concurrent.FutureTask;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.rhythmdesk.review.store.database.Location;
import org.rhythmdesk.review.store.database.Risks;
import org.rhythmdesk.task.UserException;

/** What a user is told about how a workspace is reached. Every server here is the test's own, on loopback. */
class ConnectionTest {
    private static final char[] PASSWORD = "for-a-test".toCharArray();

    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource(
            delimiter = ' ',
            value = {
                "postgresql://anna@db.example.org/clinic jdbc:postgresql://db.example.org/clinic?user=anna",
                "postgres://anna@db.example.org:5433/clinic?sslmode=require jdbc:postgresql://db.example.org:5433/clinic?user=anna&sslmode=require",
                "postgresql://db.example.org:5433/clinic?user=a@b jdbc:postgresql://db.example.org:5433/clinic?user=a@b",
                "jdbc:postgresql://[::1]:5433/clinic?user=anna jdbc:postgresql://[::1]:5433/clinic?user=anna",
                "jdbc:postgresql:clinic jdbc:postgresql:clinic"
            })
    void aUrlIsTakenAsPsqlOrJdbcSpellsIt(String given, String url) throws Exception {
        assertThat(Location.parse(given)).isEqualTo(new Location.Server(url, null));
    }

    @Test
    void aPasswordInAUrlIsRefusedAndNotRepeated() {
        assertThatThrownBy(() -> Location.parse("postgresql://anna:hunter2@db.example.org/clinic"))
                .hasMessageContaining("must not hold a password")
                .hasMessageNotContaining("hunter2");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ' ',
            value = {
                "db.example.org false 1",
                "db.example.org true 0",
                "localhost,db.example.org false 1",
                "127.0.0.1.example.org false 1",
                "localhost false 0",
                "127.0.0.1:5433 false 0",
                "[::1] false 0"
            })
    void onlyAnUnencryptedConnectionBeyondThisMachineIsWarnedOf(String host, boolean encrypted, int warnings)
            throws Exception {
        assertThat(Risks.ofServer(
                        (Location.Server) Location.parse("postgresql://anna@" + host + "/clinic"), encrypted, true))
                .hasSize(warnings)
                .allMatch(warning -> warning.text().contains("not encrypted"));
    }

    @ParameterizedTest
    @CsvSource({
        "/mnt/w,nfs4,true,1",
        "/mnt/w,cifs,true,1",
        "/Volumes/w,smbfs,true,1",
        "/mnt/w,fuse.sshfs,true,1",
        "\\\\server\\w,NTFS,true,1",
        "/home/w,ext4,false,1",
        "/home/w,ext4,true,0"
    })
    void aShareOrAMissingLogIsWarnedOf(String path, String fileSystem, boolean hasLog, int warnings) {
        assertThat(Risks.ofFolder(path, fileSystem, hasLog))
                .hasSize(warnings)
                .allMatch(warning -> warning.text().contains("corrupt"));
    }

    @Test
    void eachFailureOfTlsNamesItsCause() throws Exception {
        KeyStore keys = selfSigned("server");
        Path own = certificate(keys, "own.crt");
        Path other = certificate(selfSigned("other"), "other.crt");
        Path junk = Files.writeString(folder.resolve("junk.crt"), "no certificate");
        assertThat(failure(null, own)).contains("does not offer TLS");
        assertThat(failure(keys, folder.resolve("absent.crt"))).contains("root certificate", "missing", "sslrootcert");
        assertThat(failure(keys, junk)).contains("root certificate cannot be read");
        assertThat(failure(keys, other)).contains("not signed by the root certificate");
        assertThat(failure(keys, own)).contains("for another host name");
    }

    /** Connects to a stand-in that answers PostgreSQL's request for TLS, with these keys or with a refusal. */
    private String failure(KeyStore keys, Path root) throws Exception {
        try (ServerSocket listener = new ServerSocket(0, 1, InetAddress.getByName("127.0.0.1"))) {
            Thread server = new Thread(new FutureTask<>(() -> answer(listener, keys)));
            server.start();
            Location location = Location.parse("postgresql://anna@127.0.0.1:" + listener.getLocalPort()
                    + "/clinic?gssEncMode=disable&sslmode=verify-full&sslrootcert=" + root);
            Throwable refusal = catchThrowable(() -> Workspace.open(location, "", folder));
            assertThat(refusal).isExactlyInstanceOf(UserException.class);
            return refusal.getMessage();
        }
    }

    private static int answer(ServerSocket listener, KeyStore keys) throws Exception {
        try (Socket socket = listener.accept()) {
            socket.getInputStream().readNBytes(8);
            socket.getOutputStream().write(keys == null ? 'N' : 'S');
            if (keys == null) {
                return socket.getInputStream().read();
            }
            KeyManagerFactory factory = KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
            factory.init(keys, PASSWORD);
            SSLContext context = SSLContext.getInstance("TLS");
            context.init(factory.getKeyManagers(), null, null);
            return context.getSocketFactory()
                    .createSocket(socket, null, true)
                    .getInputStream()
                    .read();
        }
    }

    private KeyStore selfSigned(String name) throws Exception {
        Path store = folder.resolve(name + ".p12");
        Process keytool = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "keytool")
                                .toString(),
                        "-genkeypair",
                        "-alias",
                        "key",
                        "-keyalg",
                        "EC",
                        "-dname",
                        "CN=" + name + ".example.org",
                        "-keystore",
                        store.toString(),
                        "-storepass",
                        new String(PASSWORD))
                .start();
        assertThat(keytool.waitFor()).isZero();
        return KeyStore.getInstance(store.toFile(), PASSWORD);
    }

    private Path certificate(KeyStore keys, String name) throws Exception {
        return Files.write(folder.resolve(name), keys.getCertificate("key").getEncoded());
    }
}
