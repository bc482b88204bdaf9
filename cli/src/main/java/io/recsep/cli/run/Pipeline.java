package io.recsep.cli.run;

import io.recsep.cli.console.CommandException;
import io.recsep.cli.console.Console;
import io.recsep.cli.console.StopSignal;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Carries out one run: starts broker, worker, topic and connectors, and removes them in the right order. */
record Pipeline(RunSettings settings, Console console, StopSignal stop, MemoryWatch memory) {
    static final String BOOTSTRAP_SERVERS = "bootstrap.servers";

    /**
     * Returns the exit status.
     *
     * @param client settings for Kafka's clients; without {@code bootstrap.servers}, a broker is started
     */
    int run(Map<String, String> client) throws IOException {
        Path out = settings.folders().out();
        boolean outIsNew = !Files.exists(out);
        settings.folders().createOut();
        console.progress("starting Kafka");
        boolean finished = false;
        try {
            int status = runOnBroker(client);
            finished = true;
            return status;
        } finally {
            SinkLeftovers.remove(settings.sinkWorkFolder(), out)
                    .ifPresent(kept -> console.result("rejected files are in " + kept));
            if (outIsNew && !finished) {
                SinkLeftovers.deleteIfEmpty(out);
            }
        }
    }

    private int runOnBroker(Map<String, String> client) throws IOException {
        if (client.containsKey(BOOTSTRAP_SERVERS)) {
            return runWorker(client, null);
        }
        try (EmbeddedBroker broker = new EmbeddedBroker()) {
            Map<String, String> local = new HashMap<>(client);
            local.put(BOOTSTRAP_SERVERS, broker.address());
            return runWorker(local, broker);
        }
    }

    private int runWorker(Map<String, String> client, @Nullable EmbeddedBroker broker) {
        EmbeddedWorker worker = new EmbeddedWorker(settings, client);
        worker.validate(ConnectorRole.SOURCE);
        worker.validate(ConnectorRole.SINK);
        if (broker != null) {
            broker.awaitStart();
        }
        if (stop.isRequested()) {
            return CommandException.FAILED;
        }
        try (RunTopic topic = new RunTopic(settings, client, stop)) {
            try {
                worker.start(ConnectorRole.SINK);
                worker.start(ConnectorRole.SOURCE);
                return new RunMonitor(this, worker, topic, broker).run(stop);
            } finally {
                worker.stop();
                if (broker == null) {
                    remove(topic);
                }
            }
        }
    }

    private void remove(RunTopic topic) {
        try {
            topic.remove();
        } catch (CommandException e) {
            console.message(String.valueOf(e.getMessage()));
        }
    }
}
