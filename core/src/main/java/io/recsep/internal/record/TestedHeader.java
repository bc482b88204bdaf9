package io.recsep.internal.record;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/**
 * The predicates that have tested a file's record, in {@code recsep.tested}. A transform that a predicate holds back
 * leaves no note, but the predicate sees every record. So this shows where in the chain each note was made.
 *
 * @param tests in the order of the chain
 */
public record TestedHeader(List<Test> tests) {
    static final TestedHeader NONE = new TestedHeader(List.of());

    /** @param editsBefore how many notes the record had at that time */
    record Test(boolean onSink, int editsBefore) {}

    /** Returns the header's value for a record that one more predicate has tested. */
    public static String extended(RecordHeaders headers, boolean onSink) {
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

    /** Where the record's note with this index was made. */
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
