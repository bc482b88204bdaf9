package io.recsep.cli.preview;

import io.recsep.cli.console.CommandException;
import io.recsep.connect.common.chain.ChainEntry;
import io.recsep.internal.util.Printable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.common.Configurable;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.common.config.ConfigValue;
import org.apache.kafka.connect.source.SourceRecord;
import org.apache.kafka.connect.transforms.Transformation;
import org.apache.kafka.connect.transforms.predicates.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A connector's transforms and predicates, set up and applied as a worker does. Connect's own chain cannot be made
 * without a worker's plugin scan and metrics.
 */
final class PreviewChain implements AutoCloseable {
    private static final String PREDICATE = "predicate";
    private static final String NEGATE = "negate";

    /** A transform or its predicate has thrown. */
    static final class TransformFailure extends Exception {
        private TransformFailure(String alias, RuntimeException cause) {
            super("the transform " + Printable.quoted(alias) + " failed: " + Printable.cause(cause), cause);
        }
    }

    private record GuardedTransform(
            String alias,
            Transformation<SourceRecord> transform,
            @Nullable Predicate<SourceRecord> predicate,
            boolean negate) {}

    private final GivenSettings given;
    private final List<GuardedTransform> stages = new ArrayList<>();
    private final Set<String> keys = new HashSet<>();

    /** Throws a usage error for a wrong setting. */
    PreviewChain(GivenSettings given) {
        this.given = given;
        given.refuseIfNeedsProvider("transforms");
        given.refuseIfNeedsProvider("predicates");
        Map<String, ChainEntry> predicates = new HashMap<>();
        for (ChainEntry entry : distinct("predicates", ChainEntry.predicates(given.merged()))) {
            predicate(entry).close(); // Connect validates one that no transform uses, too
            predicates.put(entry.alias(), entry);
        }
        for (ChainEntry entry : distinct("transforms", ChainEntry.transforms(given.merged()))) {
            stages.add(stage(entry, predicates));
        }
    }

    /** All keys that the listed transforms and predicates take. */
    Set<String> keys() {
        return keys;
    }

    /** Returns null if a transform drops the record. */
    @Nullable
    SourceRecord apply(SourceRecord record) throws TransformFailure {
        SourceRecord current = record;
        for (int index = 0; current != null && index < stages.size(); index++) {
            GuardedTransform stage = stages.get(index);
            try {
                if (stage.predicate == null || stage.negate != stage.predicate.test(current)) {
                    current = stage.transform.apply(current);
                }
            } catch (RuntimeException e) {
                throw new TransformFailure(stage.alias, e);
            }
        }
        return current;
    }

    @Override
    public void close() {
        for (GuardedTransform stage : stages) {
            stage.transform.close();
            if (stage.predicate != null) {
                stage.predicate.close();
            }
        }
    }

    private List<ChainEntry> distinct(String list, List<ChainEntry> entries) {
        if (entries.stream().map(ChainEntry::alias).distinct().count() < entries.size()) {
            throw given.invalid(list, "it has a name twice");
        }
        return entries;
    }

    private GuardedTransform stage(ChainEntry entry, Map<String, ChainEntry> predicates) {
        @SuppressWarnings("unchecked") // a transform works on any kind of record
        Transformation<SourceRecord> transform = create(entry, Transformation.class);
        Map<String, String> settings = entry.given();
        String guard = settings.remove(PREDICATE);
        String negate = settings.remove(NEGATE);
        ChainEntry predicate = guard == null ? null : predicates.get(guard.strip());
        if (guard != null && predicate == null) {
            throw given.invalid(entry.prefix() + PREDICATE, "the setting predicates does not list that name");
        } else if (negate != null && guard == null) {
            throw given.invalid(entry.prefix() + NEGATE, "there is no " + entry.prefix() + PREDICATE + " to negate");
        } else if (negate != null && !negate.strip().matches("(?i)true|false")) {
            throw given.invalid(entry.prefix() + NEGATE, "it must be true or false");
        }
        configure(entry, transform, transform.config(), settings);
        keys.addAll(List.of(entry.prefix() + PREDICATE, entry.prefix() + NEGATE));
        // As in Connect, each transform has an instance of its predicate to itself.
        return new GuardedTransform(
                entry.alias(),
                transform,
                predicate == null ? null : predicate(predicate),
                Boolean.parseBoolean(entry.word(NEGATE)));
    }

    private Predicate<SourceRecord> predicate(ChainEntry entry) {
        @SuppressWarnings("unchecked") // a predicate works on any kind of record
        Predicate<SourceRecord> predicate = create(entry, Predicate.class);
        configure(entry, predicate, predicate.config(), entry.given());
        return predicate;
    }

    private <T> T create(ChainEntry entry, Class<T> kind) {
        entry.settings().keySet().forEach(name -> given.refuseIfNeedsProvider(entry.prefix() + name));
        if (entry.type().isEmpty()) {
            throw given.invalid(entry.prefix() + "type", "it is missing");
        }
        try {
            return PluginClasses.create(entry.type(), kind);
        } catch (IllegalArgumentException e) {
            throw given.invalid(entry.prefix() + "type", Printable.cause(e));
        }
    }

    private void configure(ChainEntry entry, Configurable plugin, ConfigDef definition, Map<String, String> settings) {
        keys.addAll(List.of(entry.prefix() + "type", entry.prefix() + "plugin.version"));
        definition.names().forEach(name -> keys.add(entry.prefix() + name));
        try {
            for (ConfigValue value : definition.validate(settings)) {
                if (!value.errorMessages().isEmpty()) {
                    throw given.invalid(
                            entry.prefix() + value.name(), value.errorMessages().get(0));
                }
            }
            plugin.configure(settings);
        } catch (CommandException e) {
            throw e;
        } catch (RuntimeException e) {
            throw given.invalid(entry.prefix() + "type", Printable.cause(e));
        }
    }
}
