package io.recsep.cli.preview;

import static java.util.stream.Collectors.joining;

import io.recsep.cli.console.Suggestion;
import io.recsep.internal.util.Printable;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.List;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;

/** Creates a transform or a predicate by its class's name, or by the simple name that Connect takes as an alias. */
final class PluginClasses {
    private PluginClasses() {}

    /** Throws {@link IllegalArgumentException} with a message for the user. */
    static <T> T create(String name, Class<T> kind) {
        try {
            Class<?> type = find(name, kind);
            if (!kind.isAssignableFrom(type)) {
                throw new IllegalArgumentException(Printable.quoted(name) + " is not a " + kind.getSimpleName());
            } else if (Modifier.isAbstract(type.getModifiers())) {
                String concrete = Arrays.stream(type.getClasses())
                        .filter(type::isAssignableFrom)
                        .map(Class::getName)
                        .sorted()
                        .collect(joining(" or "));
                throw new IllegalArgumentException(Printable.quoted(name) + " is abstract"
                        + (concrete.isEmpty() ? "" : "; use " + concrete + ", in single quotes in a shell"));
            }
            return kind.cast(type.getConstructor().newInstance());
        } catch (ReflectiveOperationException | LinkageError | ServiceConfigurationError e) {
            throw new IllegalArgumentException(Printable.quoted(name) + " cannot be created: " + e, e);
        }
    }

    private static Class<?> find(String name, Class<?> kind) {
        try {
            return Class.forName(name);
        } catch (ClassNotFoundException e) {
            List<Class<?>> listed = ServiceLoader.load(kind).stream()
                    .<Class<?>>map(ServiceLoader.Provider::type)
                    .toList();
            List<Class<?>> aliased = listed.stream()
                    .filter(type -> type.getSimpleName().equals(name)
                            || type.getSimpleName().equals(name + kind.getSimpleName()))
                    .toList();
            if (aliased.size() == 1) {
                return aliased.get(0);
            }
            throw new IllegalArgumentException(
                    Printable.quoted(name) + " is not on the class path, which has recsep's and Kafka's own classes"
                            + " and any jar that you put in the command's lib/kafka folder" + suggestion(name, listed),
                    e);
        }
    }

    /** Compares the names without their packages, which would make all of them look alike. */
    private static String suggestion(String name, List<Class<?>> listed) {
        List<String> names = listed.stream().map(Class::getName).toList();
        return Suggestion.closest(unqualified(name), names, PluginClasses::unqualified)
                .map(Suggestion::question)
                .orElse("");
    }

    private static String unqualified(String name) {
        return name.substring(name.lastIndexOf('.') + 1);
    }
}
