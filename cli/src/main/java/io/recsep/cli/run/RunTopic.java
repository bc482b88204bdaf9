package io.recsep.cli.run;

import io.recsep.cli.console.CommandException;
import io.recsep.cli.console.StopSignal;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.time.Duration;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.CreateTopicsOptions;
import org.apache.kafka.clients.admin.DeleteConsumerGroupsOptions;
import org.apache.kafka.clients.admin.DeleteTopicsOptions;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.utils.Utils;

/** Creates, trims and removes a run's topic, and reads how far the sink's consumer group has come in it. */
final class RunTopic implements AutoCloseable {
    private static final int CREATE_TIMEOUT_MS = 10_000;
    private static final int REQUEST_TIMEOUT_MS = 30_000;
    private static final int SHUTDOWN_TIMEOUT_MS = 5_000;
    private static final String API_VERSIONS_REQUEST = "0000000a00120000000000000000";
    private static final int TLS_ALERT = 0x15;

    private final String name;
    private final String group;
    private final String address;
    private final Map<TopicPartition, OffsetSpec> latest = new HashMap<>();
    private final Admin admin;
    private final StopSignal stop;
    private Map<TopicPartition, Long> committed = Map.of();
    private Map<TopicPartition, Long> trimmed = Map.of();

    /** Makes the topic. Its records stay until {@link #trim} deletes them, however long the sink takes. */
    RunTopic(RunSettings settings, Map<String, String> client, StopSignal stop) {
        this.stop = stop;
        name = settings.name();
        group = "connect-" + settings.connector(ConnectorRole.SINK);
        address = String.valueOf(client.get(Pipeline.BOOTSTRAP_SERVERS));
        for (int partition = 0; partition < settings.partitions(); partition++) {
            latest.put(new TopicPartition(name, partition), OffsetSpec.latest());
        }
        admin = connect(client);
        NewTopic topic = new NewTopic(name, Optional.of(settings.partitions()), Optional.empty())
                .configs(Map.of("cleanup.policy", "delete", "retention.ms", "-1", "retention.bytes", "-1"));
        var options = new CreateTopicsOptions().timeoutMs(CREATE_TIMEOUT_MS);
        try {
            await(admin.createTopics(List.of(topic), options).all(), "make the topic " + name);
        } catch (CommandException e) {
            admin.close(Duration.ZERO);
            throw e;
        }
    }

    /** Returns the number of records that the sink has not committed yet. */
    long uncommitted() {
        var ends = await(admin.listOffsets(latest).all(), "read the topic's offsets");
        var commits =
                await(admin.listConsumerGroupOffsets(group).partitionsToOffsetAndMetadata(), "read the sink's offsets");
        Map<TopicPartition, Long> offsets = new HashMap<>();
        long uncommitted = 0;
        for (var end : ends.entrySet()) {
            OffsetAndMetadata commit = commits.get(end.getKey());
            long offset = commit == null ? 0 : commit.offset();
            offsets.put(end.getKey(), offset);
            uncommitted += Math.max(0, end.getValue().offset() - offset);
        }
        committed = offsets;
        return uncommitted;
    }

    /**
     * Deletes the records that the sink had committed at the last call of {@link #uncommitted}. The last of them stays,
     * because the sink reads it again to check that the topic is still the same one.
     */
    void trim() {
        if (!committed.equals(trimmed)) {
            Map<TopicPartition, RecordsToDelete> limits = new HashMap<>();
            committed.forEach((partition, offset) ->
                    limits.put(partition, RecordsToDelete.beforeOffset(Math.max(0, offset - 1))));
            admin.deleteRecords(limits); // not awaited: a failure only costs disk space until the run ends
            trimmed = committed;
        }
    }

    /** Removes the topic, and the sink's group once its tasks have left. */
    void remove() {
        var groupOptions = new DeleteConsumerGroupsOptions().timeoutMs(SHUTDOWN_TIMEOUT_MS);
        var groupRemoval =
                admin.deleteConsumerGroups(List.of(group), groupOptions).all().toCompletionStage();
        // A failure is ignored: the group may never have existed, and a broker expires an empty one by itself.
        groupRemoval.exceptionally(failure -> null).toCompletableFuture().join();
        var topicOptions = new DeleteTopicsOptions().timeoutMs(SHUTDOWN_TIMEOUT_MS);
        await(admin.deleteTopics(List.of(name), topicOptions).all(), "remove the topic " + name);
    }

    @Override
    public void close() {
        admin.close(Duration.ZERO);
    }

    private Admin connect(Map<String, String> client) {
        if (!client.getOrDefault("security.protocol", "").matches("(?i).*SSL\\s*") && requiresTls(address)) {
            throw CommandException.failure(
                    "the broker at " + address + " demands TLS; set security.protocol in a --client-config file");
        }
        Map<String, Object> settings = new HashMap<>();
        settings.put("request.timeout.ms", REQUEST_TIMEOUT_MS);
        settings.put("default.api.timeout.ms", REQUEST_TIMEOUT_MS);
        settings.put("retry.backoff.ms", 20);
        settings.putAll(client);
        try {
            return Admin.create(settings);
        } catch (KafkaException e) {
            // Kafka's message quotes the word that it cannot parse, which may be part of a password.
            String cause = RootCause.of(e)
                    .replaceFirst(".*' in JAAS config", "sasl.jaas.config is malformed; put its values in quotes");
            throw CommandException.usage("cannot use the broker at " + address + ": " + cause);
        }
    }

    /** Probes the first broker. A plaintext Kafka client would read a TLS alert as a size, and allocate 336 MiB. */
    private static boolean requiresTls(String addresses) {
        try (Socket socket = new Socket()) {
            String first = addresses.split(",", -1)[0].strip();
            Integer port = Utils.getPort(first);
            socket.connect(new InetSocketAddress(Utils.getHost(first), port == null ? -1 : port), 1_000);
            socket.setSoTimeout(1_000);
            socket.getOutputStream().write(HexFormat.of().parseHex(API_VERSIONS_REQUEST));
            return socket.getInputStream().read() == TLS_ALERT;
        } catch (IOException | IllegalArgumentException e) {
            return false; // the admin client reports a bad address or an unreachable broker
        }
    }

    /** Waits for the response. After Ctrl-C it waits at most {@link #SHUTDOWN_TIMEOUT_MS} more. */
    private <T> T await(KafkaFuture<T> request, String task) {
        CompletableFuture<T> response =
                request.toCompletionStage().toCompletableFuture().copy();
        stop.awaitStopOr(response);
        try {
            return response.orTimeout(SHUTDOWN_TIMEOUT_MS, TimeUnit.MILLISECONDS)
                    .join();
        } catch (CompletionException e) {
            if (e.getCause() instanceof TimeoutException
                    || e.getCause() instanceof java.util.concurrent.TimeoutException) {
                throw CommandException.failure("cannot " + task + ": no Kafka broker answers at " + address
                        + " (see --bootstrap-server, and --client-config for TLS or SASL)");
            }
            throw CommandException.failure("cannot " + task + ": " + RootCause.of(e));
        }
    }
}
