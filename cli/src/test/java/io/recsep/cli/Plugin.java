package io.recsep.cli;

import java.util.List;
import java.util.Map;
import java.util.ServiceLoader;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.common.config.ConfigDef.ConfigKey;
import org.apache.kafka.connect.sink.SinkConnector;
import org.apache.kafka.connect.source.SourceConnector;
import org.apache.kafka.connect.transforms.Transformation;
import org.apache.kafka.connect.transforms.predicates.Predicate;

/** A connector, transform or predicate, found as a worker finds it. $Key and $Value share its settings. */
record Plugin(String kind, Class<?> type, ConfigDef definition) {
    static List<Plugin> all() {
        return Stream.of(
                        load("Source", SourceConnector.class, SourceConnector::config),
                        load("Sink", SinkConnector.class, SinkConnector::config),
                        load("Transforms", Transformation.class, transform -> transform.config()),
                        load("Predicates", Predicate.class, predicate -> predicate.config()))
                .flatMap(Function.identity())
                .toList();
    }

    List<ConfigKey> settings() {
        return List.copyOf(definition.configKeys().values());
    }

    /** The default as a user would write it, which is empty for a setting that is not set. */
    static String defaultOf(ConfigKey key) {
        return key.defaultValue == null ? "" : ConfigDef.convertToString(key.defaultValue, key.type);
    }

    static List<String> recommendedFor(ConfigKey key) {
        return key.recommender == null
                ? List.of()
                : key.recommender.validValues(key.name, Map.of()).stream()
                        .map(String::valueOf)
                        .toList();
    }

    private static <T> Stream<Plugin> load(String kind, Class<T> service, Function<T, ConfigDef> definition) {
        return ServiceLoader.load(service).stream()
                .filter(provider -> provider.type().getName().startsWith("io.recsep."))
                .filter(provider -> !provider.type().isMemberClass())
                .map(provider -> new Plugin(kind, provider.type(), definition.apply(provider.get())));
    }
}
