package io.recsep.cli.preview;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParseException;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import io.recsep.ReadOptions;
import io.recsep.Text;
import io.recsep.cli.console.CommandException;
import io.recsep.internal.util.Printable;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.io.StringReader;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Properties;
import java.util.TreeMap;

/**
 * Reads a connector's settings from the JSON that Connect's REST API takes or gives, or from a standalone worker's
 * properties file. The file may hold secrets, so no message quotes it.
 */
final class ConfigFile {
    private static final int MAX_BYTES = 1 << 20;

    private final Path path;

    private ConfigFile(Path path) {
        this.path = path;
    }

    static Map<String, String> read(Path path, InputStream standardInput) {
        ConfigFile file = new ConfigFile(path);
        try {
            return file.parse(file.text(standardInput));
        } catch (JsonProcessingException e) {
            JsonLocation at = e.getLocation();
            throw file.wrong("it is not valid JSON"
                    + (at == null ? "" : " at line " + at.getLineNr() + ", column " + at.getColumnNr())
                    + "; look for a comment, a missing or extra comma, or a backslash that is not doubled");
        } catch (IOException e) {
            throw CommandException.usage("--config: " + Printable.cause(e));
        }
    }

    private String text(InputStream standardInput) throws IOException {
        if (Files.isDirectory(path)) {
            throw wrong("it is a folder");
        }
        byte[] bytes;
        try (InputStream in = path.equals(PreviewCommand.STANDARD_INPUT) ? standardInput : Files.newInputStream(path)) {
            bytes = in.readNBytes(MAX_BYTES + 1);
        }
        if (bytes.length > MAX_BYTES) {
            throw wrong("it is over 1 MiB, which is too large for a connector's settings");
        }
        StringWriter text = new StringWriter();
        try (Reader reader = Text.of(new ByteArrayInputStream(bytes), path.toString(), ReadOptions.defaults())
                .reader()) {
            reader.transferTo(text);
        }
        return text.toString();
    }

    private Map<String, String> parse(String text) throws IOException {
        String name = path.toString();
        if (text.isBlank()) {
            throw wrong("it is empty");
        } else if (text.matches("(?s)\\s*[{\\[].*") || name.matches("(?is).*\\.json")) {
            return json(text);
        } else if (name.matches("(?is).*\\.ya?ml")) {
            throw wrong("YAML is not read; give the connector's settings as JSON or properties");
        }
        Properties properties = new Properties();
        try {
            properties.load(new StringReader(text));
        } catch (IllegalArgumentException e) {
            throw wrong("it has a \\u without four hex digits; in a properties file, a backslash is written twice");
        }
        Map<String, String> settings = new TreeMap<>();
        properties.stringPropertyNames().forEach(key -> settings.put(key, properties.getProperty(key)));
        return settings;
    }

    private Map<String, String> json(String text) throws IOException {
        try (JsonParser json = new JsonFactory().createParser(text)) {
            if (json.nextToken() != JsonToken.START_OBJECT) {
                throw wrong("it must be one JSON object, with one connector's settings");
            }
            Map<String, String> settings = object(json, true);
            if (json.nextToken() != null) {
                throw new JsonParseException(json, "more follows the object");
            }
            return settings;
        }
    }

    /** Reads an object's fields. If the outermost has {@code config}, only its {@code name} counts beside that. */
    private Map<String, String> object(JsonParser json, boolean outermost) throws IOException {
        Map<String, String> fields = new LinkedHashMap<>();
        Map<String, String> config = null;
        String nested = null;
        while (json.nextToken() == JsonToken.FIELD_NAME) {
            String key = json.currentName();
            JsonToken value = json.nextToken();
            if (outermost && key.equals("config") && value == JsonToken.START_OBJECT) {
                config = object(json, false);
            } else if (value.isStructStart()) {
                nested = key;
                json.skipChildren();
            } else if (value != JsonToken.VALUE_NULL) {
                fields.put(key, json.getText());
            }
        }
        if (config == null && nested != null) {
            throw wrong(Printable.quoted(nested) + " is an array or an object, which Connect does not take as a"
                    + " setting; a list is one string with commas");
        } else if (config != null && fields.containsKey("name")) {
            config.putIfAbsent("name", fields.get("name"));
        }
        return config == null ? fields : config;
    }

    private CommandException wrong(String problem) {
        return CommandException.usage("--config " + path + ": " + problem);
    }
}
