package io.recsep.connect.common.config;

import io.recsep.internal.util.Printable;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.common.config.ConfigDef.Importance;
import org.apache.kafka.common.config.ConfigDef.Validator;
import org.apache.kafka.common.config.ConfigDef.Width;
import org.apache.kafka.common.config.ConfigException;
import org.jspecify.annotations.Nullable;

/**
 * Declares a plugin's settings, in the order and the groups that a UI shows, and builds its ConfigDef.
 *
 * <p>A ConfigDef validator sees a value trimmed, so a separator of CRLF looks empty to it. A connector therefore has no
 * validators: its {@code validate} runs {@link ConfigParser}. Connect calls no such method on a transform, which has to
 * make do with them.
 */
public final class ConfigBuilder {
    private final ConfigDef definition = new ConfigDef();
    private final boolean forTransform;
    private String group = "";
    private Importance importance = Importance.MEDIUM;
    private int order;

    private ConfigBuilder(boolean forTransform) {
        this.forTransform = forTransform;
    }

    public static ConfigBuilder forConnector() {
        return new ConfigBuilder(false);
    }

    /** For a transform or a predicate, whose settings are one group. */
    public static ConfigBuilder forTransform(String group) {
        return new ConfigBuilder(true).group(group, Importance.MEDIUM);
    }

    /** Puts the settings that follow in a group. */
    public ConfigBuilder group(String name, Importance ofItsSettings) {
        group = name;
        importance = ofItsSettings;
        order = 0;
        return this;
    }

    /** Returns a new ConfigDef with the declared settings, and after them some that several plugins share. */
    public ConfigDef build(Setting<?>... shared) {
        ConfigDef copy = new ConfigDef(definition);
        for (int index = 0; index < shared.length; index++) {
            define(copy, shared[index], order + index + 1);
        }
        return copy;
    }

    /** Text that the parser gets untrimmed. For {@code byDefault}, see {@link Setting}. */
    public <T> Setting<T> text(
            String name, String label, @Nullable Object byDefault, Function<String, T> parser, String doc) {
        return add(new Setting<>(
                name, label, ConfigDef.Type.STRING, byDefault, List.of(), parser, validator(parser), doc));
    }

    /** Text such as the regex {@code " +"}, which may be valid only with the spaces that Connect trims for validators. */
    public <T> Setting<T> spacedText(
            String name, String label, @Nullable Object byDefault, Function<String, T> parser, String doc) {
        Validator validator = validator(text -> {
            try {
                return parser.apply(" " + text + " ");
            } catch (IllegalArgumentException e) {
                return parser.apply(text); // so that the message quotes the user's text
            }
        });
        return add(new Setting<>(name, label, ConfigDef.Type.STRING, byDefault, List.of(), parser, validator, doc));
    }

    /** Text that cannot be blank. The parser gets it trimmed. */
    public <T> Setting<T> required(String name, String label, Function<String, T> parser, String doc) {
        Function<String, T> notBlank = text -> {
            require(!text.isBlank(), "a value is required");
            return parser.apply(text.strip());
        };
        return text(name, label, ConfigDef.NO_DEFAULT_VALUE, notBlank, doc);
    }

    /** Text that is absent when it is blank. The parser gets it trimmed. */
    public <T> Setting<Optional<T>> optional(String name, String label, Function<String, T> parser, String doc) {
        Function<String, Optional<T>> unlessBlank =
                text -> text.isBlank() ? Optional.empty() : Optional.of(parser.apply(text.strip()));
        return text(name, label, "", unlessBlank, doc);
    }

    /** A comma-separated list, empty by default. */
    public <T> Setting<T> list(String name, String label, Function<List<String>, T> parser, String doc) {
        Function<String, T> split = text ->
                parser.apply(text.isBlank() ? List.of() : List.of(text.trim().split("\\s*,\\s*", -1)));
        return add(new Setting<>(name, label, ConfigDef.Type.LIST, "", List.of(), split, validator(split), doc));
    }

