package io.recsep.e2e.harness;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A version of Kafka, and the class path that its brokers and workers run on. */
public record KafkaRelease(String version, String classPath) {
    /** The release that this module was built with, which {@code -Dkafka.version} chooses. */
    public static KafkaRelease ofBuild() throws IOException {
        try (InputStream listing = KafkaRelease.class.getResourceAsStream("kafka.classpath")) {
            String classPath = new String(
                    requireNonNull(listing, "build the e2e module with Maven").readAllBytes(), UTF_8);
            Matcher runtime =
                    Pattern.compile("connect-runtime-([^/\\\\]+)\\.jar").matcher(classPath);
            if (!runtime.find()) {
                throw new IOException("connect-runtime is not among " + classPath);
            }
            return new KafkaRelease(runtime.group(1), classPath);
        }
    }
}
