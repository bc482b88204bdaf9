package io.recsep.cli.run;

import io.recsep.cli.console.CommandException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.apache.kafka.common.utils.Time;
import org.apache.kafka.connect.connector.policy.AllConnectorClientConfigOverridePolicy;
import org.apache.kafka.connect.runtime.Herder;
import org.apache.kafka.connect.runtime.Worker;
import org.apache.kafka.connect.runtime.isolation.Plugins;
import org.apache.kafka.connect.runtime.rest.entities.ConfigInfo;
import org.apache.kafka.connect.runtime.rest.entities.ConfigInfos;
import org.apache.kafka.connect.runtime.rest.entities.ConfigValueInfo;
import org.apache.kafka.connect.runtime.rest.entities.ConnectorInfo;
import org.apache.kafka.connect.runtime.rest.entities.ConnectorStateInfo;
import org.apache.kafka.connect.runtime.standalone.StandaloneConfig;
import org.apache.kafka.connect.runtime.standalone.StandaloneHerder;
import org.apache.kafka.connect.storage.MemoryOffsetBackingStore;
import org.apache.kafka.connect.storage.StringConverter;
import org.apache.kafka.connect.util.FutureCallback;

/** A standalone Connect worker in this process. It has no REST server, and keeps source offsets in memory. */
final class EmbeddedWorker {
    private static final int TIMEOUT_SECONDS = 60;

    private final RunSettings settings;
    private final StandaloneHerder herder;

    /** Starts the worker, which needs no broker until it has a connector. */
    EmbeddedWorker(RunSettings settings, Map<String, String> client) {
        this.settings = settings;
        Map<String, String> workerSettings = workerSettings(client);
        Plugins plugins = new Plugins(workerSettings);
        plugins.compareAndSwapWithDelegatingLoader();
        StandaloneConfig config = new StandaloneConfig(workerSettings) {
            @Override
            public String kafkaClusterId() {
                return settings.name(); // only a label for metrics
            }
        };
        var offsets = new MemoryOffsetBackingStore() {
            @Override
            public Set<Map<String, Object>> connectorPartitions(String connector) {
                throw new UnsupportedOperationException("only the REST API lists offsets");
            }
        };
        var overrides = new AllConnectorClientConfigOverridePolicy();
        Worker worker = new Worker(settings.name(), Time.SYSTEM, plugins, config, offsets, overrides);
        herder = new StandaloneHerder(worker, config.kafkaClusterId(), overrides);
        herder.start();
    }

    /** Throws a usage error for the first setting that is invalid, or unknown to Connect and all the plugins. */
    void validate(ConnectorRole role) {
        FutureCallback<ConfigInfos> result = new FutureCallback<>();
        herder.validateConnectorConfig(settings.of(role), result, false);
        List<String> known = new ArrayList<>();
        for (ConfigInfo info : await(role, result).configs()) {
            ConfigValueInfo value = info.configValue();
            if (value != null && !value.errors().isEmpty()) {
                throw settings.invalid(role, value.name(), value.errors().get(0));
            }
            if (info.configKey() != null) {
                known.add(info.configKey().name());
            }
        }
        settings.refuseUnknown(role, known);
    }

    void start(ConnectorRole role) {
        FutureCallback<Herder.Created<ConnectorInfo>> result = new FutureCallback<>();
        herder.putConnectorConfig(settings.connector(role), settings.of(role), false, result);
        await(role, result);
    }

    /** Returns how many tasks the connector has, or throws if it or one of them has failed. */
    int checkTasks(ConnectorRole role) {
        ConnectorStateInfo status = herder.connectorStatus(settings.connector(role));
        List<ConnectorStateInfo.AbstractState> states = new ArrayList<>(status.tasks());
        states.add(status.connector());
        for (ConnectorStateInfo.AbstractState state : states) {
            if (state.state().equals("FAILED")) {
                String trace = String.valueOf(state.trace());
                if (trace.matches("(?ms)(.*^Caused by: )?java\\.lang\\.OutOfMemoryError.*")) {
                    throw new OutOfMemoryError("in the " + role);
                }
                String message = "the " + role + " failed: " + RootCause.ofTrace(trace);
                throw trace.contains("ConfigException")
                        ? CommandException.usage(message)
                        : CommandException.failure(message);
            }
        }
        return herder.connectorInfo(settings.connector(role)).tasks().size();
    }

    void pauseSource(boolean paused) {
        if (paused) {
            herder.pauseConnector(settings.connector(ConnectorRole.SOURCE));
        } else {
            herder.resumeConnector(settings.connector(ConnectorRole.SOURCE));
        }
    }

    void stop() {
        herder.stop();
    }

    private static <T> T await(ConnectorRole role, FutureCallback<T> result) {
        try {
            return result.get(TIMEOUT_SECONDS, TimeUnit.SECONDS);
        } catch (ExecutionException e) {
            throw CommandException.usage("--" + role + ": " + RootCause.of(e));
        } catch (TimeoutException e) {
            throw CommandException.failure("the " + role + " did not start within " + TIMEOUT_SECONDS + " s");
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw CommandException.failure("interrupted");
        }
    }

    private static Map<String, String> workerSettings(Map<String, String> client) {
        Map<String, String> settings = new HashMap<>(client);
        for (String role : List.of("producer.", "consumer.", "admin.")) {
            client.forEach((key, value) -> settings.put(role + key, value));
        }
        for (String part : List.of("key", "value", "header")) {
            settings.put(part + ".converter", StringConverter.class.getName());
        }
        settings.put("plugin.discovery", "service_load");
        settings.put("offset.storage.file.filename", "unused");
        settings.put("offset.flush.interval.ms", "250");
        settings.put("offset.flush.timeout.ms", "5000");
        settings.put("task.shutdown.graceful.timeout.ms", "3000");
        settings.put("producer.batch.size", "262144");
        // Kafka's default of 32 MiB, or less in a small heap, which the broker needs too.
        long buffer = Math.max(2 << 20, Math.min(32 << 20, Runtime.getRuntime().maxMemory() / 16));
        settings.put("producer.buffer.memory", String.valueOf(buffer));
        settings.put("producer.linger.ms", "20");
        // A consumer's limits count compressed bytes, so one fetch of repetitive text could expand to fill the heap.
        settings.put("producer.compression.type", "none");
        settings.put("consumer.fetch.max.wait.ms", "100");
        settings.put("consumer.max.poll.records", "5000");
        return settings;
    }
}
