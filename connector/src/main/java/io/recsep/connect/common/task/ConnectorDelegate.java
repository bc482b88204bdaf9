package io.recsep.connect.common.task;

import io.recsep.connect.common.chain.TransformValidator;
import io.recsep.connect.common.config.ConfigBuilder;
import io.recsep.connect.common.config.ConfigParser;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.ToIntFunction;
import org.apache.kafka.common.config.Config;
import org.apache.kafka.common.config.ConfigDef;

/** What the source and the sink connector do alike. They extend different classes of Kafka's, so they hold this. */
public final class ConnectorDelegate<S> {
    private final ConfigBuilder definition;
    private final Function<Map<String, String>, S> parser;
    private final Consumer<ConfigParser> validator;
    private Map<String, String> properties = Map.of();

    public ConnectorDelegate(
            ConfigBuilder definition, Function<Map<String, String>, S> parser, Consumer<ConfigParser> validator) {
        this.definition = definition;
        this.parser = parser;
        this.validator = validator;
    }

    public ConfigDef config() {
        return definition.build();
    }

    /** Checks the connector's own settings, and those of its recsep transforms and predicates. */
    public Config validate(Map<String, String> given) {
        return ConfigParser.validate(given, config(), validator.andThen(TransformValidator::check));
    }

    /** Throws {@code ConfigException} for a wrong setting. */
    public void start(Map<String, String> given) {
        S unused = parser.apply(given);
        properties = new HashMap<>(given);
    }

    /** The tasks' configs. The connector says how many tasks its settings allow. */
    public List<Map<String, String>> taskConfigs(ToIntFunction<S> taskCount) {
        return TaskConfigs.of(properties, taskCount.applyAsInt(parser.apply(properties)));
    }
}
