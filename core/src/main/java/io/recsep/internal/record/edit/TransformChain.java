package io.recsep.internal.record.edit;

import io.recsep.internal.edit.EditStep;
import io.recsep.internal.edit.StepCodec;
import io.recsep.internal.record.EditHeader;
import io.recsep.internal.record.RecordHeaders;
import io.recsep.internal.record.TestedHeader;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The transforms that a connector's settings list, as far as they concern a file's lines. A record's notes show only the
 * edits that it has been through. This also shows those that it has missed, their order, and when they change.
 */
public record TransformChain(List<Member> members) {
    public static final TransformChain NONE = new TransformChain(List.of());

    private static final String EMPTY = "none";

    /** What a member does, and its letter in {@code recsep.chain}. */
    public enum Trait {
        EDITS('e'),
        RENUMBERS('r'),
        ADDS_LINES('a'),
        /** It goes by line numbers. Lines that go before the first need none. */
        NUMBERED('n'),
        PREPENDS('p'),
        REMEMBERS_MATCHES('m'),
        REMOVES_RECORDS('f'),
        GUARDED('g'),
        /** Its predicate is one of recsep's, which leave a {@link TestedHeader}. */
        TRAILED('t'),
        /** It chooses among a file's records in a way that leaves no trail, as another maker's predicate or filter does. */
        UNTRACED('u');

        private final char letter;

        Trait(char letter) {
            this.letter = letter;
        }

        private boolean describes(EditStep step) {
            return switch (this) {
                case EDITS -> true;
                case RENUMBERS -> step.renumbers();
                case ADDS_LINES -> step.addsLines();
                case NUMBERED -> step.needsNumbers();
                case PREPENDS -> step.prepends();
                case REMEMBERS_MATCHES -> step.remembersMatches();
                default -> false;
            };
        }
    }

    /**
     * One transform.
     *
     * @param editHash the hash that its notes have, or empty if it is no edit
     * @param identity the hash of its alias and its predicate
     */
    public record Member(String traits, String editHash, String identity) {
        public static Member of(@Nullable EditStep step, List<Trait> given, String aliasAndPredicate) {
            Stream<Trait> ofStep = Stream.of(Trait.values()).filter(trait -> step != null && trait.describes(step));
            Stream<String> letters = Stream.concat(ofStep, given.stream()).map(trait -> String.valueOf(trait.letter));
            return new Member(
                    letters.collect(Collectors.joining()),
                    step == null ? "" : EditHeader.hash(StepCodec.format(step)),
                    EditHeader.hash(aliasAndPredicate).substring(4));
        }

        public boolean has(Trait trait) {
            return traits.indexOf(trait.letter) >= 0;
        }

        /** Tells whether what it does to a line can depend on which earlier ones it has seen. */
        public boolean keepsCount() {
            return has(Trait.NUMBERED) || has(Trait.PREPENDS) || has(Trait.REMEMBERS_MATCHES);
        }

        /** The same, or it may have to end a new line as an earlier one ended. */
        public boolean usesEarlierLines() {
            return keepsCount() || has(Trait.ADDS_LINES);
        }

        /** Tells whether it may get only some of a file's records. */
        boolean mayMissRecords() {
            return has(Trait.TRAILED) || has(Trait.UNTRACED);
        }

        public boolean isFilter() {
            return has(Trait.REMOVES_RECORDS) && !has(Trait.EDITS);
        }
    }

    /** Letters and fields that it does not know are a later release's, and are passed over. */
    public static TransformChain parse(String header) {
        return header.equals(EMPTY)
                ? NONE
                : new TransformChain(Stream.of(header.split(";", -1))
                        .map(member -> (member + "//").split("/", 4))
                        .map(fields -> new Member(fields[0], fields[1], fields[2]))
                        .toList());
    }

    /** The source's chain as a record has it, the same on a file's first record as on the others. */
    static String headerOf(RecordHeaders headers) {
        return headers.chain.isEmpty() ? EMPTY : headers.chain;
    }

    public String format() {
        return members.isEmpty()
                ? EMPTY
                : members.stream()
                        .map(member -> member.traits + "/" + member.editHash + "/" + member.identity)
                        .collect(Collectors.joining(";"));
    }

    /** Returns what puts a source's chain on each of its records. */
    public ChainHeader stamp() {
        return new ChainHeader(format());
    }

    /** A source with no chain says so once for a file, which tells its records from those of release 1.0.0. */
    public record ChainHeader(String header) {
        public void putOn(RecordHeaders headers) {
            if (headers.startsFile() || !header.equals(EMPTY)) {
                headers.chain = header;
            }
        }
    }

    public TransformChain followedBy(TransformChain later) {
        return new TransformChain(
                Stream.concat(members.stream(), later.members.stream()).toList());
    }

    public boolean has(Trait trait) {
        return has(member -> member.has(trait));
    }

    /** Tells whether it has a DropLines with {@code remove}. */
    public boolean removesLines() {
        return has(member -> member.has(Trait.REMOVES_RECORDS) && member.has(Trait.EDITS));
    }

    public boolean has(Predicate<Member> test) {
        return members.stream().anyMatch(test);
    }

    /** Those whose records a later Filter can remove. DropLines removes none on which an edit waits. */
    public TransformChain beforeFilter() {
        int end = members.size();
        while (end > 0 && !members.get(end - 1).isFilter()) {
            end--;
        }
        return new TransformChain(members.subList(0, end));
    }

    /** Tells whether the predicate that follows this many others of recsep's alone says what a Filter removes. */
    boolean filtersAt(int predicate) {
        return members.stream()
                .filter(member -> member.has(Trait.TRAILED))
                .skip(predicate)
                .limit(1)
                .anyMatch(member -> member.isFilter() && !member.has(Trait.UNTRACED));
    }

    public boolean lists(String editHash) {
        return has(member -> member.editHash.equals(editHash));
    }

    /** The edits with these settings. Nothing in their notes tells them apart. */
    public TransformChain equalEdits(String editHash) {
        return new TransformChain(members.stream()
                .filter(member -> member.editHash.equals(editHash))
                .toList());
    }

    public int size() {
        return members.size();
    }

    /** Those that come before the last edit with these settings. */
    public TransformChain before(String editHash) {
        return new TransformChain(members.subList(0, Math.max(0, editHashes().lastIndexOf(editHash))));
    }

    /** Those that come after the first edit with these settings. */
    public TransformChain after(String editHash) {
        return new TransformChain(members.subList(editHashes().indexOf(editHash) + 1, members.size()));
    }

    /** The same as {@link #before}, and that edit. */
    public TransformChain upTo(String editHash) {
        return new TransformChain(members.subList(0, editHashes().lastIndexOf(editHash) + 1));
    }

    public boolean startsWith(TransformChain start) {
        return start.size() <= size() && members.subList(0, start.size()).equals(start.members);
    }

    private List<String> editHashes() {
        return members.stream().map(Member::editHash).toList();
    }
}
