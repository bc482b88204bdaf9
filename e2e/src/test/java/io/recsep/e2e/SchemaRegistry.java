package io.recsep.e2e;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A stand-in for Apicurio Registry: the three calls of its v2 API that its converter makes. */
final class SchemaRegistry implements AutoCloseable {
    private static final Pattern BY_ID = Pattern.compile(".*/ids/globalIds/([0-9]+)(/references)?/?");

    private final CopyOnWriteArrayList<String> schemas = new CopyOnWriteArrayList<>();
    private final HttpServer server;

    SchemaRegistry() throws IOException {
        server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        server.createContext("/", this::answer);
        server.start();
    }

    String url() {
        return "http://127.0.0.1:" + server.getAddress().getPort() + "/apis/registry/v2";
    }

    List<String> schemas() {
        return List.copyOf(schemas);
    }

    @Override
    public void close() {
        server.stop(0);
    }

    private void answer(HttpExchange exchange) throws IOException {
        Matcher byId = BY_ID.matcher(exchange.getRequestURI().getPath());
        if (exchange.getRequestMethod().equals("POST")) {
            String schema = new String(exchange.getRequestBody().readAllBytes(), UTF_8);
            schemas.addIfAbsent(schema);
            int id = schemas.indexOf(schema) + 1;
            reply(
                    exchange,
                    200,
                    "{\"id\":\"schema\",\"version\":\"1\",\"globalId\":%d,\"contentId\":%d}".formatted(id, id));
        } else if (byId.matches()) {
            reply(exchange, 200, byId.group(2) == null ? schemas.get(Integer.parseInt(byId.group(1)) - 1) : "[]");
        } else {
            reply(exchange, 404, "{\"error_code\":404,\"message\":\"not in the stand-in\"}");
        }
    }

    private static void reply(HttpExchange exchange, int status, String json) throws IOException {
        try (exchange) {
            byte[] body = json.getBytes(UTF_8);
            exchange.getResponseHeaders().add("Content-Type", "application/json");
            exchange.sendResponseHeaders(status, body.length);
            exchange.getResponseBody().write(body);
        }
    }
}
