package io.recsep.e2e;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Map;
import java.util.TreeMap;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/** A record as any consumer sees it, with its bytes read as UTF-8. */
record TaggedLine(String key, String value, Map<String, String> headers) {
    static TaggedLine of(ConsumerRecord<String, byte[]> record) {
        Map<String, String> headers = new TreeMap<>();
        record.headers()
                .forEach(header ->
                        headers.put(header.key(), header.value() == null ? "" : new String(header.value(), UTF_8)));
        return new TaggedLine(record.key(), new String(record.value(), UTF_8), headers);
    }

    /** The header {@code recsep.NAME}, or null. */
    String tag(String name) {
        return headers.get("recsep." + name);
    }
}
