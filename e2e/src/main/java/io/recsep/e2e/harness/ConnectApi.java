package io.recsep.e2e.harness;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** A worker's REST API. A call is retried during a rebalance, and throws with Connect's message on other errors. */
public final class ConnectApi {
    private static final ObjectMapper JSON = new ObjectMapper();
    private static final HttpClient HTTP = HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .proxy(HttpClient.Builder.NO_PROXY)
            .build();

    private final String address;

    ConnectApi(String address) {
        this.address = address;
    }

    /** Creates a connector or changes its settings. */
    public void deploy(String name, Map<String, ?> settings) {
        call("PUT", "/connectors/" + name + "/config", asText(settings));
    }

    public void remove(String name) {
        call("DELETE", "/connectors/" + name, null);
    }

    /** Stops a connector and waits until its tasks are gone. Only then can its offsets be changed. */
    public void stop(String name) {
        call("PUT", "/connectors/" + name + "/stop", null);
        Patience.await("the stop of " + name)
                .until(
                        () -> status(name),
                        status -> status.at("/connector/state").asText().equals("STOPPED")
                                && status.path("tasks").isEmpty());
    }

    public void resume(String name) {
        call("PUT", "/connectors/" + name + "/resume", null);
    }

    /** Waits until the connector has exactly this many tasks, all running, and returns each task's worker id. */
    public List<String> awaitRunning(String name, int tasks) {
        JsonNode running = Patience.await("the tasks of " + name).until(() -> status(name), status -> {
            if (status.findValue("trace") != null) {
                throw new IllegalStateException(name + " failed: " + status.findValuesAsText("trace"));
            }
            List<String> states = status.path("tasks").findValuesAsText("state");
            return states.size() == tasks && states.stream().allMatch("RUNNING"::equals);
        });
        return running.path("tasks").findValuesAsText("worker_id");
    }

    /** The stack traces of the connector and of its tasks, for those that have failed. */
    public List<String> failures(String name) {
        return status(name).findValuesAsText("trace");
    }

    /** The stored offsets, each with a {@code partition} and an {@code offset}. */
    public JsonNode offsets(String name) {
        return call("GET", "/connectors/" + name + "/offsets", null).path("offsets");
    }

    /** Sets one offset of a stopped connector, or deletes it if {@code offset} is null. */
    public void alterOffset(String name, Map<String, ?> partition, @Nullable Map<String, ?> offset) {
        Map<String, @Nullable Object> entry = new HashMap<>();
        entry.put("partition", partition);
        entry.put("offset", offset);
        call("PATCH", "/connectors/" + name + "/offsets", Map.of("offsets", List.of(entry)));
    }

    public void resetOffsets(String name) {
        call("DELETE", "/connectors/" + name + "/offsets", null);
    }

    /** Has the worker validate a connector's settings, and returns the error messages by setting. */
    public Map<String, List<String>> validate(Map<String, ?> settings) {
        String path = "/connector-plugins/" + settings.get("connector.class") + "/config/validate";
        Map<String, String> named = asText(settings);
        named.putIfAbsent("name", "unnamed");
        Map<String, List<String>> mistakes = new TreeMap<>();
        for (JsonNode setting : call("PUT", path, named).path("configs")) {
            for (JsonNode error : setting.at("/value/errors")) {
                mistakes.computeIfAbsent(setting.at("/value/name").asText(), key -> new ArrayList<>())
                        .add(error.asText());
            }
        }
        return mistakes;
    }

    /** Makes any REST call, with {@code body} as JSON, and returns the parsed reply. */
    public JsonNode call(String method, String path, @Nullable Object body) {
        HttpResponse<String> reply =
                Patience.await(method + " " + path).until(() -> send(method, path, body), ConnectApi::isFinal);
        if (reply.statusCode() >= 300) {
            throw new IllegalStateException(method + " " + path + " was refused: " + reply.body());
        }
        return parse(reply);
    }

    boolean answers() throws InterruptedException {
        try {
            return send("GET", "/connectors", null).statusCode() == 200;
        } catch (IOException e) {
            return false;
        }
    }

    /** The connector's status. Before it has started, this is Connect's 404 reply, which has no state or tasks. */
    private JsonNode status(String name) {
        return parse(Patience.await("the status of " + name)
                .until(() -> send("GET", "/connectors/" + name + "/status", null), ConnectApi::isFinal));
    }

    private HttpResponse<String> send(String method, String path, @Nullable Object body)
            throws IOException, InterruptedException {
        HttpRequest request = HttpRequest.newBuilder(URI.create("http://" + address + path))
                .timeout(Patience.LIMIT)
                .header("Content-Type", "application/json")
                .method(
                        method,
                        body == null ? BodyPublishers.noBody() : BodyPublishers.ofString(JSON.writeValueAsString(body)))
                .build();
        return HTTP.send(request, BodyHandlers.ofString());
    }

    /** False for a reply worth a retry: a rebalance, a timeout, or a stopped sink whose consumers have yet to leave. */
    private static boolean isFinal(HttpResponse<String> reply) {
        return reply.statusCode() != 409
                && !(reply.statusCode() == 500
                        && reply.body().matches("(?si).*(rebalanc|timed out|haven't stopped completely).*"));
    }

    private static JsonNode parse(HttpResponse<String> reply) {
        try {
            return JSON.readTree(reply.body());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static Map<String, String> asText(Map<String, ?> settings) {
        Map<String, String> text = new TreeMap<>();
        settings.forEach((key, value) -> text.put(key, String.valueOf(value)));
        return text;
    }
}
