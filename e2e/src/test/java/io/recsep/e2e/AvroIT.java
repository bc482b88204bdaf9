package io.recsep.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import io.recsep.e2e.harness.Worker;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Exact, with Apicurio's Avro converter for keys and values. */
@ExtendWith(OnKafka.class)
@EnabledIfSystemProperty(named = "e2e.avro", matches = ".+", disabledReason = "runs under -Pavro")
class AvroIT {
    private static SchemaRegistry registry;
    private static Worker worker;

    /** The converter has no ServiceLoader manifest, so this worker has to scan for it. */
    @BeforeAll
    static void start(Site site) throws IOException {
        registry = new SchemaRegistry();
        worker = site.plan("avro")
                .plugin(Path.of(System.getProperty("e2e.avro")))
                .set("plugin.discovery", "hybrid_warn")
                .start();
    }

    @AfterAll
    static void stop() {
        registry.close();
        if (worker != null) {
            worker.close();
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"string", "bytes"})
    void roundTrip(String format, Pipeline pipeline) throws IOException {
        Map<String, Object> settings = new HashMap<>();
        for (String side : new String[] {"key.converter", "value.converter"}) {
            settings.put(side, "io.apicurio.registry.utils.converter.AvroConverter");
            settings.put(side + ".apicurio.registry.url", registry.url());
            settings.put(side + ".apicurio.registry.auto-register", true);
        }
        Map<String, byte[]> files = Samples.awkward();
        pipeline.on(worker);
        pipeline.drop(files);

        pipeline.startSink(settings);
        settings.put("value.format", format);
        pipeline.startSource(settings);

        pipeline.awaitPublished(files);
        assertThat(registry.schemas()).contains('"' + format + '"');
    }
}
