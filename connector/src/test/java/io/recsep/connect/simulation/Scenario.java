package io.recsep.connect.simulation;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** The settings that a seed draws for the connectors, Connect and the storage. */
final class Scenario {
    static final String TOPIC = "lines";
    static final String OTHER_TOPIC = "later";
    static final String INPUT = "/input/files";
    static final String OUTPUT = "/output/files";

    final boolean follows;
    final String cleanup;
    final String finished;
    final long settleMillis;
    final boolean exactlyOnce;

    /** The sink has a transform that gives records another topic. */
    final boolean renames;

    /** The sink's consumer has {@code auto.offset.reset=latest}. */
    final boolean resetsToLatest;

    /** The output share refuses to replace a file that is open, and deletes that file in the attempt. */
    final boolean smb;

    final boolean backsUp;
    final boolean hardLinks;
    final int partitions;

    /** How many times the tasks' limits are halved. */
    final int limitShift;

    /** One in so many disk operations that change something meets each kind of fault. */
    final int rarity;

    final Map<String, String> source = new TreeMap<>();
    final Map<String, String> sink = new TreeMap<>();

    Scenario(Run run, boolean follows) {
        this.follows = follows;
        cleanup = follows ? "NONE" : run.pick(List.of("NONE", "MOVE", "DELETE"));
        finished = run.pick(List.of("/input/finished", "/archive/finished"));
        settleMillis = run.pick(0, 600);
        exactlyOnce = run.oneIn(3);
        boolean toleratesErrors = !exactlyOnce && !follows && run.oneIn(3);
        backsUp = !follows && run.oneIn(3);
        renames = run.oneIn(3);
        resetsToLatest = run.oneIn(12);
        smb = run.oneIn(4);
        hardLinks = !run.oneIn(4);
        partitions = run.pick(1, 1, 2, 3);
        limitShift = run.pick(0, 8, 9, 10, 11, 13);
        rarity = run.pick(30, 80, 200);

        source.put("name", "source");
        source.put("topic", TOPIC);
        source.put("input.path", INPUT);
        source.put("file.mode", follows ? "follow" : "complete");
        source.put("scan.interval.ms", "100");
        source.put("file.minimum.age.ms", String.valueOf(settleMillis));
        source.put("cleanup.policy", cleanup);
        source.put("finished.path", finished);
        source.put("record.mode", run.oneIn(4) ? "block" : "line");
        source.put("errors.tolerance", toleratesErrors ? "all" : "none");
        source.put("exactly.once.support", exactlyOnce && run.oneIn(2) ? "required" : "requested");
        source.put("offset.cleanup.topic", run.oneIn(4) ? "forgotten" : "");
        if (!follows) {
            source.put("offset.retention.ms", run.pick(List.of("0", "2000", "3600000")));
            source.put("end.marker", run.oneIn(6) ? "record" : "none");
        }

        sink.put("name", "sink");
        sink.put("output.path", OUTPUT);
        sink.put("on.existing", backsUp ? "backup" : "replace");
        sink.put("on.rewind", run.oneIn(2) ? "ignore" : "rebuild");
        sink.put("on.mismatch", "reject");
        sink.put("output.recsep", "original");
    }

    boolean cleansUp() {
        return !cleanup.equals("NONE");
    }

    @Override
    public String toString() {
        return "source %s, sink %s, exactly-once %s, hard links %s, smb %s, latest %s, %d partitions, limits halved %d times"
                .formatted(source, sink, exactlyOnce, hardLinks, smb, resetsToLatest, partitions, limitShift);
    }
}
