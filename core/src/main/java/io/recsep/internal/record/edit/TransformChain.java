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
 * The transforms in a connector's settings that affect a file's lines, in order, as in {@code recsep.chain}. A record's
 * edit headers show only the edits that it went through. The chain also shows the sink those that it bypassed, their
 * order, and when the settings change.
 */
public record TransformChain(List<Member> members) {
    public static final TransformChain NONE = new TransformChain(List.of());

    private static final String EMPTY = "none";

    /** What a member does, and its letter in {@code recsep.chain}. */
    public enum Trait {
        EDITS('e'),
        RENUMBERS('r'),
        ADDS_LINES('a'),
        /** It chooses lines by number. A prepend does not count, since it needs none. */
        NUMBERED('n'),
        PREPENDS('p'),
        REMEMBERS_MATCHES('m'),
        REMOVES_RECORDS('f'),
        HAS_PREDICATE('g'),
        /** Its predicate is one of recsep's, which add to the {@link TestedHeader}. */
        RECSEP_PREDICATE('t'),
        /** It chooses among a file's records without adding a header, as another maker's predicate or filter does. */
        OPAQUE('u');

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
     * @param editHash the hash in its edit headers, or empty if it is not an edit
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

        /** Like {@link #keepsCount}, but also true if a new line may take its ending from an earlier line. */
        public boolean usesEarlierLines() {
            return keepsCount() || has(Trait.ADDS_LINES);
        }

        /** Tells whether it may get only some of a file's records. */
        boolean mayMissRecords() {
            return has(Trait.RECSEP_PREDICATE) || has(Trait.OPAQUE);
        }

        public boolean isFilter() {
            return has(Trait.REMOVES_RECORDS) && !has(Trait.EDITS);
        }
    }

    /** An empty header is an empty chain. Ignores unknown letters and fields, which a later release may add. */
    public static TransformChain parse(String header) {
        return header.isEmpty() || header.equals(EMPTY)
                ? NONE
                : new TransformChain(Stream.of(header.split(";", -1))
                        .map(member -> (member + "//").split("/", 4))
                        .map(fields -> new Member(fields[0], fields[1], fields[2]))
                        .toList());
    }

    /** A hash of a record's {@code recsep.chain}, in which a missing header counts as the first record's "none". */
    static int hashOf(RecordHeaders headers) {
        return (headers.chain.isEmpty() ? EMPTY : headers.chain).hashCode();
    }

    public String format() {
        return members.isEmpty()
                ? EMPTY
                : members.stream()
                        .map(member -> member.traits + "/" + member.editHash + "/" + member.identity)
                        .collect(Collectors.joining(";"));
    }

    public ChainHeader asHeader() {
        return new ChainHeader(format());
    }

    /** Sets {@code recsep.chain}. An empty chain goes only on a file's first record, to tell it from one of 1.0.0. */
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

    /** The members up to the last Filter, which can remove deferred edits with their records. DropLines never does. */
    public TransformChain beforeFilter() {
        int end = members.size();
        while (end > 0 && !members.get(end - 1).isFilter()) {
            end--;
        }
        return new TransformChain(members.subList(0, end));
    }

    /** Tells whether recsep's predicate with this index belongs to a Filter, and alone decides what it removes. */
    boolean filtersAt(int predicate) {
        return members.stream()
                .filter(member -> member.has(Trait.RECSEP_PREDICATE))
                .skip(predicate)
                .limit(1)
                .anyMatch(member -> member.isFilter() && !member.has(Trait.OPAQUE));
    }

    public boolean lists(String editHash) {
        return has(member -> member.editHash.equals(editHash));
    }

    /** The edits with this hash, which their edit headers cannot tell apart. */
    public TransformChain equalEdits(String editHash) {
        return new TransformChain(members.stream()
                .filter(member -> member.editHash.equals(editHash))
                .toList());
    }

    public int size() {
        return members.size();
    }

    /** The members before the last edit with this hash. */
    public TransformChain before(String editHash) {
        return new TransformChain(members.subList(0, Math.max(0, editHashes().lastIndexOf(editHash))));
    }

    /** The members after the first edit with this hash. */
    public TransformChain after(String editHash) {
        return new TransformChain(members.subList(editHashes().indexOf(editHash) + 1, members.size()));
    }

    /** The members up to and including the last edit with this hash. */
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