    /** One of an enum's constants, in any letter case. A UI shows them in lower case. */
    public <E extends Enum<E>> Setting<E> choice(String name, String label, E byDefault, String doc) {
        return choice(name, label, byDefault, word -> word.toLowerCase(Locale.ROOT), doc);
    }

    public <E extends Enum<E>> Setting<E> choice(
            String name, String label, E byDefault, Function<String, String> shown, String doc) {
        List<E> values = Arrays.asList(byDefault.getDeclaringClass().getEnumConstants());
        String[] words = values.stream().map(Enum::name).map(shown).toArray(String[]::new);
        List<Object> choices = List.of((Object[]) words);
        Function<String, E> parser = text -> values.stream()
                .filter(value -> value.name().equalsIgnoreCase(text.strip()))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException(Printable.quoted(text) + " is not one of " + choices));
        Validator validator = ConfigDef.CaseInsensitiveValidString.in(words);
        String word = shown.apply(byDefault.name());
        return add(new Setting<>(name, label, ConfigDef.Type.STRING, word, choices, parser, validator, doc));
    }

    /** A whole number of up to 18 digits, so that sums of times cannot overflow. */
    public Setting<Long> number(String name, String label, long byDefault, long least, String doc) {
        Function<String, Long> parser = text -> {
            boolean valid = text.strip().matches("[0-9]{1,18}") && Long.parseLong(text.strip()) >= least;
            require(valid, Printable.quoted(text) + " is not a whole number from " + least + " up");
            return Long.parseLong(text.strip());
        };
        return add(
                new Setting<>(name, label, ConfigDef.Type.LONG, byDefault, List.of(), parser, validator(parser), doc));
    }

    /** Any long that is not negative. */
    public Setting<Long> count(String name, String label, @Nullable Long byDefault, String doc) {
        Function<String, Long> parser = text -> {
            require(Long.parseLong(text.trim()) >= 0, "it cannot be negative");
            return Long.parseLong(text.trim());
        };
        return add(
                new Setting<>(name, label, ConfigDef.Type.LONG, byDefault, List.of(), parser, validator(parser), doc));
    }

    /** True or false; false by default. */
    public Setting<Boolean> flag(String name, String label, String doc) {
        Function<String, Boolean> parser = text -> {
            require(text.strip().matches("(?i)true|false"), Printable.quoted(text) + " is neither true nor false");
            return Boolean.parseBoolean(text.strip());
        };
        return add(new Setting<>(name, label, ConfigDef.Type.BOOLEAN, false, List.of(false, true), parser, null, doc));
    }

    private <T> Setting<T> add(Setting<T> setting) {
        define(definition, setting, ++order);
        return setting;
    }

    private void define(ConfigDef target, Setting<?> setting, int place) {
        boolean freeText = setting.choices().isEmpty() && setting.type() == ConfigDef.Type.STRING;
        target.define(
                setting.name(),
                setting.type(),
                setting.defaultValue(),
                forTransform ? setting.validator() : null,
                setting.isRequired() ? Importance.HIGH : importance,
                setting.doc(),
                group,
                place,
                forTransform ? Width.MEDIUM : freeText ? Width.LONG : Width.SHORT,
                setting.label(),
                forTransform || setting.choices().isEmpty() ? null : new Recommended(setting.choices()));
    }

    /** Passes a value that trimming has left empty, since it may have been a line break. */
    private static Validator validator(Function<String, ?> parser) {
        return (name, value) -> {
            String text = value == null ? "" : ConfigParser.textOf(value);
            try {
                if (!text.isEmpty()) {
                    var unused = parser.apply(text);
                }
            } catch (IllegalArgumentException e) {
                throw new ConfigException(name, Printable.of(text), e.getMessage());
            }
        };
    }

    private static void require(boolean valid, String mistake) {
        if (!valid) {
            throw new IllegalArgumentException(mistake);
        }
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
