package io.recsep.internal.record;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/**
 * The value of {@code recsep.tested}: the predicates that have tested a record, in chain order. A transform that is
 * skipped because of its predicate adds no edit header, but the predicate sees every record. So {@code s0.s1} shows
 * that the record's first edit header was added between the source's first and second predicates.
 */
public record TestedHeader(List<Test> tests) {
    static final TestedHeader NONE = new TestedHeader(List.of());

    /** @param editsBefore how many edit headers the record had when the predicate tested it */
    record Test(boolean onSink, int editsBefore) {}

    /** Returns the header's value for a record that one more predicate has tested. */
    public static String withTestAdded(RecordHeaders headers, boolean onSink) {
        List<Test> tests = new ArrayList<>(headers.tested.tests);
        tests.add(new Test(onSink, headers.edits.size()));
        return new TestedHeader(tests).format();
    }

    static TestedHeader parse(String header) {
        List<Test> tests = new ArrayList<>();
        for (String test : header.split("\\.", -1)) {
            if (!test.startsWith("s") && !test.startsWith("k")) {
                throw new IllegalArgumentException("expected s or k, and a number");
            }
            tests.add(new Test(test.startsWith("k"), Integer.parseInt(test, 1, test.length(), 10)));
        }
        return new TestedHeader(tests);
    }

    String format() {
        return tests.stream()
                .map(test -> (test.onSink ? "k" : "s") + test.editsBefore)
                .collect(Collectors.joining("."));
    }

    public boolean hasSinkPredicate() {
        return tests.stream().anyMatch(Test::onSink);
    }

    /** The segment of the chain in which the record got the edit header with this index. */
    public ChainSegment segmentOf(int editIndex) {
        boolean onSink = false;
        int before = 0;
        for (Test test : tests) {
            if (test.editsBefore <= editIndex) {
                before = test.onSink == onSink ? before + 1 : 1;
                onSink = test.onSink;
            }
        }
        return new ChainSegment(onSink, before);
    }
}
