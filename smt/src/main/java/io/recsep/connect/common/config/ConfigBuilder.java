package io.recsep.connect.common.config;

import io.recsep.internal.io.FileNames;
import io.recsep.internal.util.Printable;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.common.config.ConfigDef.Importance;
import org.apache.kafka.common.config.ConfigDef.Width;
import org.jspecify.annotations.Nullable;

/**
 * Declares a connector's settings, in the order and the groups that a UI shows. Values are checked by {@link ConfigParser},
 * which sees them as they were written; a ConfigDef validator sees them trimmed, and a CRLF as nothing.
 */
public final class ConfigBuilder {
    private final ConfigDef definition = new ConfigDef();
    private String group = "";
    private Importance importance = Importance.MEDIUM;
    private int order;

    public ConfigDef definition() {
        return new ConfigDef(definition);
    }

    /** Puts the settings that follow in a group. */
    public void group(String name, Importance ofItsSettings) {
        group = name;
        importance = ofItsSettings;
        order = 0;
    }

    public <T> Setting<T> required(String name, String label, Function<String, T> parser, String doc) {
        define(name, ConfigDef.Type.STRING, ConfigDef.NO_DEFAULT_VALUE, label, doc, List.of());
        return new Setting<>(name, "", text -> {
            if (text.isBlank()) {
                throw new IllegalArgumentException("a value is required");
            }
            return parser.apply(text.strip());
        });
    }

    /** A setting that is absent when it is empty. */
    public <T> Setting<Optional<T>> optional(String name, String label, Function<String, T> parser, String doc) {
        return text(
                name,
                label,
                "",
                text -> text.isBlank() ? Optional.empty() : Optional.of(parser.apply(text.strip())),
                doc);
    }

    /** The parser gets the value untrimmed. */
    public <T> Setting<T> text(String name, String label, String fallback, Function<String, T> parser, String doc) {
        define(name, ConfigDef.Type.STRING, fallback, label, doc, List.of());
        return new Setting<>(name, fallback, parser);
    }

    public <E extends Enum<E>> Setting<E> choice(String name, String label, E fallback, String doc) {
        return choice(name, label, fallback, word -> word.toLowerCase(Locale.ROOT), doc);
    }

    /** Any letter case is accepted, whichever the UI shows. */
    public <E extends Enum<E>> Setting<E> choice(
            String name, String label, E fallback, Function<String, String> shown, String doc) {
        List<E> values = Arrays.asList(fallback.getDeclaringClass().getEnumConstants());
        List<Object> words =
                values.stream().<Object>map(value -> shown.apply(value.name())).toList();
        define(name, ConfigDef.Type.STRING, shown.apply(fallback.name()), label, doc, words);
        return new Setting<>(
                name,
                fallback.name(),
                text -> values.stream()
                        .filter(value -> value.name().equalsIgnoreCase(text.strip()))
                        .findFirst()
                        .orElseThrow(() ->
                                new IllegalArgumentException(Printable.quoted(text) + " is not one of " + words)));
    }

    public Setting<Long> number(String name, String label, long fallback, long least, String doc) {
        define(name, ConfigDef.Type.LONG, fallback, label, doc, List.of());
        return new Setting<>(name, String.valueOf(fallback), text -> {
            if (!text.strip().matches("[0-9]{1,18}") || Long.parseLong(text.strip()) < least) {
                throw new IllegalArgumentException(
                        Printable.quoted(text) + " is not a whole number from " + least + " up");
            }
            return Long.parseLong(text.strip());
        });
    }

    public Setting<Boolean> flag(String name, String label, String doc) {
        define(name, ConfigDef.Type.BOOLEAN, false, label, doc, List.of(false, true));
        return new Setting<>(name, "false", text -> {
            if (!text.strip().matches("(?i)true|false")) {
                throw new IllegalArgumentException(Printable.quoted(text) + " is neither true nor false");
            }
            return Boolean.parseBoolean(text.strip());
        });
    }

    public static Path path(String text) {
        return FileNames.absolute(text);
    }

    private void define(
            String name, ConfigDef.Type type, Object fallback, String label, String doc, List<Object> words) {
        Width width = words.isEmpty() && type == ConfigDef.Type.STRING ? Width.LONG : Width.SHORT;
        definition.define(name, type, fallback, importance, doc, group, ++order, width, label, recommender(words));
    }

    private static ConfigDef.@Nullable Recommender recommender(List<Object> words) {
        return words.isEmpty() ? null : new Recommended(words);
    }

    private record Recommended(List<Object> words) implements ConfigDef.Recommender {
        @Override
        public List<Object> validValues(String name, Map<String, Object> parsed) {
            return words;
        }

        @Override
        public boolean visible(String name, Map<String, Object> parsed) {
            return true;
        }
    }
}
