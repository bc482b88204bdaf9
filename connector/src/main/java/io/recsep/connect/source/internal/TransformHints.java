package io.recsep.connect.source.internal;

import io.recsep.connect.common.chain.ChainEntry;
import io.recsep.connect.common.task.Digests;
import java.util.ArrayList;
import java.util.List;

/** Guesses what a connector's transforms may do to its records, from their class names and settings. */
record TransformHints(List<ChainEntry> transforms) {
    /** Matches recsep's transforms, also by their simple class names, which Connect accepts. */
    private static final String OURS = "io\\.recsep\\.smt\\..*|(Set|Restore|Detect)Ending|DropLines|ReplaceText|Splice";

    /** Matches transforms that see only the key or the topic, and so route all records of a file alike. */
    private static final String SAME_FOR_A_FILE = ".*(\\$Key|RegexRouter)";

    /** Tells whether a transform may remove records: one that is not recsep's, or one that is set to. */
    boolean mayFilter() {
        return transforms.stream()
                .anyMatch(
                        transform -> !transform.type().matches(OURS) || Boolean.parseBoolean(transform.word("remove")));
    }

    /** Tells whether a transform's name says that it can send one file's records to several partitions. */
    boolean mayScatter() {
        return transforms.stream()
                .map(ChainEntry::type)
                .anyMatch(type -> type.matches(".*(Key|Partition|Rout|Topic)[^.]*") && !type.matches(SAME_FOR_A_FILE));
    }

    /** Returns a digest of the settings of the transforms whose names suggest that they pick a topic, or "". */
    String routingSuffix() {
        List<String> routing = new ArrayList<>();
        for (ChainEntry transform : transforms) {
            if (transform.type().matches(".*(Rout|Topic)[^.]*")) {
                transform.settings().forEach((name, value) -> routing.add(name + "=" + value));
            }
        }
        return routing.isEmpty() ? "" : "+" + Digests.hex(Digests.of(routing.toArray()));
    }
}
