package io.recsep.smt;

import io.recsep.connect.common.config.EditConfigDef;
import io.recsep.internal.edit.EditStep;
import io.recsep.internal.edit.Regex;
import io.recsep.internal.util.Printable;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.common.config.ConfigException;
import org.jspecify.annotations.Nullable;

/** A transform's settings. Text is read as it was given: ConfigDef trims it, and here spaces and endings count. */
final class Settings {
    static final String RECSEP = "recsep";
    static final String FIND = "find";
    static final String LIMIT = "limit";
    static final String INVERT = "invert";

    private static final String FIELDS = "fields";
    private static final String ON_WAIT = "on.wait";

    private final Map<String, ?> given;
    private final Map<String, Object> parsed;

    Settings(ConfigDef definition, Map<String, ?> given) {
        this.given = given;
        this.parsed = definition.parse(given);
    }

    boolean has(String name) {
        return parsed.get(name) != null;
    }

    long number(String name) {
        return (Long) required(name);
    }

    /** Reads a text setting with a parser that throws {@link IllegalArgumentException}. */
    <T> T text(String name, Function<String, T> parser) {
        return parse(name, given.get(name) instanceof String text ? text : (String) required(name), parser);
    }

    Regex regex(String name) {
        return text(name, Regex::of);
    }

    boolean flag(String name) {
        return (Boolean) required(name);
    }

    <E extends Enum<E>> E choice(String name, Class<E> type) {
        return Enum.valueOf(type, ((String) required(name)).toUpperCase(Locale.ROOT));
    }

    TransformWarnings.OnWait onWait() {
        return choice(ON_WAIT, TransformWarnings.OnWait.class);
    }

    FieldSelector fields() {
        return fields(parsed.get(FIELDS));
    }

    private static FieldSelector fields(@Nullable Object value) {
        List<String> names = value instanceof List<?> list
                ? list.stream().map(String::valueOf).toList()
                : List.of();
        return parse(FIELDS, String.join(",", names), text -> FieldSelector.parse(names));
    }

    private Object required(String name) {
        Object value = parsed.get(name);
        if (value == null) {
            throw new ConfigException("The setting " + name + " is missing");
        }
        return value;
    }

    private static <T> T parse(String name, String text, Function<String, T> parser) {
        try {
            return parser.apply(text);
        } catch (IllegalArgumentException e) {
            throw new ConfigException(name, Printable.of(text), e.getMessage());
        }
    }

    /** Builds a ConfigDef whose settings are one group, in the order given. */
    static final class Definition {
        private final EditConfigDef definition = new EditConfigDef();
        private final String group;

        Definition(String group) {
            this.group = group;
        }

        /** The parser checks the value, unless trimming has left nothing of it. */
        Definition text(String name, @Nullable Object byDefault, String label, String doc, Function<String, ?> parser) {
            ConfigDef.Validator validator = (key, value) -> {
                if (value instanceof String text && !text.isEmpty()) {
                    parse(key, text, parser);
                }
            };
            return add(name, ConfigDef.Type.STRING, byDefault, validator, label, doc);
        }

        /** A validator is shown the value trimmed, so it passes one that is right with a space at either end. */
        Definition spacedText(
                String name, @Nullable Object byDefault, String label, String doc, Function<String, ?> parser) {
            return text(name, byDefault, label, doc, text -> {
                try {
                    return parser.apply(" " + text + " ");
                } catch (IllegalArgumentException e) {
                    return parser.apply(text); // its message is about the text as it was given
                }
            });
        }

        Definition regex(String name, @Nullable Object byDefault, String label, String doc) {
            return spacedText(name, byDefault, label, doc, Regex::of);
        }

        Definition flag(String name, String label, String doc) {
            return add(name, ConfigDef.Type.BOOLEAN, false, null, label, doc);
        }

        Definition choice(String name, Enum<?> byDefault, String label, String doc) {
            String[] words = Arrays.stream(byDefault.getDeclaringClass().getEnumConstants())
                    .map(Definition::word)
                    .toArray(String[]::new);
            return add(
                    name,
                    ConfigDef.Type.STRING,
                    word(byDefault),
                    ConfigDef.CaseInsensitiveValidString.in(words),
                    label,
                    doc);
        }

        Definition onWait() {
            return choice(
                    ON_WAIT,
                    TransformWarnings.OnWait.WARN,
                    "If an edit waits",
                    "What to do when only recsep's sink could make the edit, or it may miss its line: `warn` once, or `fail` the record.");
        }

        Definition fields() {
            return add(
                    FIELDS,
                    ConfigDef.Type.LIST,
                    "",
                    (key, value) -> Settings.fields(value),
                    "Fields",
                    "The fields of a Struct or a Map to work on, such as `note,after.text`, or `*` for every string.");
        }

        /** What both predicates have. */
        Definition predicate() {
            return fields().flag(
                            INVERT,
                            "Invert",
                            "Holds for the other lines. Unlike `negate`, it never holds for a marker.")
                    .choice(
                            ON_WAIT,
                            TransformWarnings.OnWait.WARN,
                            "If it must guess",
                            "What to do on a part of a line, where only recsep's sink can mend a wrong answer: `warn` once of one, or `fail` the record.");
        }

        private static String word(Enum<?> choice) {
            return choice.name().toLowerCase(Locale.ROOT);
        }

        Definition count(String name, @Nullable Long byDefault, String label, String doc) {
            ConfigDef.Validator validator = (key, value) -> {
                if (value instanceof Long count && count < 0) {
                    throw new ConfigException(key, value, "it cannot be negative");
                }
            };
            return add(name, ConfigDef.Type.LONG, byDefault, validator, label, doc);
        }

        ConfigDef build() {
            return definition;
        }

        /** For a transform that makes one of the library's edits, unless its settings give null. */
        ConfigDef build(Function<Settings, @Nullable EditStep> step) {
            return definition.meaning(given -> step.apply(new Settings(definition, given)));
        }

        private Definition add(
                String name,
                ConfigDef.Type type,
                @Nullable Object byDefault,
                ConfigDef.@Nullable Validator validator,
                String label,
                String doc) {
            boolean required = ConfigDef.NO_DEFAULT_VALUE.equals(byDefault);
            definition.define(
                    name,
                    type,
                    byDefault,
                    validator,
                    required ? ConfigDef.Importance.HIGH : ConfigDef.Importance.MEDIUM,
                    doc,
                    group,
                    definition.names().size() + 1,
                    ConfigDef.Width.MEDIUM,
                    label);
            return this;
        }
    }
}
