package io.recsep.internal.record.edit;

import io.recsep.Separator;
import io.recsep.internal.edit.Regex;
import io.recsep.internal.edit.RegexSearch;
import java.util.Collection;

/** The condition that a predicate tests on each line. */
public sealed interface LineCondition {
    record Matches(RegexSearch search) implements LineCondition {
        public Matches(Regex find) {
            this(new RegexSearch(find));
        }
    }

    /** {@link Separator#NONE} stands for no ending. */
    record EndsIn(Collection<Separator> endings) implements LineCondition {}
}
