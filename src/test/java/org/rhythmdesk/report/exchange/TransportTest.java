package org.rhythmdesk.report.exchange;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;
import org.rhythmdesk.task.UserException;

class TransportTest {
    /** No socket is opened: the wildcard address is only judged. */
    @Test
    void onlyLoopbackIsAllowedUnlessAskedFor() throws UserException {
        assertThatThrownBy(() -> Transport.LOOPBACK.resolve("0.0.0.0:2575")).hasMessageContaining("--tls");
        assertThat(Transport.UNENCRYPTED.resolve("0.0.0.0:2575").getPort()).isEqualTo(2575);
        assertThat(Transport.LOOPBACK.resolve("[::1]:2575").getAddress().isLoopbackAddress())
                .isTrue();
        for (String wrong : new String[] {"2575", "localhost", ":2575", "localhost:99999"}) {
            assertThatThrownBy(() -> Transport.parse(wrong)).hasMessageContaining("HOST:PORT");
        }
    }
}
