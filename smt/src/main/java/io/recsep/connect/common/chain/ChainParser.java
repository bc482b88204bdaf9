package io.recsep.connect.common.chain;

import io.recsep.connect.common.config.EditConfigDef;
import io.recsep.internal.edit.EditStep;
import io.recsep.internal.record.edit.TransformChain;
import io.recsep.internal.record.edit.TransformChain.Trait;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.connect.transforms.Transformation;
import org.jspecify.annotations.Nullable;

/** Reads a {@link TransformChain} from a connector's settings. */
public final class ChainParser {
    /** Kafka's predicates that have the same result for all of a file's records. */
    private static final String SAME_FOR_A_FILE = "(.*\\.)?(TopicNameMatches|RecordIsTombstone)";

    /** Kafka's Filter removes what its predicate says. Other filters also have conditions of their own. */
    private static final String KAFKAS_FILTER = "(org\\.apache\\.kafka\\.connect\\.transforms\\.)?Filter";

    private ChainParser() {}

    /** Leaves out each transform that edits no line, removes no record and has no recsep predicate. */
    public static TransformChain of(Map<String, String> connector) {
        List<ChainEntry> predicates = ChainEntry.predicates(connector);
        List<TransformChain.Member> members = new ArrayList<>();
        try {
            for (ChainEntry transform : ChainEntry.transforms(connector)) {
                member(transform, predicates).ifPresent(members::add);
            }
        } catch (ConfigException | IllegalArgumentException e) {
            // The transform itself refuses these settings, so no record goes through the chain.
            return TransformChain.NONE;
        }
        return new TransformChain(List.copyOf(members));
    }

    private static Optional<TransformChain.Member> member(ChainEntry transform, List<ChainEntry> predicates) {
        List<Trait> traits = new ArrayList<>();
        StringBuilder identity = new StringBuilder(transform.alias());
        boolean removes = transform.type().matches(".*Filter[^.]*");
        for (ChainEntry predicate : predicates) {
            if (predicate.alias().equals(transform.word("predicate"))) {
                traits.addAll(traitsUnder(predicate));
                removes &= !(transform.type().matches(KAFKAS_FILTER)
                        && predicate.type().matches(SAME_FOR_A_FILE));
                identity.append(predicate.settings()).append(Boolean.parseBoolean(transform.word("negate")));
            }
        }
        EditStep step = stepOf(transform);
        if (removes || Boolean.parseBoolean(transform.word("remove"))) {
            traits.add(Trait.REMOVES_RECORDS);
            if (step == null && !transform.type().matches(KAFKAS_FILTER) && !traits.contains(Trait.OPAQUE)) {
                traits.add(Trait.OPAQUE);
            }
        }
        return step != null || traits.contains(Trait.REMOVES_RECORDS) || traits.contains(Trait.RECSEP_PREDICATE)
                ? Optional.of(TransformChain.Member.of(step, traits, identity.toString()))
                : Optional.empty();
    }

    private static List<Trait> traitsUnder(ChainEntry predicate) {
        return predicate.type().matches(SAME_FOR_A_FILE)
                ? List.of(Trait.HAS_PREDICATE)
                : List.of(Trait.HAS_PREDICATE, predicate.create() != null ? Trait.RECSEP_PREDICATE : Trait.OPAQUE);
    }

    private static @Nullable EditStep stepOf(ChainEntry entry) {
        return entry.create() instanceof Transformation<?> transform
                        && transform.config() instanceof EditConfigDef definition
                        && !entry.type().endsWith("$Key")
                ? definition.step(entry.given())
                : null;
    }
}
