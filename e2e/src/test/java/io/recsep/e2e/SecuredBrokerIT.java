package io.recsep.e2e;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.recsep.e2e.harness.SecuredBroker;
import io.recsep.e2e.harness.WorkerPlan;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.errors.SaslAuthenticationException;
import org.junit.jupiter.api.Test;

/** A distributed worker on a broker that demands TLS and SASL. The cli module tests {@code recsep run} on such a broker. */
class SecuredBrokerIT {
    private static final Path HOME = Site.HOME.resolveSibling("secured");

    @Test
    void filesArriveWhenOnlyTheWorkerHasTheCredentials() throws IOException {
        Folders.delete(HOME);
        SecuredBroker broker = new SecuredBroker(HOME.resolve("broker"), Site.QUICK_START);
        try (Site site = new Site(HOME, broker)) {
            WorkerPlan plan = site.plan("secured");
            // The worker's own clients read the settings without a prefix, and its connectors' clients those with one.
            for (String prefix : List.of("", "producer.", "consumer.", "admin.")) {
                broker.clientSettings().forEach((key, value) -> plan.set(prefix + key, value));
            }
            Pipeline pipeline = new Pipeline(site, "secured");
            pipeline.on(plan.start());
            Map<String, byte[]> files = Samples.awkward();
            pipeline.drop(files);

            pipeline.startSource(Map.of());
            pipeline.startSink(Map.of());

            pipeline.awaitPublished(files);
            pipeline.awaitSinkCaughtUp();
            pipeline.await("the source's offsets")
                    .untilAsserted(() -> assertThat(pipeline.rememberedFiles()).hasSameElementsAs(files.keySet()));
            assertRefusesAWrongPassword(broker);
        }
    }

    private static void assertRefusesAWrongPassword(SecuredBroker broker) {
        Map<String, Object> settings = new HashMap<>(broker.clientSettings());
        settings.put("sasl.jaas.config", SecuredBroker.login("wrong-password"));
        try (Admin admin = Admin.create(settings)) {
            assertThatThrownBy(() -> admin.listTopics().names().get())
                    .hasCauseInstanceOf(SaslAuthenticationException.class);
        }
    }
}
