package io.recsep.cli.preview;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.recsep.cli.Outcome;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** What a preview has printed, read back by another JSON parser. */
record Shown(Outcome outcome, List<JsonNode> records) {
    /** Runs a preview in this process. */
    static Shown preview(Object... arguments) throws IOException {
        return of(Outcome.of(
                Stream.concat(Stream.of("preview"), Stream.of(arguments)).toArray()));
    }

    static Shown of(Outcome outcome) throws IOException {
        ObjectMapper json = new ObjectMapper();
        List<JsonNode> records = new ArrayList<>();
        for (String line : outcome.out().lines().toList()) {
            records.add(json.readTree(line));
        }
        return new Shown(outcome, records);
    }

    Shown withStatus(int status) {
        outcome.assertStatus(status);
        return this;
    }

    /** Each record as {@code key=value}. */
    List<String> lines() {
        return records.stream()
                .map(record ->
                        record.get("key").asText() + "=" + record.get("value").asText())
                .toList();
    }

    /** The text at a JSON pointer in each record. */
    List<String> at(String pointer) {
        return records.stream().map(record -> record.at(pointer).asText()).toList();
    }

    String err() {
        return outcome.err();
    }
}
